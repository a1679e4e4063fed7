#include "normal_form/sublattice/integer_kernel.hpp"

#include <exalin/lll.hpp>
#include <exalin/rational_elimination.hpp>

#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"
#include "integer/structure/tuning.hpp"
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

// The rows that depend on later ones are A_D = X A_R. So the kernel is all (y, -yX) that are
// integral, and an echelon basis of those y is one of the kernel.
EchelonBasis core_kernel_basis(const IntegerMatrix& a, Remainder remainder,
                               const Context& context) {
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

// The contents of the columns, and repeated ones, do not change the kernel.
EchelonBasis connected_kernel_basis(const IntegerMatrix& a, Remainder remainder,
                                    const Context& context) {
  if (std::min(a.rows(), a.cols()) < tuning::least_searched_size) {
    return core_kernel_basis(a, remainder, context);
  }
  IntegerMatrix core = divided_by(a, {}, column_contents(a, context), context);
  if (const DistinctLines lines = distinct_lines(core); lines.cols.size() < a.cols()) {
    core = select_columns(core, lines.cols);
  }
  return core_kernel_basis(core, remainder, context);
}

// Empty unless A is worth splitting. Its zero rows are a part without columns.
std::vector<Lines> kernel_parts(const IntegerMatrix& a) {
  if (std::min(a.rows(), a.cols()) < tuning::least_searched_size) return {};
  std::vector<Lines> parts = independent_parts(a);
  std::vector<std::size_t> nonzero;
  for (const Lines& part : parts) nonzero.insert(nonzero.end(), part.rows.begin(), part.rows.end());
  std::ranges::sort(nonzero);
  if (nonzero.size() < a.rows()) parts.push_back({complement(nonzero, a.rows()), {}});
  if (parts.size() == 1) parts.clear();
  return parts;
}

KernelAndSolution solve_connected(const IntegerMatrix& a, const IntegerMatrix& b,
                                  const Context& context) {
  const std::size_t sides = b.rows();
  EchelonBasis both =
      connected_kernel_basis(stacked(scale(b, -1, context), a), Remainder::centred, context);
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

}  // namespace

EchelonBasis kernel_basis(const IntegerMatrix& a, Remainder remainder, const Context& context) {
  const std::vector<Lines> parts = kernel_parts(a);
  if (parts.empty()) return connected_kernel_basis(a, remainder, context);
  EchelonBasis basis{a.rows(), {}};
  for (const auto& [rows, cols] : parts) {
    append_moved(basis,
                 cols.empty() ? unit_basis(rows.size())
                              : connected_kernel_basis(narrowed(submatrix(a, rows, cols)),
                                                       remainder, context),
                 rows);
  }
  sort_by_pivots(basis);
  return basis;
}

KernelAndSolution solve_by_kernel(const IntegerMatrix& a, const IntegerMatrix& b,
                                  const Context& context) {
  const std::vector<Lines> parts = kernel_parts(a);
  if (parts.empty()) return solve_connected(a, b, context);
  IntegerMatrix solution = wide_zero(b.rows(), a.rows());
  EchelonBasis kernel{a.rows(), {}};
  std::size_t unsolved = b.count_nonzeros();
  for (const auto& [rows, cols] : parts) {
    if (cols.empty()) {
      append_moved(kernel, unit_basis(rows.size()), rows);
      continue;
    }
    const IntegerMatrix sides = select_columns(b, cols);
    std::vector<std::size_t> used = all_positions(b.rows());
    std::erase_if(used, [&](std::size_t i) { return rows_between(sides, i, i + 1).is_zero(); });
    KernelAndSolution part =
        solve_connected(narrowed(submatrix(a, rows, cols)), select_rows(sides, used), context);
    append_moved(kernel, std::move(part.kernel), rows);
    if (!part.solution) continue;
    unsolved -= sides.count_nonzeros();
    for (std::size_t k = 0; k < used.size(); ++k) {
      for (std::size_t j = 0; j < rows.size(); ++j) {
        wide_row(solution, used[k])[rows[j]] = part.solution->at(k, j);
      }
    }
  }
  sort_by_pivots(kernel);
  if (unsolved != 0) return {std::nullopt, std::move(kernel)};
  return {narrowed(std::move(solution)), std::move(kernel)};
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
