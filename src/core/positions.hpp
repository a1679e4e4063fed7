#pragma once
#include <cstddef>
#include <utility>
#include <vector>

// Lists of rows or columns.

namespace exalin::detail {

/// 0, 1, ..., count - 1.
[[nodiscard]] std::vector<std::size_t> all_positions(std::size_t count);
/// first, first + 1, ..., end - 1.
[[nodiscard]] std::vector<std::size_t> positions_between(std::size_t first, std::size_t end);
/// count - 1, ..., 1, 0.
[[nodiscard]] std::vector<std::size_t> positions_downwards(std::size_t count);

/// For a list that holds each number below its length.
template <class Position>
[[nodiscard]] bool is_odd_permutation(std::vector<Position> images) {
  bool is_odd = false;
  for (std::size_t i = 0; i < images.size(); ++i) {
    for (; images[i] != i; is_odd = !is_odd) std::swap(images[i], images[images[i]]);
  }
  return is_odd;
}

}  // namespace exalin::detail
