#pragma once
#include <exalin/context.hpp>
#include <exalin/detail/buffer.hpp>

#include <cstddef>
#include <cstdint>

#include "kernel/integer_kernels.hpp"

// Exact products of matrices of 16-bit digits, on which the product over Z and lifting rest.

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

/// Rows of digits of size at most `largest`. One more digit can be read after each row.
struct LeftFactor {
  const std::int16_t* digits;
  std::size_t stride;
  std::size_t rows;
  int largest;
};

/// A right factor in the order in which the kernel reads it.
class RightFactor {
 public:
  RightFactor() = default;
  /// Zero at first. Its digits will be at most `largest` < 2^15 in size.
  RightFactor(std::size_t rows, std::size_t cols, int largest);

  /// Different rows may be set at the same time.
  void set_row(std::size_t row, const std::int16_t* digits);

  /// sums += left * this, which the caller keeps below 2^50 in size. Rows of sums are padded as in
  /// SumRows. Few rows are shared among threads by columns.
  void add_product(double* sums, std::size_t stride, const LeftFactor& left,
                   const Context& context) const;

 private:
  std::size_t cols_ = 0;
  std::size_t steps_ = 0;
  std::size_t panels_ = 0;
  int largest_ = 0;
  Buffer buffer_;
};

}  // namespace exalin::detail
