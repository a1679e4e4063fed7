#include <algorithm>

#include "core/pinned.hpp"
#include "core/step.hpp"
#include "dense/elimination/block_lu.hpp"
#include "dense/product/freivalds.hpp"
#include "dense/product/product.hpp"
#include "dense/product/resumable_executor.hpp"
#include "dense/storage/archiving.hpp"

// The part of BlockLu for checkpoints. A loaded state overwrites the input, so the probes for its
// check are taken before, and a wrong result cannot be made afresh.

namespace exalin::detail {

void BlockLu::transfer(Archive& archive) {
  archive(factors_, pivot_columns_, row_order_, pivot_determinant_);
  if (archive.is_loading()) moved_rows_ = row_order_.size();
  const std::size_t count = archive.number(panels_.size());
  if (archive.is_loading()) panels_.assign(count, {0, Matrix(factors_.ring(), 0, 0)});
  for (const Panel& panel : panels_) archive(panel.first, panel.inverse);
}

void BlockLu::factor_as_step(const Context& context) {
  const RingData& ring = *block_of(factors_).ring;
  const std::size_t rows = factors_.rows();
  const std::size_t cols = factors_.cols();
  const double nanoseconds =
      product_nanoseconds(ring, rows, std::min(rows, cols), cols, context) / 3;
  Step step(context, nanoseconds, "elimination", factors_);
  if (!step.is_active()) return factor_whole(context);
  step_key_ = step.key();
  panel_width_ = pinned_for(ring.layout, "panel", panel_width_, context);
  gathered_rows_ = pinned(context, "gathered rows", gathered_rows_);
  if (step.recall(*this)) return;

  std::optional<Matrix> image;
  if (step.has_saved_state()) {
    image = product(block_of(factors_), block_of(probe_columns(ring, cols, context)), context);
  }
  ResumableExecutor pieces(step, ring, nanoseconds, context);
  step.resume(*this, pieces, pieces.stage());
  factor(0, cols, pieces.context());
  if (image && !explains(probe_columns(ring, cols, context), *image, context)) step.refuse_state();
  step.finish(*this);
}

bool BlockLu::explains(Matrix probes, const Matrix& image, const Context& context) const {
  Matrix difference = select_rows(block_of(image), row_order_);
  eliminate(panels_, block_of(difference), context);
  const auto subtract_rows_of_u = [&](std::size_t first, std::size_t count) {
    subtract_product(block_of(difference).row_range(first, count),
                     block_of(factors_).row_range(first, count), block_of(probes), context);
  };
  for (const Panel& panel : panels_) {
    subtract_rows_of_u(panel.first, panel.inverse.rows());
    // Further down, these columns hold L in place of the zeros of U.
    for (const std::size_t col :
         std::span(pivot_columns_).subspan(panel.first, panel.inverse.rows())) {
      set_zero(block_of(probes).row(col));
    }
  }
  subtract_rows_of_u(rank(), factors_.rows() - rank());
  return difference.is_zero();
}

void BlockLu::solve_as_step(const char* name, const Block& x, const Context& context,
                            const std::function<void(const Block&, const Context&)>& solve) const {
  if (!step_key_) return solve(x, context);
  const double nanoseconds = product_nanoseconds(*x.ring, x.rows, rank() / 2, x.cols, context);
  Step step(context, nanoseconds, name, *step_key_, x);
  if (!step.is_active()) return solve(x, context);
  if (step.recall(x)) return;

  const auto probed = [&] {
    return product(x, block_of(probe_columns(*x.ring, x.cols, context)), context);
  };
  std::optional<Matrix> image;
  if (step.has_saved_state()) image = probed();
  ResumableExecutor pieces(step, *x.ring, nanoseconds, context);
  step.hold(*step_key_, *this);
  step.resume(x, pieces);
  solve(x, pieces.context());
  if (image) {
    solve(block_of(*image), context);
    if (*image != probed()) step.refuse_state();
  }
  step.finish(x);
}

}  // namespace exalin::detail
