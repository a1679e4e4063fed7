#pragma once
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace exalin::detail {

/// A submatrix, and where it belongs.
struct PlacedBlock {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> cols;
  RationalMatrix matrix;
};

/// The matrix with these blocks, which do not overlap, and zeros elsewhere.
[[nodiscard]] RationalMatrix assembled(std::size_t rows, std::size_t cols,
                                       std::vector<PlacedBlock> blocks, const Context& context);

/// names[positions[0]], names[positions[1]], ...
[[nodiscard]] std::vector<std::size_t> renamed(std::span<const std::size_t> positions,
                                               std::span<const std::size_t> names);

}  // namespace exalin::detail
