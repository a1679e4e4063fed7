#pragma once
#include <exalin/detail/buffer.hpp>

#include <cstddef>
#include <cstdint>

#include "kernel/integer_kernels.hpp"

// The left factors and the sums of a product with a ResidentFactor.

namespace exalin::detail {

/// Rows of numbers, zero at first, each padded to a multiple of `digit_row_alignment`.
template <class T>
class PaddedRows {
 public:
  PaddedRows() = default;
  PaddedRows(std::size_t rows, std::size_t cols)
      : stride_((cols + digit_row_alignment - 1) / digit_row_alignment * digit_row_alignment),
        buffer_(rows * stride_ * sizeof(T)) {}

  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] T* row(std::size_t index) const {
    return reinterpret_cast<T*>(buffer_.data()) + index * stride_;
  }

 private:
  std::size_t stride_ = 0;
  Buffer buffer_;
};

using DigitRows = PaddedRows<std::int16_t>;
using SumRows = PaddedRows<double>;

}  // namespace exalin::detail
