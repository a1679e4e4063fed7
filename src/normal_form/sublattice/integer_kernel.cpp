#include "normal_form/sublattice/integer_kernel.hpp"

#include <exalin/lll.hpp>
#include <exalin/rational_elimination.hpp>

#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "normal_form/sublattice/tuning.hpp"

namespace exalin::detail::forms {
namespace {

// Subtracts the rounded coordinates of each row's projection onto the span of the basis.
IntegerMatrix rounded_off(const IntegerMatrix& rows, const IntegerMatrix& basis,
                          const Context& context) {
  const IntegerMatrix columns = transpose(basis, context);
  const RationalMatrix coordinates = RationalSolver(multiply(basis, columns, context), context)
                                         .solve(multiply(rows, columns, context), context)
                                         .value();
  IntegerMatrix factors = widened(coordinates.row_numerators());
  for (std::size_t i = 0; i < factors.rows(); ++i) {
    poll(context);
    for (Integer& factor : wide_row(factors, i)) {
      factor = negated_quotient(factor, coordinates.row_denominators()[i], Remainder::centred);
    }
  }
  return narrowed(add(rows, multiply(narrowed(std::move(factors)), basis, context), context));
}

// Each row gets a column of its own, with a weight so large that LLL can neither exchange it nor
// subtract it from another. All that is left to LLL is the size reduction, and its proof.
IntegerMatrix nearest_plane(const IntegerMatrix& rows, const IntegerMatrix& basis,
                            const Context& context) {
  const std::size_t cols = basis.cols();
  const std::size_t count = rows.rows();
  const IntegerMatrix both = stacked(basis, rows);
  const Integer weight = Integer(1) << (both.bit_length() + std::bit_width(cols) / 2 + 6);
  IntegerMatrix lattice = spread_columns(both, all_positions(cols), cols + count, context);
  for (std::size_t i = 0; i < count; ++i) lattice.set(basis.rows() + i, cols + i, weight);
  lattice = lll(lattice, {}, context).matrix;

  IntegerMatrix result(count, cols);
  for (std::size_t i = basis.rows(); i < lattice.rows(); ++i) {
    std::vector<Integer> row = lattice.row(i);
    std::size_t origin = 0;
    while (row.at(cols + origin).is_zero()) ++origin;
    if (row[cols + origin] < 0) std::ranges::for_each(row, flip_sign);
    result.set_row(origin, std::span<const Integer>(row).first(cols));
  }
  return result;
}

}  // namespace

// The rows that depend on later ones are A_D = X A_R. So the kernel is all (y, -yX) that are
// integral, and an echelon basis of those y is one of the kernel.
EchelonBasis kernel_basis(const IntegerMatrix& a, Remainder remainder, const Context& context) {
  const std::size_t m = a.rows();
  poll(context);
  RowRelations found = row_relations(select_rows(a, positions_downwards(m)), context);
  for (std::vector<std::size_t>* rows : {&found.dependent, &found.independent}) {
    std::ranges::reverse(*rows);
    for (std::size_t& row : *rows) row = m - 1 - row;
  }
  CommonFractions x = over_common_denominator(std::exchange(found.coordinates, {}), context);
  // Backwards, the entries have both their rows and their columns in the order of A.
  const std::span all(entries<Integer>(x.numerators), x.numerators.rows() * x.numerators.cols());
  std::ranges::reverse(all);
  std::ranges::for_each(all, flip_sign);

  auto [basis, values] = integral_combinations(std::move(x), context);
  move_columns(basis, found.dependent, m);
  insert_columns(basis, std::move(values), found.independent);
  reduce_above_pivots(basis, remainder, context);
  return std::move(basis);
}

KernelAndSolution solve_by_kernel(const IntegerMatrix& a, const IntegerMatrix& b,
                                  const Context& context) {
  const std::size_t sides = b.rows();
  EchelonBasis both = kernel_basis(stacked(scale(b, -1, context), a), Remainder::centred, context);
  TermMatrix solution{a.rows(), {}};
  EchelonBasis kernel{a.rows(), {}};
  for (TermRow& row : both.rows) {
    const bool is_relation = row.front().col >= sides;
    if (!is_relation && row.front().value != 1) continue;
    std::erase_if(row, [&](const Term& term) { return term.col < sides; });
    for (Term& term : row) term.col -= sides;
    (is_relation ? kernel : solution).rows.push_back(std::move(row));
  }
  if (solution.rows.size() < sides) return {std::nullopt, std::move(kernel)};
  return {to_dense(std::move(solution)), std::move(kernel)};
}

// The pivot columns determine a kernel vector, and mostly its length too, within a small factor.
// They have far fewer long entries than the others, so most of the reduction is done on them alone.
IntegerMatrix lll_kernel(const IntegerMatrix& a, const EchelonBasis& kernel,
                         const Context& context) {
  if (kernel.rows.empty()) return to_dense(kernel);
  const std::vector<std::size_t> pivots = pivot_columns(kernel);
  const std::vector<std::size_t> others = complement(pivots, a.rows());
  const IntegerMatrix y = lll(to_dense(terms_in_columns(kernel, pivots)), {}, context).matrix;
  const RationalMatrix rest = RationalSolver(select_rows(a, others), context)
                                  .solve(multiply(y, select_rows(a, pivots), context), context)
                                  .value();
  const IntegerMatrix basis =
      subtract(spread_columns(y, pivots, a.rows(), context),
               spread_columns(rest.row_numerators(), others, a.rows(), context), context);
  return lll(basis, {}, context).matrix;
}

IntegerMatrix size_reduced(IntegerMatrix rows, const IntegerMatrix& basis, const Context& context) {
  if (basis.rows() == 0 || rows.rows() == 0) return rows;
  if (rows.bit_length() > basis.bit_length()) rows = rounded_off(rows, basis, context);
  const std::size_t batch = std::max(basis.rows(), tuning::size_reduced_rows);
  IntegerMatrix result(0, rows.cols());
  for (std::size_t first = 0; first < rows.rows(); first += batch) {
    const IntegerMatrix some = rows_between(rows, first, std::min(rows.rows(), first + batch));
    result = stacked(std::move(result), nearest_plane(some, basis, context));
  }
  return result;
}

Transform completed_inverse(const IntegerMatrix& c, Shorten shorten, const Context& context) {
  require_memory(context, stored_bytes(c) + integer_matrix_bytes(c.rows(), c.rows(), 15),
                 "the transform");
  if (c.rows() == c.cols()) {
    return {inverse(c, context).value().row_numerators(), IntegerMatrix(0, c.rows())};
  }
  auto [upper, kernel] = solve_by_kernel(c, IntegerMatrix::identity(c.cols()), context);
  if (shorten == Shorten::by_size_reduction) {
    return {std::move(upper.value()), to_dense(std::move(kernel))};
  }
  IntegerMatrix basis = lll_kernel(c, kernel, context);
  return {size_reduced(std::move(upper.value()), basis, context), std::move(basis)};
}

Transform completed_inverse_by_first_rows(const IntegerMatrix& c, Shorten shorten,
                                          const Context& context) {
  if (c.rows() == c.cols()) return completed_inverse(c, shorten, context);
  const std::vector<std::size_t> backwards = positions_downwards(c.rows());
  const Transform mirrored = completed_inverse(select_rows(c, backwards), shorten, context);
  return {select_columns(mirrored.upper, backwards), select_columns(mirrored.kernel, backwards)};
}

IntegerMatrix joined(Transform transform, Shorten shorten) {
  if (shorten == Shorten::by_lll) {
    transform.kernel = select_rows(transform.kernel, positions_downwards(transform.kernel.rows()));
  }
  return stacked(std::move(transform.upper), transform.kernel);
}

}  // namespace exalin::detail::forms
