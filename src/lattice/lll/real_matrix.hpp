#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/archive.hpp"
#include "kernel/lll_kernels.hpp"

namespace exalin::detail {

[[nodiscard]] constexpr std::size_t padded_for_reals(std::size_t size) {
  return (size + real_alignment - 1) / real_alignment * real_alignment;
}

/// A matrix of doubles in the layout of the LLL kernels. It starts as zero.
class RealMatrix {
 public:
  // An odd number of cache lines in a row spreads a column over the whole cache.
  RealMatrix(std::size_t rows, std::size_t cols)
      : rows_(rows),
        stride_(padded_for_reals(cols) | real_alignment),
        storage_(rows * stride_ + real_alignment) {
    const auto address = reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(double);
    data_ = storage_.data() + (padded_for_reals(address) - address);
  }
  RealMatrix(RealMatrix&&) = default;
  RealMatrix& operator=(RealMatrix&&) = default;

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] double* operator[](std::size_t row) { return data_ + row * stride_; }
  [[nodiscard]] const double* operator[](std::size_t row) const { return data_ + row * stride_; }
  /// The entries from a position on, to write and to read.
  [[nodiscard]] RealRows<double> target(std::size_t row = 0, std::size_t col = 0) {
    return {(*this)[row] + col, stride_};
  }
  [[nodiscard]] RealRows<const double> source(std::size_t row = 0, std::size_t col = 0) const {
    return {(*this)[row] + col, stride_};
  }

  void set_identity() {
    std::fill(storage_.begin(), storage_.end(), 0.0);
    for (std::size_t i = 0; i < rows_; ++i) (*this)[i][i] = 1;
  }

  /// It is loaded into one of the same shape.
  void transfer(Archive& archive) { archive.bytes(data_, rows_ * stride_ * sizeof(double)); }

 private:
  std::size_t rows_;
  std::size_t stride_;
  std::vector<double> storage_;
  double* data_;
};

inline void copy_reals(RealRows<double> target, RealRows<const double> source, std::size_t rows,
                       std::size_t cols) {
  for (std::size_t i = 0; i < rows; ++i) {
    std::copy_n(source.data + i * source.stride, cols, target.data + i * target.stride);
  }
}

}  // namespace exalin::detail
