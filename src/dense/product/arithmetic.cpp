#include <exalin/arithmetic.hpp>
#include <exalin/memory_budget.hpp>

#include "core/limits.hpp"
#include "dense/product/product.hpp"
#include "dense/product/resumable_product.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/independent_parts.hpp"
#include "dense/storage/row_bands.hpp"

namespace exalin {
namespace {

using detail::Block;
using detail::block_of;
using detail::ConstBlock;
using detail::packed_bytes;

Matrix sum_or_difference(const ConstBlock& a, detail::Sign sign, const ConstBlock& b,
                         std::string_view job, const Context& context) {
  detail::require_same_shape(a, b, job);
  detail::require_memory(context, 3 * packed_bytes(a), job);
  Matrix result = detail::zero_matrix(*a.ring, a.rows, a.cols);
  const Block c = block_of(result);
  detail::for_row_bands(c, context, [&](std::size_t first, std::size_t count) {
    detail::combine(c.row_range(first, count), a.row_range(first, count), sign,
                    b.row_range(first, count));
  });
  return result;
}

// Each block of A meets some rows of B, and of those only the columns that are not zero.
Matrix product_by_parts(const ConstBlock& a, std::span<const detail::Lines> parts,
                        const ConstBlock& b, const Context& context) {
  Matrix result = detail::zero_matrix(*a.ring, a.rows, b.cols);
  const Context inner = detail::saving_without_progress(context);
  for (const detail::Lines& part : parts) {
    Matrix right = detail::select_rows(b, part.cols);
    const std::vector<std::size_t> cols = detail::nonzero_columns_of(block_of(right));
    if (cols.size() < b.cols) right = detail::select_columns(block_of(right), cols);
    const Matrix own =
        detail::resumable_product(block_of(detail::select_part(a, part)), block_of(right), inner);
    detail::scatter_part(block_of(result), part.rows, cols, block_of(own));
  }
  return result;
}

}  // namespace

Matrix add(ConstMatrixView a, ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  return sum_or_difference(block_of(a), detail::Sign::plus, block_of(b), "a sum", context);
}

Matrix subtract(ConstMatrixView a, ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  return sum_or_difference(block_of(a), detail::Sign::minus, block_of(b), "a difference", context);
}

Matrix scale(ConstMatrixView a, const Integer& scalar, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock source = block_of(a);
  detail::require_element(*source.ring, scalar);
  detail::require_memory(context, 2 * packed_bytes(source), "a multiple");
  Matrix result(a.ring(), a.rows(), a.cols());
  const Block target = block_of(result);
  detail::for_row_bands(target, context, [&](std::size_t first, std::size_t count) {
    detail::add_multiple(target.row_range(first, count), scalar, source.row_range(first, count));
  });
  return result;
}

Matrix transpose(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock source = block_of(a);
  detail::require_memory(context,
                         packed_bytes(source) + packed_bytes(*source.ring, a.cols(), a.rows()),
                         "a transpose");
  return detail::transposed(source, context);
}

Matrix multiply(ConstMatrixView a, ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock left = block_of(a);
  const ConstBlock right = block_of(b);
  detail::require_match(left, right, a.cols() == b.rows(), "a product",
                        "as many columns on the left as rows on the right");
  const double operands =
      packed_bytes(left) + packed_bytes(right) + packed_bytes(*left.ring, a.rows(), b.cols());
  detail::require_memory(context, 1.5 * operands, "a product");
  // With few columns, the product takes no longer than the search.
  if (right.cols >= detail::tuning::parted_size && 4 * right.cols >= left.cols) {
    const auto parts = detail::worthwhile_parts(left, detail::Permutations::any, context);
    if (!parts.empty()) return product_by_parts(left, parts, right, context);
  }
  return detail::resumable_product(left, right, context);
}

Matrix operator+(ConstMatrixView a, ConstMatrixView b) { return add(a, b); }
Matrix operator-(ConstMatrixView a, ConstMatrixView b) { return subtract(a, b); }
Matrix operator-(ConstMatrixView a) { return scale(a, block_of(a).ring->negate(1)); }
Matrix operator*(ConstMatrixView a, ConstMatrixView b) { return multiply(a, b); }

}  // namespace exalin
