#include <exalin/memory_budget.hpp>
#include <exalin/sublattice.hpp>

#include <utility>

#include "backend/cheap_primes.hpp"
#include "core/positions.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/structure/combinations.hpp"
#include "integer/structure/tuning.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/smith/quotient_group.hpp"
#include "normal_form/smith/smith_core.hpp"
#include "normal_form/sublattice/integer_kernel.hpp"
#include "normal_form/sublattice/tuning.hpp"

namespace exalin {

using namespace detail;
using namespace detail::forms;

namespace {

void require_same_width(const IntegerMatrix& a, const IntegerMatrix& b, std::string_view job) {
  require_shapes(a, b, a.cols() == b.cols(), job, "equal widths");
}

// The coordinates of `sub` in the basis.
IntegerMatrix require_sublattice(const IntegerMatrix& sub, const EchelonBasis& basis,
                                 const Context& context) {
  Division division = divide_rows(sub, basis, Remainder::nonnegative, context);
  const TermMatrix remainders = to_terms(division.remainders);
  for (std::size_t i = 0; i < sub.rows(); ++i) {
    if (remainders.rows[i].empty()) continue;
    throw InvalidArgument(fmt::format(
        "row {} (counting from 0) of the sublattice does not lie in the full lattice", i));
  }
  return std::move(division.quotients);
}

// For independent rows B with B^T = CH, the rows of C^T are a basis of the saturation.
IntegerMatrix saturated_basis(const IntegerMatrix& a, const Context& context) {
  const std::vector<std::size_t> rows = rank_profile(a, context).rows;
  if (rows.size() == a.cols()) return IntegerMatrix::identity(a.cols());
  const IntegerMatrix columns = transpose(select_rows(a, rows), context);
  const EchelonBasis basis = hermite_basis(columns, Remainder::centred, context);
  return transpose(lattice_coordinates(columns, basis, context), context);
}

// It may miss that they are.
bool has_independent_rows(const IntegerMatrix& a, const Context& context) {
  return a.rows() <= a.cols() &&
         profile_modulo(a, elimination_prime(0, context), context).rows.size() == a.rows();
}

}  // namespace

IntegerMatrix left_kernel(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return to_dense(kernel_basis(a, Remainder::nonnegative, context));
}

IntegerMatrix right_kernel(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return transpose(left_kernel(transpose(a, context), context), context);
}

IntegerMatrix reduced_left_kernel(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return lll_kernel(a, kernel_basis(a, Remainder::centred, context), context);
}

IntegerMatrix reduced_right_kernel(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return transpose(reduced_left_kernel(transpose(a, context), context), context);
}

std::optional<IntegerMatrix> solve(const IntegerMatrix& a, const IntegerMatrix& b,
                                   const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(a, b, "solving XA = B");
  if (const auto inverse = inverse_in_words(a)) {
    const RationalMatrix x(multiply(b, inverse->numerators, context),
                           std::vector(b.rows(), inverse->denominator), context);
    if (!x.is_integral()) return std::nullopt;
    return x.row_numerators();
  }
  return solve_by_kernel(a, b, context).solution;
}

std::optional<IntegerMatrix> solve_right(const IntegerMatrix& a, const IntegerMatrix& b,
                                         const Context& context) {
  const MemoryBudget budget(context);
  require_shapes(a, b, a.rows() == b.rows(), "solving AX = B", "equal heights");
  const auto x = solve(transpose(a, context), transpose(b, context), context);
  if (!x) return std::nullopt;
  return transpose(*x, context);
}

SolutionWithKernel solve_with_kernel(const IntegerMatrix& a, const IntegerMatrix& b,
                                     Shorten shorten, const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(a, b, "solving XA = B");
  auto [solution, kernel] = solve_by_kernel(a, b, context);
  if (shorten == Shorten::by_size_reduction) {
    reduce_above_pivots(kernel, Remainder::nonnegative, context);
    return {std::move(solution), to_dense(std::move(kernel))};
  }
  IntegerMatrix basis = lll_kernel(a, kernel, context);
  if (solution) solution = size_reduced(std::move(*solution), basis, context);
  return {std::move(solution), std::move(basis)};
}

IntegerMatrix lattice_basis(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return to_dense(hermite_basis(a, Remainder::nonnegative, context));
}

IntegerMatrix lattice_sum(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(a, b, "the sum of lattices");
  return lattice_basis(stacked(a, b), context);
}

// For an echelon basis H of A, the kernel of [H; B] starts with an echelon basis Y of the y for
// which yH lies in B's lattice. So YH is in echelon form too.
IntegerMatrix lattice_intersection(const IntegerMatrix& a, const IntegerMatrix& b,
                                   const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(a, b, "the intersection of lattices");
  const EchelonBasis basis = hermite_basis(a, Remainder::nonnegative, context);
  const EchelonBasis kernel =
      kernel_basis(stacked(to_dense(basis), b), Remainder::nonnegative, context);
  EchelonBasis y = terms_in_columns(kernel, all_positions(basis.rows.size()));
  std::erase_if(y.rows, [](const TermRow& row) { return row.empty(); });
  EchelonBasis result = times(y, basis, context);
  reduce_above_pivots(result, Remainder::nonnegative, context);
  return to_dense(std::move(result));
}

// Columns that are plain combinations of others are the same ones in the saturation.
IntegerMatrix lattice_saturation(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  const SmithCore core = smith_core(a, Dropping::combinations, context);
  return lattice_basis(
      with_dropped_columns(saturated_basis(core.matrix, context), core.cols, context), context);
}

std::optional<Integer> lattice_index(const IntegerMatrix& full, const IntegerMatrix& sub,
                                     const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(full, sub, "the index of a lattice");
  const EchelonBasis basis = hermite_basis(full, Remainder::centred, context);
  const EchelonBasis inner = echelon_basis(require_sublattice(sub, basis, context), context);
  if (inner.rows.size() < basis.rows.size()) return std::nullopt;
  return pivot_product(inner);
}

LatticeComplement lattice_complement(const IntegerMatrix& full, const IntegerMatrix& sub,
                                     const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(full, sub, "the complement of a lattice");
  // Independent rows are a basis as they are, and mostly a far shorter one than Hermite's.
  std::optional<IntegerMatrix> coordinates;
  if (rank(full, context) == full.rows()) coordinates = solve(full, sub, context);
  IntegerMatrix basis = full;
  if (!coordinates) {
    EchelonBasis hermite = hermite_basis(full, Remainder::centred, context);
    coordinates = require_sublattice(sub, hermite, context);
    basis = to_dense(std::move(hermite));
  }
  QuotientBasis adapted = quotient_basis(*coordinates, context);
  basis = narrowed(multiply(adapted.basis, basis, context));
  const std::size_t count = adapted.divisors.size();
  return {rows_between(basis, count, basis.rows()),
          scale_rows(rows_between(basis, 0, count), adapted.divisors, context),
          std::move(adapted.divisors)};
}

IntegerMatrix reduce_modulo_lattice(const IntegerMatrix& a, const IntegerMatrix& b,
                                    const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(a, b, "the reduction modulo a lattice");
  const EchelonBasis basis = hermite_basis(b, Remainder::nonnegative, context);
  return divide_rows(a, basis, Remainder::nonnegative, context).remainders;
}

bool is_in_lattice(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(a, b, "membership in a lattice");
  // In independent rows the coordinates are unique, and a few cost far less than a Hermite form.
  if (a.rows() <= tuning::solved_members * (1 + b.rows() / tuning::generators_per_members)) {
    if (has_independent_rows(b, context)) return solve(b, a, context).has_value();
    if (std::min(b.rows(), b.cols()) >= tuning::least_combined_size) {
      const PlainCombinations rows = plain_combinations(b, context);
      if (!rows.dropped.empty()) return is_in_lattice(a, select_rows(b, rows.kept), context);
    }
  }
  return reduce_modulo_lattice(a, b, context).is_zero();
}

}  // namespace exalin
