#include "normal_form/hermite/hermite_basis.hpp"

#include <exalin/rational_elimination.hpp>

#include <cmath>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/structure/combinations.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"
#include "integer/structure/tuning.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "normal_form/hermite/peeled_square.hpp"
#include "normal_form/hermite/small_system.hpp"
#include "normal_form/hermite/sparse_euclid.hpp"
#include "normal_form/hermite/square_system.hpp"
#include "normal_form/hermite/tuning.hpp"

namespace exalin::detail::forms {
namespace {

// Whether few columns have no pivot, or those are short combinations of the others.
bool has_cheap_column_relations(const IntegerMatrix& a, const RankProfile& profile,
                                SquareSystem& system, const Context& context) {
  const std::vector<std::size_t> others = complement(profile.cols, a.cols());
  if (suits_small_system(system.matrix(), profile.cols.size(), context)) return false;
  if (others.size() <= tuning::few_free_columns) return true;
  const IntegerMatrix side = multiply(submatrix(a, profile.rows, others),
                                      probe_matrix(others.size(), 1, 0, context), context);
  const CommonFractions sample = system.solve(transpose(side, context));
  return 2 * static_cast<double>(sample.numerators.bit_length()) <
         minor_bound_bits(system.matrix(), context);
}

// The columns Z of the Hermite basis that have no pivot, given the others H. They are the same
// combinations of H as in A. With A = CH in the pivot columns, they also solve CZ = A in the other
// columns, which takes no products of long numbers. Nothing if the rank was too low.
std::optional<IntegerMatrix> columns_without_pivot(const IntegerMatrix& a,
                                                   const RankProfile& profile,
                                                   const EchelonBasis& basis, SquareSystem& system,
                                                   const Context& context) {
  if (has_cheap_column_relations(a, profile, system, context)) {
    const std::optional<CommonFractions> y = dependent_columns(a, profile, system, context);
    if (!y) return std::nullopt;
    return times(basis, transposed_fractions(*y, context), context).numerators;
  }
  const std::size_t rank = profile.cols.size();
  const std::vector<std::size_t> others = complement(profile.cols, a.cols());
  const IntegerMatrix c = lattice_coordinates(select_columns(a, profile.cols), basis, context);
  const IntegerMatrix sides = select_columns(a, others);
  if (others.size() <= tuning::small_system_sides && suits_small_system(a, rank, context)) {
    CommonFractions z = solve_small_system(
        side_by_side(select_rows(c, profile.rows), select_rows(sides, profile.rows)), context);
    cancel_common_factor(z, context);
    const std::vector<std::size_t> rows = complement(profile.rows, a.rows());
    const bool is_solution =
        z.denominator == 1 && (rows.empty() || multiply(select_rows(c, rows), z.numerators,
                                                        context) == select_rows(sides, rows));
    return is_solution ? std::optional(std::move(z.numerators)) : std::nullopt;
  }
  const std::optional<RationalMatrix> z =
      RowBasis(transpose(c, context), system.prime(), {all_positions(rank), profile.rows}, context)
          .coordinates(transpose(sides, context), context);
  return z ? std::optional(transpose(z->row_numerators(), context)) : std::nullopt;
}

// Nothing if no row is a plain combination of others.
std::optional<EchelonBasis> hermite_without_combinations(const IntegerMatrix& a, double minor_bits,
                                                         const Context& context) {
  if (std::min(a.rows(), a.cols()) < tuning::least_combined_size) return std::nullopt;
  const PlainCombinations rows = plain_combinations(a, context);
  if (rows.dropped.empty()) return std::nullopt;
  const IntegerMatrix kept = narrowed(select_rows(a, rows.kept));
  // The first pass would lose a caller's bound.
  return std::isfinite(minor_bits) ? dense_hermite_basis(kept, context, minor_bits)
                                   : hermite_basis(kept, Remainder::nonnegative, context);
}

// A result in echelon form proves the rank and the pivots; without one, the prime was unlucky.
std::optional<EchelonBasis> hermite_with_profile(const IntegerMatrix& a, std::uint64_t prime,
                                                 double minor_bits, const Context& context) {
  RankProfile profile = profile_modulo(a, prime, context);
  const std::size_t rank = profile.cols.size();
  if (rank == 0) return a.is_zero() ? std::optional(EchelonBasis{a.cols(), {}}) : std::nullopt;
  if (rank < a.rows() && a.rows() <= a.cols()) {
    if (auto basis = hermite_without_combinations(a, minor_bits, context)) return basis;
  }
  profile.rows = short_basis_rows(a, profile, prime, context);
  std::optional<IntegerMatrix> part;
  if (rank < std::max(a.rows(), a.cols()))
    part = narrowed(submatrix(a, profile.rows, profile.cols));
  SquareSystem system(part ? *part : a, prime, context);
  system.bound_by(minor_bits);
  if (rank == a.cols()) return full_rank_hermite(a, profile.rows, system, context);
  EchelonBasis basis =
      full_rank_hermite(narrowed(select_columns(a, profile.cols)), profile.rows, system, context);
  std::optional<IntegerMatrix> more = columns_without_pivot(a, profile, basis, system, context);
  if (!more) return std::nullopt;
  move_columns(basis, profile.cols, a.cols());
  insert_columns(basis, std::move(*more), complement(profile.cols, a.cols()));
  if (pivot_columns(basis) != profile.cols) return std::nullopt;
  return basis;
}

// The entries above the pivots are reduced if a remainder is given.
EchelonBasis core_echelon_basis(const IntegerMatrix& a, std::optional<Remainder> remainder,
                                const Context& context) {
  poll(context);
  std::optional<PartialEchelon> start = cheap_echelon(a, tuning::euclid_least_share, context);
  EchelonBasis basis = start ? std::move(start->top) : dense_hermite_basis(a, context);
  if (start && !start->rest.rows.empty()) {
    append_moved(basis, dense_hermite_basis(to_dense(std::move(start->rest)), context),
                 positions_between(start->next_col, a.cols()));
  }
  if (remainder && (start || remainder != Remainder::nonnegative)) {
    reduce_above_pivots(basis, *remainder, context);
  }
  return basis;
}

// With about an entry for each line, Euclid's algorithm is done sooner than that search.
bool is_worth_searching(const IntegerMatrix& a) {
  return std::min(a.rows(), a.cols()) >= tuning::least_searched_size &&
         a.count_nonzeros() > a.rows() + a.cols();
}

// Repeated rows add nothing, independent blocks have bases of their own, and the content of a
// column stays in it.
EchelonBasis echelon_basis_by_cores(const IntegerMatrix& a, std::optional<Remainder> remainder,
                                    const Context& context) {
  if (!is_worth_searching(a)) {
    return core_echelon_basis(a, remainder, context);
  }
  if (const std::vector<std::size_t> rows = distinct_rows(a); rows.size() < a.rows()) {
    return echelon_basis_by_cores(select_rows(a, rows), remainder, context);
  }
  if (const std::vector<Lines> parts = independent_parts(a); !is_whole(parts, a)) {
    EchelonBasis basis{a.cols(), {}};
    for (const auto& [rows, cols] : parts) {
      append_moved(basis,
                   echelon_basis_by_cores(narrowed(submatrix(a, rows, cols)), remainder, context),
                   cols);
    }
    sort_by_pivots(basis);
    return basis;
  }
  const std::vector<Integer> contents = column_contents(a, context);
  if (are_all_one(contents)) return core_echelon_basis(a, remainder, context);
  EchelonBasis basis = core_echelon_basis(divided_by(a, {}, contents, context), remainder, context);
  for (TermRow& row : basis.rows) {
    poll(context);
    for (Term& term : row) term.value *= contents[term.col];
  }
  return basis;
}

}  // namespace

EchelonBasis dense_hermite_basis(const IntegerMatrix& a, const Context& context,
                                 double minor_bits) {
  require_memory(context, 3 * stored_bytes(a) + 2 * integer_matrix_bytes(a.rows(), a.cols(), 62),
                 "the Hermite form");
  if (a.rows() > a.cols()) {
    if (auto basis = hermite_without_combinations(a, minor_bits, context)) return std::move(*basis);
  }
  for (std::size_t attempt = 0;; ++attempt) {
    auto basis = hermite_with_profile(a, elimination_prime(attempt, context), minor_bits, context);
    if (basis) return std::move(*basis);
  }
}

EchelonBasis hermite_basis_with_index(const IntegerMatrix& a, const Integer& index,
                                      const Context& context) {
  std::size_t attempt = 0;
  while ((index % elimination_prime(attempt, context)).is_zero()) ++attempt;
  SquareSystem system(a, elimination_prime(attempt, context), context, index);
  return full_rank_hermite(a, all_positions(a.rows()), system, context);
}

EchelonBasis echelon_basis(const IntegerMatrix& a, const Context& context) {
  return echelon_basis_by_cores(a, std::nullopt, context);
}

EchelonBasis hermite_basis(const IntegerMatrix& a, Remainder remainder, const Context& context) {
  return echelon_basis_by_cores(a, remainder, context);
}

}  // namespace exalin::detail::forms
