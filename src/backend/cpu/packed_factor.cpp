#include "backend/cpu/packed_factor.hpp"

#include <algorithm>
#include <limits>

#include "backend/cpu/tuning.hpp"
#include "core/parallel.hpp"
#include "kernel/integer_kernels.hpp"

namespace exalin::detail {

PackedFactor::PackedFactor(std::size_t rows, std::size_t cols, int largest)
    : cols_(cols), steps_((rows + 1) / 2), largest_(largest) {
  const std::size_t width = integer_kernels().panel_cols;
  panels_ = (cols + width - 1) / width;
  buffer_ = Buffer(panels_ * steps_ * 2 * width * sizeof(std::int16_t));
}

void PackedFactor::set_row(std::size_t row, const std::int16_t* digits) {
  const std::size_t width = integer_kernels().panel_cols;
  auto* target = reinterpret_cast<std::int16_t*>(buffer_.data()) + row / 2 * 2 * width + row % 2;
  for (std::size_t first = 0; first < cols_; first += width) {
    std::int16_t* panel = target + first * steps_ * 2;
    const std::size_t count = std::min(width, cols_ - first);
    for (std::size_t j = 0; j < count; ++j) panel[2 * j] = digits[first + j];
  }
}

void PackedFactor::add_product(double* sums, std::size_t stride, const LeftFactor& left,
                               const Context& context) const {
  if (steps_ == 0 || panels_ == 0) return;
  const IntegerKernels& kernel = integer_kernels();
  const auto burst = static_cast<std::size_t>(std::numeric_limits<std::int32_t>::max() /
                                              std::max(1, 2 * left.largest * largest_));
  const std::size_t panel_size = steps_ * 2 * kernel.panel_cols;
  const std::size_t threads = thread_count(context);
  const std::size_t grain =
      std::max((panels_ + threads - 1) / threads, tuning::digit_task_size / panel_size);
  parallel_ranges(context, panels_, grain, [&](std::size_t first, std::size_t count) {
    const auto* right = reinterpret_cast<const std::int16_t*>(buffer_.data()) + first * panel_size;
    kernel.add_product({sums + first * kernel.panel_cols, stride, left.digits, left.stride,
                        left.rows, right, count, steps_, burst});
  });
}

}  // namespace exalin::detail
