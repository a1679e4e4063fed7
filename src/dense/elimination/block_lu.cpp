#include "dense/elimination/block_lu.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "dense/elimination/panel.hpp"
#include "dense/elimination/tuning.hpp"
#include "dense/product/product.hpp"
#include "dense/product/tuning.hpp"
#include "kernel/tuning.hpp"

// L is never formed. Below a panel's pivot rows, its pivot columns simply stay as they were when
// the panel was reached, and the pivot rows are multiplied by the panel's inverse.

namespace exalin::detail {
namespace {

std::size_t round_up(std::size_t value, std::size_t unit) {
  return (value + unit - 1) / unit * unit;
}

// The columns of a triangular solve are independent, so each thread takes its own through all
// steps, however small those are.
template <class Solve>
void for_column_slabs(const Block& x, const Context& context, const Solve& solve) {
  const std::size_t unit = tuning::of(x.ring->layout).panel * tuning::panels_per_slab;
  const std::size_t threads = x.cols < 2 * unit ? 1 : request_threads(context);
  if (threads == 1 || x.cols < threads * unit ||
      product_nanoseconds(*x.ring, x.rows, x.rows / 2, x.cols, context) <
          2 * tuning::parallel_nanoseconds) {
    return solve(x);
  }
  parallel_ranges(
      context, x.cols, round_up((x.cols + threads - 1) / threads, unit),
      [&](std::size_t first, std::size_t count) { solve(column_range(x, first, count)); });
}

// Calls solve(X, context), or the same on slabs of X. A long solve is not one piece, as its halves
// are.
template <class Solve>
void solve_triangle(const Block& x, std::size_t panels, const Context& context,
                    const Solve& solve) {
  if (panels > 1 && executor_of(context).is_too_long(x.rows, x.rows / 2, x.cols)) {
    return solve(x, context);
  }
  run_piece(context, [&](const Context& uncut) {
    for_column_slabs(x, uncut, [&](const Block& slab) { solve(slab, uncut); });
  });
}

// Without the zero columns on the right, of which an identity matrix has many.
Block nonzero_columns(const Block& x) {
  std::size_t end = 0;
  for (std::size_t i = x.rows; i-- > 0 && end < x.cols;) {
    end = std::max(end, round_up(nonzero_end(x, i), x.ring->column_alignment()));
  }
  return column_range(x, 0, std::min(end, x.cols));
}

}  // namespace

BlockLu::BlockLu(Matrix a, const Context& context)
    : factors_(std::move(a)),
      panel_width_(tuning::of(block_of(factors_).ring->layout).panel),
      gathered_rows_(tuning::gathered_rows) {
  order_rows(context);
  if (factors_.cols() != 0) factor_as_step(context);
}

BlockLu::BlockLu(Matrix slab, const BlockLu& whole, const Context& context)
    : factors_(std::move(slab)),
      panel_width_(whole.panel_width_),
      gathered_rows_(whole.gathered_rows_) {
  order_rows(context);
  factor(0, factors_.cols(), context);
}

void BlockLu::order_rows(const Context& context) {
  require_memory(context, 8 * static_cast<double>(factors_.rows()), "an elimination");
  row_order_.resize(factors_.rows());
  std::iota(row_order_.begin(), row_order_.end(), 0);
}

std::size_t BlockLu::pivots_before(std::size_t col) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(pivot_columns_, col) -
                                  pivot_columns_.begin());
}

BlockLu::Panels BlockLu::panels_between(std::size_t first, std::size_t end) const {
  return {std::ranges::lower_bound(panels_, first, {}, &Panel::first),
          std::ranges::lower_bound(panels_, end, {}, &Panel::first)};
}

std::vector<std::size_t> BlockLu::free_columns() const {
  return complement(pivot_columns_, factors_.cols());
}

void BlockLu::factor_whole(const Context& context) {
  const Block a = block_of(factors_);
  const auto next_inverse = [this](std::size_t count) {
    const std::size_t first = panels_.empty() ? 0 : pivot_count(panels_);
    panels_.push_back({first, Matrix(factors_.ring(), count, count)});
    return block_of(panels_.back().inverse);
  };
  std::optional<Pivots> found;
  if (a.rows != 0) found = executor_of(context).try_elimination(a, next_inverse, context);
  if (!found) return factor(0, a.cols, context);
  pivot_columns_ = std::move(found->columns);
  row_order_ = std::move(found->row_order);
  pivot_determinant_ = std::move(found->determinant);
}

