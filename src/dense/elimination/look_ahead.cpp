#include <algorithm>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "dense/elimination/block_lu.hpp"
#include "dense/elimination/tuning.hpp"

// The part of BlockLu for a few threads. The steps within a narrow slab of columns are too short to
// share. So one thread updates the next slab and factors it, while the others update the later
// ones. The factors are the same as those of the recursion.

namespace exalin::detail {

/// A slab whose entries are factored where they stand. Its pivot rows have yet to move up.
struct BlockLu::Slab {
  std::size_t first_col;
  std::vector<std::size_t> pivot_places;
  BlockLu lu;
};

std::size_t BlockLu::slab_width(std::size_t rows, std::size_t first_col, std::size_t cols,
                                const Context& context) const {
  const RingData& ring = *block_of(factors_).ring;
  // With longer entries, or several planes, even short steps are worth sharing.
  if (ring.layout > Layout::u8 || ring.degree > 1) return 0;
  const std::size_t unit = tuning::look_ahead_unit * panel_width_;
  const std::size_t least = tuning::look_ahead_slabs * unit;
  if (std::min(rows, cols) < least || cols > tuning::look_ahead_reach * least) return 0;
  // Nothing can be saved between slabs.
  const Executor& executor = executor_of(context);
  if (executor.has_reached(first_col + 1) || executor.is_too_long(rows, cols / 2, cols)) return 0;
  const unsigned threads = request_threads(context);
  return threads > 1 && threads <= tuning::look_ahead_threads ? (cols + least / 2) / least * unit
                                                              : 0;
}

BlockLu::Slab BlockLu::factor_slab(const Block& x, std::size_t first_col,
                                   const Context& context) const {
  std::vector<std::size_t> waiting = places_of_waiting_rows(rank());
  Matrix in_order(view_of(x));
  gather_rows(block_of(in_order), x, waiting);
  BlockLu lu(std::move(in_order), *this, without_progress(context));

  const std::size_t moved = std::max({waiting.size(), lu.moved_rows_, lu.rank()});
  while (waiting.size() < moved) waiting.push_back(waiting.size());
  std::vector<std::size_t> places(moved);
  for (std::size_t i = 0; i < moved; ++i) places[i] = waiting[lu.row_order_[i]];
  scatter_rows(x, places, block_of(lu.factors_));
  copy(x.rows_from(moved), block_of(lu.factors_).rows_from(moved));
  places.resize(lu.rank());
  return {first_col, std::move(places), std::move(lu)};
}

void BlockLu::take_pivots(Slab slab) {
  swap_to_front(rank(), std::move(slab.pivot_places));
  pivot_determinant_ =
      block_of(factors_).ring->multiply(pivot_determinant_, slab.lu.pivot_determinant_);
  for (Panel& panel : slab.lu.panels_) {
    panels_.push_back({rank() + panel.first, std::move(panel.inverse)});
  }
  for (const std::size_t col : slab.lu.pivot_columns_) {
    pivot_columns_.push_back(slab.first_col + col);
  }
}

void BlockLu::factor_by_slabs(std::size_t first_col, std::size_t cols, std::size_t width,
                              const Context& context) {
  const Block a = block_of(factors_);
  const std::size_t end = first_col + cols;
  const auto slab_at = [&](std::size_t top, std::size_t col) {
    return column_range(a.rows_from(top), col, std::min(width, end - col));
  };
  factor(first_col, width, context);
  for (std::size_t col = first_col + width; col < end; col += width) {
    report_elimination(col, context);
    const std::size_t top = pivots_before(col - width);
    const Panels latest = panels_between(top, rank());
    std::optional<Slab> next;
    parallel_for(context, (end - col + width - 1) / width, [&](std::size_t index) {
      eliminate(latest, slab_at(top, col + index * width), context);
      if (index == 0 && rank() < a.rows) next = factor_slab(slab_at(rank(), col), col, context);
    });
    if (next) take_pivots(std::move(*next));
  }
  if (end == a.cols) swap_to_front(rank(), places_of_waiting_rows(rank()));
  for (std::size_t col = first_col; !a.ring->is_field && col + width < end; col += width) {
    update_free_columns(col, width, panels_between(pivots_before(col + width), rank()), context);
  }
}

}  // namespace exalin::detail
