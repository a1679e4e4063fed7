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
#include "normal_form/hermite/small_system.hpp"
#include "normal_form/hermite/sparse_euclid.hpp"
#include "normal_form/hermite/square_system.hpp"
#include "normal_form/hermite/tuning.hpp"

// For an invertible B and any v, the solution x of Bx = v has an integer product with every vector
// of the lattice. So each x is a congruence, and a few random ones give a triangular factor of B
// that holds the long elementary divisors. What is left has a short largest divisor, and its
// Hermite form is the Howell form modulo that. The determinant or the inverse proves that nothing
// is missing. Further rows and columns are then cheap.

namespace exalin::detail::forms {
namespace {

// B = rest * factor.
class PeeledSquare {
 public:
  PeeledSquare(SquareSystem& system, const Context& context)
      : system_(system),
        b_(system.matrix()),
        context_(context),
        quiet_(without_progress(context)),
        factor_(unit_basis(b_.rows())) {
    while (!peel()) continue;
  }

  /// Of B itself.
  [[nodiscard]] EchelonBasis hermite() {
    prove_modulus();
    if (modulus_ == 1) return factor_;
    return times_factor(rest_basis_ ? *rest_basis_ : basis_modulo(rest(), modulus_, context_),
                        factor_);
  }

  /// Of all rows of A, which are those of B and `others`. Its congruences are those of B that the
  /// other rows satisfy too, so the same modulus serves for what they leave. `multiple` is one of
  /// the index of A's lattice, possibly 0.
  [[nodiscard]] EchelonBasis hermite_with(const IntegerMatrix& a, const IntegerMatrix& others,
                                          const Integer& multiple) {
    prove_modulus();
    EchelonBasis factor = unit_basis(b_.rows());
    if (const CommonFractions& x = congruences_; count() != 0) {
      const IntegerMatrix products = multiply(x.numerators, transpose(others, quiet_), quiet_);
      const EchelonBasis kept =
          integral_combinations({widened(products), x.denominator}, quiet_).basis;
      const CommonFractions valid = times(kept, x, quiet_);
      for (std::size_t i = 0; i < kept.rows.size(); ++i) {
        const CommonFractions column = column_of(valid.numerators, i, valid.denominator);
        impose(factor, times(factor, column, quiet_), quiet_);
      }
    }
    modulus_ = gcd(modulus_, multiple / pivot_product(factor));
    if (modulus_ == 1) return factor;
    return times_factor(basis_modulo(lattice_coordinates(a, factor, quiet_), modulus_, context_),
                        factor);
  }

 private:
  [[nodiscard]] std::size_t count() const { return congruences_.numerators.rows(); }

  const IntegerMatrix& rest() {
    if (!rest_) rest_ = lattice_coordinates(b_, factor_, quiet_);
    return *rest_;
  }

  [[nodiscard]] CommonFractions column_of(const IntegerMatrix& rows, std::size_t index,
                                          const Integer& denominator) const {
    return {widened(transpose(rows_between(rows, index, index + 1), quiet_)), denominator};
  }

  [[nodiscard]] EchelonBasis times_factor(EchelonBasis basis, const EchelonBasis& factor) const {
    if (pivot_product(factor) == 1) return basis;
    basis = times(basis, factor, quiet_);
    reduce_above_pivots(basis, Remainder::nonnegative, context_);
    return basis;
  }

  // Doubles the number of congruences. True once the rest suits a Howell form.
  bool peel() {
    const IntegerMatrix probes = probe_matrix(count() + 1, b_.rows(), count(), context_);
    const CommonFractions solutions = system_.solve(probes);
    bool is_done = false;
    for (std::size_t i = 0; i < probes.rows(); ++i) {
      CommonFractions x = column_of(solutions.numerators, i, solutions.denominator);
      // Lowest terms would cost as much as the first congruence itself.
      if (count() != 0 || x.denominator.bit_length() < tuning::small_system_bits) {
        x = times(factor_, x, quiet_);
      }
      is_done = is_done || is_short_modulus(x.denominator, count());
      if (is_done) {
        modulus_ = lcm(modulus_, x.denominator);
        inverse_bits_ = std::max(inverse_bits_, x.numerators.bit_length());
      } else {
        impose(factor_, x, quiet_);
        congruences_ = stacked_fractions(
            congruences_, {rows_between(solutions.numerators, i, i + 1), solutions.denominator},
            quiet_);
      }
    }
    if (is_done) return true;

    const Integer index = pivot_product(factor_);
    if (!system_.is_determinant_cheap(index)) return false;
    const Integer cofactor = system_.determinant(index) / index;
    if (!is_short_modulus(cofactor, count())) return false;
    modulus_ = cofactor;
    is_proved_ = true;
    return true;
  }