// Each update of a right half is a stage, at the column where that half starts.
void BlockLu::factor(std::size_t first_col, std::size_t cols, const Context& context) {
  Executor& executor = executor_of(context);
  const Context& uncut = executor.uncut(context);
  const Block a = block_of(factors_);
  const std::size_t top = pivots_before(first_col);
  if (top == a.rows || executor.has_reached(first_col + cols)) return;
  const std::size_t width = panel_width_;
  if (cols <= width) return factor_panel(first_col, cols, uncut);
  if (const std::size_t slab = slab_width(a.rows - top, first_col, cols, context); slab != 0) {
    return factor_by_slabs(first_col, cols, slab, uncut);
  }

  const std::size_t half = round_up(cols / 2, cols >= 32 * width ? 8 * width : width);
  const std::size_t middle = first_col + half;
  factor(first_col, half, context);
  const std::size_t later = pivots_before(middle);
  if (executor.begin_stage(middle)) {
    eliminate(panels_between(top, later), column_range(a.rows_from(top), middle, cols - half),
              context);
  }
  factor(middle, cols - half, context);
  if (!a.ring->is_field) update_free_columns(first_col, half, panels_between(later, rank()), uncut);
}

void BlockLu::report_elimination(std::size_t col, const Context& context) const {
  const double rest = 1 - static_cast<double>(col) / static_cast<double>(factors_.cols());
  report_progress(context, "elimination", 1 - rest * rest * rest);
}

void BlockLu::factor_panel(std::size_t first_col, std::size_t cols, const Context& context) {
  report_elimination(first_col, context);
  const Block panel = column_range(block_of(factors_).rows_from(rank()), first_col, cols);
  const std::vector<std::size_t> places = places_of_waiting_rows(rank());
  PanelPivots pivots = find_panel_pivots(panel, context, places);
  const std::size_t count = pivots.cols.size();
  pivot_determinant_ = panel.ring->multiply(pivot_determinant_, pivots.determinant);
  move_to_front(std::move(pivots.rows), places);
  if (first_col + cols == factors_.cols()) {
    swap_to_front(rank() + count, places_of_waiting_rows(rank() + count));
  }
  if (count == 0) return;

  copy(panel.row_range(0, count), block_of(pivots.reduced));
  if (count < cols) {
    // With the pivot columns left out, this eliminates the others and keeps L.
    for (std::size_t i = 0; i < count; ++i) pivots.reduced.set(i, pivots.cols[i], 0);
    const Matrix lower = select_columns(panel.rows_from(count), pivots.cols);
    subtract_product(panel.rows_from(count), block_of(lower), block_of(pivots.reduced), context);
  }
  panels_.push_back({rank(), std::move(pivots.inverse)});
  for (const std::size_t col : pivots.cols) pivot_columns_.push_back(first_col + col);
}

// The rows from `first` on wait for a pivot. They are searched in their first order, but those that
// give way to a pivot row are only swapped with it: else each panel would shift all dependent rows.
// These are their places, from `first`, in that order and up to the last one that has moved.
std::vector<std::size_t> BlockLu::places_of_waiting_rows(std::size_t first) const {
  std::size_t end = std::max(first, moved_rows_);
  while (end > first && row_order_[end - 1] == end - 1) --end;
  std::vector<std::size_t> places(end - first);
  std::iota(places.begin(), places.end(), 0);
  std::ranges::sort(places, {}, [&](std::size_t place) { return row_order_[first + place]; });
  return places;
}

// Brings the rows at these distinct places, counted from `first`, to the places 0, 1, 2, ...
void BlockLu::swap_to_front(std::size_t first, std::vector<std::size_t> places) {
  const Block a = block_of(factors_).rows_from(first);
  for (std::size_t k = 0; k < places.size(); ++k) {
    // A row that stood before k has been swapped away, perhaps several times.
    while (places[k] < k) places[k] = places[places[k]];
    if (places[k] == k) continue;
    swap_rows(a, k, places[k]);
    std::swap(row_order_[first + k], row_order_[first + places[k]]);
    moved_rows_ = std::max(moved_rows_, first + places[k] + 1);
  }
}

// `rows` ascend, and count in the order of the search.
void BlockLu::move_to_front(std::vector<std::size_t> rows, std::span<const std::size_t> places) {
  std::size_t passed_over = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    passed_over += rows[k] - k;
    if (rows[k] < places.size()) rows[k] = places[rows[k]];
  }
  swap_to_front(rank(), std::move(rows));
  if (passed_over % 2 != 0)
    pivot_determinant_ = block_of(factors_).ring->negate(pivot_determinant_);
}

