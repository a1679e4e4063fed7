#pragma once
#include <cstddef>
#include <span>
#include <vector>

#include "dense/storage/block.hpp"

namespace exalin::detail {

/// The r unit pivots of a narrow block A, taken from its first rows that have any.
struct PanelPivots {
  std::vector<std::size_t> rows;  ///< Ascending.
  std::vector<std::size_t> cols;  ///< Ascending.
  Matrix inverse;                 ///< Of A[rows, cols].
  Matrix reduced;                 ///< inverse * A[rows, all columns].
  Integer determinant;            ///< Of A[rows, cols].
};

/// Usually reads no more rows than A has columns. If it must search on, it does so by products.
/// The first rows of A are those of `stored` at the positions `first_rows`, which permute them.
[[nodiscard]] PanelPivots find_panel_pivots(const ConstBlock& stored, const Context& context,
                                            std::span<const std::size_t> first_rows = {});

}  // namespace exalin::detail
