#include <algorithm>
#include <atomic>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "sparse/elimination/vector_lanes.hpp"
#include "sparse/storage/archiving.hpp"

namespace exalin::detail::sparse {

SchurOperator::SchurOperator(const Peeled<Integer>& a, const Context& context) : program_(a) {
  require_memory(context, a.matrix.bytes() + program_.bytes(), "applying the Schur complement");
  // Further threads may take a quarter of the memory.
  const double further = (allowed_memory(context) - a.matrix.bytes()) / 4 / program_.bytes();
  most_passes_ = 1 + static_cast<std::size_t>(std::min(further, thread_count(context) - 1.0));
  if (context.checkpoint != nullptr) key_ = digest_of("Schur complement", a);
}

double SchurOperator::panel_nanoseconds(std::size_t panels) const {
  constexpr double term_nanoseconds = 4;
  const std::size_t terms = program_.code.size() + program_.inputs + program_.outputs;
  return key_ ? term_nanoseconds * static_cast<double>(terms) * static_cast<double>(panels) : 0;
}

SchurOperator::PanelProgress SchurOperator::panel_progress(Step& step,
                                                           const Context& context) const {
  return {step, program_.lanes(), pinned_lanes_over(program_.ring, context)};
}

void SchurOperator::for_each_panel(std::size_t count, std::size_t lanes, std::string_view phase,
                                   const std::function<void(Pass&, std::size_t, std::size_t)>& task,
                                   const Context& context, PanelProgress* progress) {
  const std::size_t panels = (count + lanes - 1) / lanes;
  while (passes_.size() < std::min(panels, most_passes_)) {
    passes_.push_back(std::make_unique<Pass>(program_));
  }
  for (std::size_t done = progress != nullptr ? progress->done : 0; done < panels;) {
    report_progress(context, phase, static_cast<double>(done) / static_cast<double>(panels));
    std::atomic<std::size_t> next = done;
    done = std::min(panels, done + 32 * passes_.size());
    parallel_for(context, std::min(panels, passes_.size()), [&](std::size_t thread) {
      for (std::size_t panel = 0; (panel = next++) < done;) {
        task(*passes_[thread], panel * lanes, std::min(lanes, count - panel * lanes));
      }
    });
    if (progress == nullptr) continue;
    progress->done = done;
    progress->is_complete = done == panels;
    progress->step.reach();
  }
}

void SchurOperator::apply(const Block& target,
                          const std::function<void(Pass&, std::size_t, std::size_t)>& inputs,
                          const Context& context, PanelProgress* progress) {
  const auto task = [&](Pass& pass, std::size_t first, std::size_t count) {
    pass.start();
    inputs(pass, first, count);
    pass.solve(context);
    const Block columns = column_range(target, first, count);
    const auto store_row = [&](std::size_t row, const std::byte* value) {
      copy(columns.row(row), pass.row_of(value, count));
    };
    pass.visit_residuals(store_row, context);
  };
  for_each_panel(target.cols, program_.lanes(), "the Schur complement", task, context, progress);
}

void SchurOperator::multiply(const Block& target, const ConstBlock& x, const Context& context) {
  set_zero(target);
  const auto inputs = [&](Pass& pass, std::size_t first, std::size_t count) {
    const ConstBlock columns = column_range(x, first, count);
    for (std::size_t i = 0; i < x.rows; ++i)
      copy(pass.row_of(pass.input(i), count), columns.row(i));
  };
  apply(target, inputs, context);
}

Matrix SchurOperator::columns(std::span<const Index> list, const Context& context) {
  const double dense_bytes = packed_bytes(RingData::of(program_.ring), rows(), list.size());
  require_memory(context, program_.bytes() + 2 * dense_bytes, "the dense Schur complement");
  Matrix result(program_.ring, rows(), list.size());
  Step step(context, nanoseconds(list.size()), "columns", key_, Indices(list.begin(), list.end()));
  if (step.recall(result)) return result;
  PanelProgress progress = panel_progress(step, context);
  step.resume(result, progress);
  const auto inputs = [&](Pass& pass, std::size_t first, std::size_t count) {
    for (std::size_t j = 0; j < count; ++j) {
      set(pass.row_of(pass.input(list[first + j]), count), 0, j, 1);
    }
  };
  apply(block_of(result), inputs, context, &progress);
  step.finish(result);
  return result;
}

}  // namespace exalin::detail::sparse