// Over a field, the free columns are zero below their panel, and later pivots cannot change them.
void BlockLu::update_free_columns(std::size_t first_col, std::size_t cols, Panels later,
                                  const Context& context) {
  if (later.empty()) return;
  std::vector<std::size_t> free;
  auto pivot = std::lower_bound(pivot_columns_.begin(), pivot_columns_.end(), first_col);
  for (std::size_t col = first_col; col < first_col + cols; ++col) {
    if (*pivot == col) {
      ++pivot;
    } else {
      free.push_back(col);
    }
  }
  if (free.empty()) return;
  const Block rows = block_of(factors_).rows_from(later.front().first);
  Matrix columns = select_columns(rows, free);
  eliminate(later, block_of(columns), context);
  scatter_columns(rows, free, block_of(columns));
}

// In these three, X starts at the first pivot row of the panels.
void BlockLu::eliminate(Panels panels, const Block& x, const Context& context) const {
  if (panels.empty() || x.empty()) return;
  const std::size_t count = pivot_count(panels);
  const Block top = nonzero_columns(x.row_range(0, count));
  if (top.empty()) return;
  solve_triangle(top, panels.size(), context, [&](const Block& part, const Context& inner) {
    solve_lower(panels, part, inner);
  });
  subtract_pivot_product(column_range(x.rows_from(count), 0, top.cols),
                         panels.front().first + count, panels, top, context);
}

void BlockLu::solve_lower(Panels panels, const Block& x, const Context& context) const {
  if (panels.size() == 1) {
    const Matrix solved = product(block_of(panels[0].inverse), x, context);
    return copy(x, block_of(solved));
  }
  const Panels upper = panels.first((panels.size() + 1) / 2);
  eliminate(upper, x, context);
  eliminate(panels.subspan(upper.size()), x.rows_from(pivot_count(upper)), context);
}

void BlockLu::substitute(Panels panels, const Block& x, const Context& context) const {
  if (panels.size() <= 1) return;
  const Panels upper = panels.first((panels.size() + 1) / 2);
  const Panels lower = panels.subspan(upper.size());
  solve_triangle(x, panels.size(), context, [&](const Block& part, const Context& inner) {
    const Block top = part.row_range(0, pivot_count(upper));
    const Block bottom = part.rows_from(top.rows);
    substitute(lower, bottom, inner);
    subtract_pivot_product(top, upper.front().first, lower, bottom, inner);
    substitute(upper, top, inner);
  });
}

std::size_t BlockLu::pivot_count(Panels panels) {
  return panels.back().first + panels.back().inverse.rows() - panels.front().first;
}

// target -= (the panels' pivot columns, from `first_row` on) * X.
void BlockLu::subtract_pivot_product(const Block& target, std::size_t first_row, Panels panels,
                                     const ConstBlock& x, const Context& context) const {
  if (target.empty()) return;
  const ConstBlock rows = block_of(factors_).row_range(first_row, target.rows);
  const std::span cols = std::span(pivot_columns_).subspan(panels.front().first, x.rows);
  if (cols.back() - cols.front() == cols.size() - 1 &&
      cols.front() % rows.ring->column_alignment() == 0) {
    return subtract_product(target, column_range(rows, cols.front(), cols.size()), x, context);
  }
  const std::size_t unit = rows.ring->column_alignment();
  const std::size_t start = cols.front() / unit * unit;
  std::vector<std::size_t> relative;
  for (const std::size_t col : cols) relative.push_back(col - start);
  const ConstBlock window = column_range(rows, start, cols.back() + 1 - start);
  const std::size_t band = std::max(cols.size(), gathered_rows_);
  for (std::size_t first = 0; first < target.rows; first += band) {
    const std::size_t count = std::min(band, target.rows - first);
    const Matrix gathered = select_columns(window.row_range(first, count), relative);
    subtract_product(target.row_range(first, count), block_of(gathered), x, context);
  }
}

Integer BlockLu::determinant_factor() const {
  std::size_t transpositions = 0;
  for (std::size_t i = 0; i < rank(); ++i) transpositions += pivot_columns_[i] - i;
  return transpositions % 2 == 0 ? pivot_determinant_
                                 : block_of(factors_).ring->negate(pivot_determinant_);
}

void BlockLu::eliminate(const Block& x, const Context& context) const {
  solve_as_step("row operations", x, context,
                [this](const Block& y, const Context& inner) { eliminate(panels_, y, inner); });
}

void BlockLu::back_substitute(const Block& x, const Context& context) const {
  if (x.empty()) return;
  solve_as_step("back substitution", x, context,
                [this](const Block& y, const Context& inner) { substitute(panels_, y, inner); });
}

Matrix BlockLu::solved_free_columns(const Context& context) const {
  Matrix solved = select_columns(block_of(factors_).row_range(0, rank()), free_columns());
  back_substitute(block_of(solved), context);
  return solved;
}

Matrix BlockLu::schur_complement() const {
  return select_columns(block_of(factors_).rows_from(rank()), free_columns());
}

}  // namespace exalin::detail
