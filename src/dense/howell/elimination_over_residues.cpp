#include "dense/howell/elimination_over_residues.hpp"

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "dense/howell/howell.hpp"
#include "dense/howell/tuning.hpp"
#include "dense/storage/linear_combinations.hpp"

// Everything here is read off a Howell basis of A, or of [A | I]. The rows of the latter with a
// pivot in A hold the transform, and the others are a Howell basis of the kernel.

namespace exalin::detail::over_residues {
namespace {

Matrix copy_of_columns(const ConstBlock& a, std::size_t first, std::size_t count) {
  Matrix result = zero_matrix(*a.ring, a.rows, count);
  copy(block_of(result), column_range(a, first, count));
  return result;
}

HowellBasis basis_of(const ConstBlock& a, const Context& context) {
  return howell_basis(transposed(a, context), a.cols, context);
}

enum class Kernel { wanted, unwanted };

HowellBasis augmented_basis(const ConstBlock& a, Kernel kernel, const Context& context) {
  const std::size_t cols = a.cols + a.rows;
  require_memory(context, 3 * packed_bytes(*a.ring, cols, a.rows), "the Howell transform");
  Matrix columns = zero_matrix(*a.ring, cols, a.rows);
  transpose_into(block_of(columns).row_range(0, a.cols), a, context);
  for (std::size_t i = 0; i < a.rows; ++i) set(block_of(columns), a.cols + i, i, 1);
  return howell_basis(std::move(columns), kernel == Kernel::wanted ? cols : a.cols, context);
}

std::size_t pivots_before(const HowellBasis& basis, std::size_t col) {
  return static_cast<std::size_t>(std::ranges::lower_bound(basis.pivots, col) -
                                  basis.pivots.begin());
}

Matrix kernel_of(const HowellBasis& augmented, std::size_t cols, const Context& context) {
  return howell_form(augmented, pivots_before(augmented, cols), cols, context);
}

// That many rows nearly always span what all rows do.
std::size_t ample_rows(const ConstBlock& a) { return 2 * a.cols + tuning::howell_spare_rows; }
bool is_tall(const ConstBlock& a) { return a.rows > ample_rows(a); }

std::optional<Matrix> solve_on_all_rows(const ConstBlock& a, const ConstBlock& b,
                                        const Context& context) {
  const Matrix reduced = reduce_by_basis(b, augmented_basis(a, Kernel::unwanted, context), context);
  if (!is_zero(column_range(block_of(reduced), 0, a.cols))) return std::nullopt;
  Matrix x = copy_of_columns(block_of(reduced), a.cols, a.rows);
  negate_in_place(block_of(x));
  return x;
}

ReductionWithTransform reduce_on_all_rows(const ConstBlock& a, const ConstBlock& b,
                                          const Context& context) {
  const HowellBasis basis = augmented_basis(b, Kernel::wanted, context);
  const Matrix reduced = reduce_by_basis(a, basis, context);
  return {copy_of_columns(block_of(reduced), 0, b.cols),
          copy_of_columns(block_of(reduced), b.cols, b.rows), kernel_of(basis, b.cols, context)};
}

// If the rows from `split` on span all rows, the kernel is [I, X; 0, K], with K their own kernel.
std::optional<Matrix> kernel_from_last_rows(const ConstBlock& a, std::size_t split,
                                            const Context& context) {
  const ReductionWithTransform parts =
      reduce_on_all_rows(a.row_range(0, split), a.rows_from(split), context);
  if (!parts.matrix.is_zero()) return std::nullopt;
  Matrix kernel = zero_matrix(*a.ring, split + parts.relations.rows(), a.rows);
  for (std::size_t i = 0; i < split; ++i) set(block_of(kernel), i, i, 1);
  const Block right = columns_from(block_of(kernel), split);
  copy(right.row_range(0, split), block_of(parts.left));
  copy(right.rows_from(split), block_of(parts.relations));
  return kernel;
}

}  // namespace

Integer determinant(const ConstBlock& a, const Context& context) {
  return determinant_by_gcds(Matrix(view_of(a)), context);
}

std::optional<Matrix> inverse(const ConstBlock& a, const Context& context) {
  const HowellBasis basis = augmented_basis(a, Kernel::unwanted, context);
  if (basis.pivots.size() < a.rows) return std::nullopt;
  for (std::size_t i = 0; i < a.rows; ++i) {
    if (get(block_of(basis.transposed), i, i) != 1) return std::nullopt;
  }
  return howell_form(basis, 0, a.cols, context);
}

Echelon echelon(const ConstBlock& a, const Context& context) {
  HowellBasis basis = basis_of(a, context);
  return {howell_form(basis, 0, 0, context), std::move(basis.pivots)};
}

EchelonWithTransform echelon_with_transform(const ConstBlock& a, const Context& context) {
  if (is_tall(a)) {
    Echelon form = echelon(a, context);
    Matrix left = *solve(a, block_of(form.matrix), context);
    return {std::move(form.matrix), std::move(form.pivots), std::move(left),
            left_kernel(a, context)};
  }
  HowellBasis basis = augmented_basis(a, Kernel::wanted, context);
  const Matrix form = howell_form(basis, 0, 0, context);
  basis.transposed = zero_matrix(*a.ring, 0, 0);
  basis.pivots.resize(pivots_before(basis, a.cols));
  const ConstBlock upper = block_of(form).row_range(0, basis.pivots.size());
  return {copy_of_columns(upper, 0, a.cols), std::move(basis.pivots),
          copy_of_columns(upper, a.cols, a.rows),
          copy_of_columns(block_of(form).rows_from(upper.rows), a.cols, a.rows)};
}

Matrix left_kernel(const ConstBlock& a, const Context& context) {
  for (std::size_t last = ample_rows(a); last < a.rows; last *= 4) {
    if (auto kernel = kernel_from_last_rows(a, a.rows - last, context)) return std::move(*kernel);
  }
  return kernel_of(augmented_basis(a, Kernel::wanted, context), a.cols, context);
}

std::optional<Matrix> solve(const ConstBlock& a, const ConstBlock& b, const Context& context) {
  if (!is_tall(a)) return solve_on_all_rows(a, b, context);
  const std::vector<std::size_t> rows = basis_of(a, context).used_rows;
  const std::optional<Matrix> part = solve_on_all_rows(block_of(select_rows(a, rows)), b, context);
  if (!part) return std::nullopt;
  Matrix x = zero_matrix(*a.ring, b.rows, a.rows);
  scatter_columns(block_of(x), rows, block_of(*part));
  return x;
}

Matrix reduce(const ConstBlock& a, const ConstBlock& b, const Context& context) {
  return reduce_by_basis(a, basis_of(b, context), context);
}

ReductionWithTransform reduce_with_transform(const ConstBlock& a, const ConstBlock& b,
                                             const Context& context) {
  if (!is_tall(b)) return reduce_on_all_rows(a, b, context);
  Matrix reduced = reduce(a, b, context);
  Matrix change = reduced;
  subtract_from(block_of(change), a);
  return {std::move(reduced), *solve(b, block_of(change), context), left_kernel(b, context)};
}

}  // namespace exalin::detail::over_residues
