#include <exalin/elimination.hpp>
#include <exalin/memory_budget.hpp>

#include "core/limits.hpp"
#include "dense/elimination/panel.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/checks.hpp"
#include "kernel/tuning.hpp"

namespace exalin {
namespace detail {
namespace {

constexpr std::string_view triangular_job = "a triangular solve";

Matrix triangle_inverse(const ConstBlock& t, Triangle triangle, const Context& context) {
  Matrix part = zero_matrix(*t.ring, t.rows, t.cols);
  for (std::size_t i = 0; i < t.rows; ++i) {
    const std::size_t first = triangle == Triangle::lower ? 0 : i;
    const std::size_t end = triangle == Triangle::lower ? i + 1 : t.cols;
    copy_columns(block_of(part).row(i), first, t.row(i), first, end - first);
  }
  return find_panel_pivots(block_of(part), context).inverse;
}

// X becomes T^-1 X.
void solve_in_place(const ConstBlock& t, Triangle triangle, const Block& x,
                    const Context& context) {
  const std::size_t width = tuning::of(t.ring->layout).panel;
  if (t.rows <= width) {
    const Matrix inverse = triangle_inverse(t, triangle, context);
    const Matrix solved = product(block_of(inverse), x, context);
    return copy(x, block_of(solved));
  }
  struct Half {
    std::size_t first;
    std::size_t count;
  };
  const std::size_t cut = (t.rows / 2 + width - 1) / width * width;
  Half early{0, cut};
  Half late{cut, t.rows - cut};
  if (triangle == Triangle::upper) std::swap(early, late);
  const auto part = [&](Half rows, Half cols) {
    return column_range(t.row_range(rows.first, rows.count), cols.first, cols.count);
  };
  const Block known = x.row_range(early.first, early.count);
  const Block rest = x.row_range(late.first, late.count);
  solve_in_place(part(early, early), triangle, known, context);
  subtract_product(rest, part(late, early), known, context);
  solve_in_place(part(late, late), triangle, rest, context);
}

bool has_unit_diagonal(const ConstBlock& t) {
  for (std::size_t i = 0; i < t.rows; ++i) {
    const Integer entry = get(t, i, i);
    if (t.ring->is_field ? entry.is_zero() : !t.ring->inverse(entry)) return false;
  }
  return true;
}

void check_system(const ConstBlock& t, const ConstBlock& b, bool shapes_fit, std::string_view need,
                  const Context& context) {
  require_square(t, triangular_job);
  require_match(t, b, shapes_fit, triangular_job, need);
  require_memory(context, 2 * packed_bytes(t) + 3 * packed_bytes(b), triangular_job);
}

}  // namespace
}  // namespace detail

using detail::block_of;

std::optional<Matrix> solve_triangular(ConstMatrixView t, Triangle triangle, ConstMatrixView b,
                                       const Context& context) {
  const MemoryBudget budget(context);
  detail::check_system(block_of(t), block_of(b), t.cols() == b.cols(), "equal widths", context);
  if (!detail::has_unit_diagonal(block_of(t))) return std::nullopt;
  Matrix x = detail::transposed(block_of(b), context);
  if (!block_of(x).empty()) {
    const Matrix turned = detail::transposed(block_of(t), context);
    detail::solve_in_place(block_of(turned),
                           triangle == Triangle::lower ? Triangle::upper : Triangle::lower,
                           block_of(x), context);
  }
  return detail::transposed(block_of(x), context);
}

std::optional<Matrix> solve_triangular_right(ConstMatrixView t, Triangle triangle,
                                             ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  detail::check_system(block_of(t), block_of(b), t.rows() == b.rows(), "equal heights", context);
  if (!detail::has_unit_diagonal(block_of(t))) return std::nullopt;
  Matrix x(b);
  if (!block_of(x).empty()) detail::solve_in_place(block_of(t), triangle, block_of(x), context);
  return x;
}

}  // namespace exalin