  // Makes the modulus a multiple of the largest divisor of the rest.
  void prove_modulus() {
    if (is_proved_) return;
    rest_basis_ = basis_modulo(rest(), modulus_, context_);
    const Integer index = pivot_product(factor_) * pivot_product(*rest_basis_);
    Integer missing;
    if (system_.is_inverse_cheaper(inverse_bits_ + rest().bit_length(), index)) {
      const Integer largest = inverse(rest(), context_).value().denominator();
      missing = largest / gcd(largest, modulus_);
    } else {
      missing = system_.determinant(index) / index;
    }
    modulus_ *= missing;
    if (missing != 1) rest_basis_.reset();
  }

  SquareSystem& system_;
  const IntegerMatrix& b_;
  const Context& context_;
  Context quiet_;
  CommonFractions congruences_;  // A row for each.
  EchelonBasis factor_;          // Their Hermite basis.
  std::optional<IntegerMatrix> rest_;
  Integer modulus_ = 1;
  bool is_proved_ = false;
  std::size_t inverse_bits_ = 0;  // An estimate, for the numerators of the inverse of the rest.
  std::optional<EchelonBasis> rest_basis_;
};

// The given rows of A are the system's B.
EchelonBasis full_rank_hermite(const IntegerMatrix& a, std::span<const std::size_t> rows,
                               SquareSystem& system, const Context& context) {
  if (a.rows() == a.cols()) return PeeledSquare(system, context).hermite();
  const std::vector<std::size_t> others = complement(rows, a.rows());
  const Integer modulus = gcd_of_some_minors(a, rows, context);
  if (!modulus.is_zero() &&
      is_short_modulus(modulus, std::min(others.size(), tuning::rows_for_minors))) {
    return basis_modulo(a, modulus, context);
  }
  return PeeledSquare(system, context).hermite_with(a, select_rows(a, others), modulus);
}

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
std::optional<EchelonBasis> hermite_without_combinations(const IntegerMatrix& a,
                                                         const Context& context) {
  if (std::min(a.rows(), a.cols()) < tuning::least_combined_size) return std::nullopt;
  const PlainCombinations rows = plain_combinations(a, context);
  if (rows.dropped.empty()) return std::nullopt;
  return hermite_basis(narrowed(select_rows(a, rows.kept)), Remainder::nonnegative, context);
}

// A result in echelon form proves the rank and the pivots; without one, the prime was unlucky.
std::optional<EchelonBasis> hermite_with_profile(const IntegerMatrix& a, std::uint64_t prime,
                                                 double minor_bits, const Context& context) {
  RankProfile profile = profile_modulo(a, prime, context);
  const std::size_t rank = profile.cols.size();
  if (rank == 0) return a.is_zero() ? std::optional(EchelonBasis{a.cols(), {}}) : std::nullopt;
  if (rank < a.rows() && a.rows() <= a.cols()) {
    if (auto basis = hermite_without_combinations(a, context)) return basis;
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

}  // namespace

EchelonBasis dense_hermite_basis(const IntegerMatrix& a, const Context& context,
                                 double minor_bits) {
  require_memory(context, 3 * stored_bytes(a) + 2 * integer_matrix_bytes(a.rows(), a.cols(), 62),
                 "the Hermite form");
  if (a.rows() > a.cols()) {
    if (auto basis = hermite_without_combinations(a, context)) return std::move(*basis);
  }
  for (std::size_t attempt = 0;; ++attempt) {
    auto basis = hermite_with_profile(a, elimination_prime(attempt, context), minor_bits, context);
    if (basis) return std::move(*basis);
  }
}

namespace {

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

EchelonBasis hermite_basis_with_index(const IntegerMatrix& a, const Integer& index,
                                      const Context& context) {
  std::size_t attempt = 0;
  while ((index % elimination_prime(attempt, context)).is_zero()) ++attempt;
  SquareSystem system(a, elimination_prime(attempt, context), context, index);
  return PeeledSquare(system, context).hermite();
}

EchelonBasis echelon_basis(const IntegerMatrix& a, const Context& context) {
  return echelon_basis_by_cores(a, std::nullopt, context);
}

EchelonBasis hermite_basis(const IntegerMatrix& a, Remainder remainder, const Context& context) {
  return echelon_basis_by_cores(a, remainder, context);
}

}  // namespace exalin::detail::forms
