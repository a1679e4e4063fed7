#include "dense/elimination/elimination_over_field.hpp"

#include <algorithm>
#include <optional>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/step.hpp"
#include "dense/elimination/block_lu.hpp"
#include "dense/product/product.hpp"
#include "dense/small/tiny_elimination.hpp"
#include "dense/storage/archiving.hpp"
#include "dense/storage/row_bands.hpp"

// BlockLu solves AX = B, so systems XA = B go through transposes, which cost little beside it.

namespace exalin::detail::over_field {
namespace {

bool is_small(const ConstBlock& a) {
  return a.ring->layout == Layout::u8 && a.ring->degree == 1 &&
         std::max(a.rows, a.cols) <= kernels().small_rank_size;
}

BlockLu factor_copy(const ConstBlock& a, const Context& context) {
  Matrix factors = zero_matrix(*a.ring, a.rows, a.cols);
  for_row_bands(a, context, [&](std::size_t first, std::size_t count) {
    copy(block_of(factors).row_range(first, count), a.row_range(first, count));
  });
  return {std::move(factors), context};
}

void reverse_rows(const Block& a) {
  for (std::size_t i = 0; i < a.rows / 2 && a.cols != 0; ++i) swap_rows(a, i, a.rows - 1 - i);
}

// Row i goes to row places[i], and the rows that nothing goes to become zero. `places` ascend.
void spread_rows(Matrix& a, std::span<const std::size_t> places, std::size_t rows) {
  a.resize_rows(rows);
  for (std::size_t i = places.size(); i-- > 0;) swap_rows(block_of(a), i, places[i]);
}

// The first r rows of X, which has been eliminated, become the solution.
Matrix finish_solving(const BlockLu& lu, Matrix x, std::size_t unknowns, const Context& context) {
  x.resize_rows(lu.rank());
  lu.back_substitute(block_of(x), context);
  spread_rows(x, lu.pivot_columns(), unknowns);
  return x;
}

// Row i becomes what row order[i] was.
void permute_rows(const Block& a, std::vector<std::size_t> order) {
  for (std::size_t start = 0; start < order.size(); ++start) {
    std::size_t i = start;
    for (; order[i] != start; i = std::exchange(order[i], i)) swap_rows(a, i, order[i]);
    order[i] = i;
  }
}

// The r x m matrix that takes A to its echelon form.
Matrix echelon_transform(const BlockLu& lu, const RingData& field, const Context& context) {
  Matrix x = zero_matrix(field, lu.rank(), lu.row_order().size());
  for (std::size_t i = 0; i < lu.rank(); ++i)
    set(plane_of(block_of(x), 0), i, lu.row_order()[i], 1);
  lu.eliminate(block_of(x), context);
  lu.back_substitute(block_of(x), context);
  return x;
}

// Takes the factors, to free them before the result is allocated.
Echelon echelon_from(std::optional<BlockLu> lu, const ConstBlock& a, const Context& context) {
  const Matrix solved = lu->solved_free_columns(context);
  const std::vector<std::size_t> free = lu->free_columns();
  std::vector<std::size_t> pivots = lu->pivot_columns();
  lu.reset();
  Matrix result = zero_matrix(*a.ring, pivots.size(), a.cols);
  scatter_columns(block_of(result), free, block_of(solved));
  for (std::size_t i = 0; i < pivots.size(); ++i)
    set(plane_of(block_of(result), 0), i, pivots[i], 1);
  return {std::move(result), std::move(pivots)};
}

// Also returns A's entries in the pivot columns, which are the multiples of the rows subtracted.
std::pair<Matrix, Matrix> reduce_by(const ConstBlock& a, const Matrix& form,
                                    std::span<const std::size_t> pivots, const Context& context) {
  Matrix coefficients = select_columns(a, pivots);
  Matrix result(view_of(a));
  subtract_product(block_of(result), block_of(coefficients), block_of(form), context);
  return {std::move(result), std::move(coefficients)};
}

}  // namespace

std::size_t rank(const ConstBlock& a, const Context& context) {
  if (a.empty()) return 0;
  if (has_word_rows(a)) return rank_of_word_rows(a);
  if (std::uint64_t unused = 0; is_small(a)) return kernels().small_rank(a, unused);
  // The leading square of a long matrix often has full rank already.
  const std::size_t shorter = std::min(a.rows, a.cols);
  const std::size_t enough = (shorter + 127) / 64 * 64;
  if (std::max(a.rows, a.cols) >= 4 * enough) {
    const ConstBlock lead = a.rows > a.cols ? a.row_range(0, enough) : column_range(a, 0, enough);
    if (factor_copy(lead, context).rank() == shorter) return shorter;
  }
  return factor_copy(a, context).rank();
}

RankProfile rank_profile(const ConstBlock& a, const Context& context) {
  const BlockLu lu = factor_copy(a, context);
  const std::span pivot_rows = std::span(lu.row_order()).first(lu.rank());
  RankProfile profile{{pivot_rows.begin(), pivot_rows.end()}, lu.pivot_columns()};
  std::sort(profile.rows.begin(), profile.rows.end());
  return profile;
}

Integer determinant(const ConstBlock& a, const Context& context) {
  if (has_word_rows(a)) return rank_of_word_rows(a) == a.rows ? 1 : 0;
  if (std::uint64_t value = 0; is_small(a)) {
    kernels().small_rank(a, value);
    return value;
  }
  const BlockLu lu = factor_copy(a, context);
  return lu.rank() == a.rows ? lu.determinant_factor() : 0;
}

std::optional<Matrix> inverse(const ConstBlock& a, const Context& context) {
  if (has_tiny_inverse(a)) return tiny_inverse(a);
  Step step(context, product_nanoseconds(*a.ring, a.rows, a.rows, a.rows, context), "inverse", a);
  Matrix result = zero_matrix(*a.ring, 0, 0);
  if (!step.recall(result)) {
    const BlockLu lu = factor_copy(a, context);
    if (lu.rank() == a.rows) result = echelon_transform(lu, *a.ring, context);
    step.finish(result);
  }
  if (result.rows() < a.rows) return std::nullopt;
  return result;
}

Echelon echelon(const ConstBlock& a, const Context& context) {
  return echelon_from(factor_copy(a, context), a, context);
}

EchelonWithTransform echelon_with_transform(const ConstBlock& a, const Context& context) {
  BlockLu lu = factor_copy(a, context);
  Matrix left = echelon_transform(lu, *a.ring, context);
  Echelon form = echelon_from(std::move(lu), a, context);
  Matrix relations =
      left.rows() == a.rows ? zero_matrix(*a.ring, 0, a.rows) : left_kernel(a, context);
  return {std::move(form.matrix), std::move(form.pivots), std::move(left), std::move(relations)};
}

// Each free column of the transpose gives a kernel vector that ends there with a 1. With the rows
// of A in reverse order, it starts there instead, as the echelon form requires.
Matrix left_kernel(const ConstBlock& a, const Context& context) {
  if (a.rows == 0) return zero_matrix(*a.ring, 0, 0);
  Matrix columns = zero_matrix(*a.ring, a.cols, a.rows);
  constexpr std::size_t band = 512;
  for (std::size_t first = 0; first < a.rows && a.cols != 0; first += band) {
    const std::size_t count = std::min(band, a.rows - first);
    Matrix rows(view_of(a.row_range(a.rows - first - count, count)));
    reverse_rows(block_of(rows));
    transpose_into(column_range(block_of(columns), first, count), block_of(rows), context);
  }
  {
    const BlockLu lu(std::move(columns), context);
    require_memory(context, 2 * packed_bytes(*a.ring, a.rows, a.rows - lu.rank()), "the kernel");
    columns = lu.solved_free_columns(context);
    negate_in_place(block_of(columns));
    spread_rows(columns, lu.pivot_columns(), a.rows);
    const std::vector<std::size_t> free = lu.free_columns();
    for (std::size_t j = 0; j < free.size(); ++j)
      set(plane_of(block_of(columns), 0), free[j], j, 1);
  }
  reverse_rows(block_of(columns));
  Matrix kernel = transposed(block_of(columns), context);
  reverse_rows(block_of(kernel));
  return kernel;
}

std::optional<Matrix> solve(const ConstBlock& a, const ConstBlock& b, const Context& context) {
  std::optional<BlockLu> lu(std::in_place, transposed(a, context), context);
  Matrix x = transposed(b, context);
  permute_rows(block_of(x), lu->row_order());
  lu->eliminate(block_of(x), context);
  if (!is_zero(block_of(x).rows_from(lu->rank()))) return std::nullopt;
  x = finish_solving(*lu, std::move(x), a.rows, context);
  lu.reset();
  return transposed(block_of(x), context);
}

Matrix reduce(const ConstBlock& a, const ConstBlock& b, const Context& context) {
  const Echelon form = echelon(b, context);
  return reduce_by(a, form.matrix, form.pivots, context).first;
}

ReductionWithTransform reduce_with_transform(const ConstBlock& a, const ConstBlock& b,
                                             const Context& context) {
  EchelonWithTransform form = echelon_with_transform(b, context);
  auto [result, coefficients] = reduce_by(a, form.matrix, form.pivots, context);
  Matrix left = zero_matrix(*a.ring, a.rows, b.rows);
  subtract_product(block_of(left), block_of(coefficients), block_of(form.left), context);
  return {std::move(result), std::move(left), std::move(form.relations)};
}

}  // namespace exalin::detail::over_field
