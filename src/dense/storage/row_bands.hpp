#pragma once
#include "core/parallel.hpp"
#include "dense/storage/block.hpp"
#include "dense/storage/tuning.hpp"

namespace exalin::detail {

/// Runs task(first, count) on bands of the rows of `a`, on several threads if it is large.
template <class Task>
void for_row_bands(const ConstBlock& a, const Context& context, const Task& task) {
  if (!a.empty()) parallel_ranges(context, a.rows, 1 + tuning::task_bytes / a.row_stride, task);
}

}  // namespace exalin::detail
