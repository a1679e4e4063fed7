#pragma once
#include <exalin/detail/buffer.hpp>

#include <cstddef>
#include <cstdint>

#include "backend/requests.hpp"

namespace exalin::detail {

/// A right factor in the order in which the kernel reads it.
class PackedFactor final : public ResidentFactor {
 public:
  PackedFactor(std::size_t rows, std::size_t cols, int largest);

  void set_row(std::size_t row, const std::int16_t* digits) override;
  /// Few rows are shared among threads by columns.
  void add_product(double* sums, std::size_t stride, const LeftFactor& left,
                   const Context& context) const override;

 private:
  std::size_t cols_;
  std::size_t steps_;
  std::size_t panels_ = 0;
  int largest_;
  Buffer buffer_;
};

}  // namespace exalin::detail
