#pragma once
#include <bit>
#include <cstddef>
#include <cstdint>

#include "dense/storage/block.hpp"

namespace exalin::detail {

/// Bit j tells whether the entry in column first + j is nonzero. `first` is a multiple of 64.
[[nodiscard]] std::uint64_t nonzero_mask(const ConstBlock& a, std::size_t row, std::size_t first);

/// Calls visit(col) for the nonzero entries of a row, from the left.
template <class Visit>
void for_each_nonzero(const ConstBlock& a, std::size_t row, const Visit& visit) {
  for (std::size_t first = 0; first < a.cols; first += 64) {
    for (std::uint64_t rest = nonzero_mask(a, row, first); rest != 0; rest &= rest - 1) {
      visit(first + static_cast<std::size_t>(std::countr_zero(rest)));
    }
  }
}

}  // namespace exalin::detail
