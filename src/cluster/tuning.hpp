#pragma once
#include <cstddef>

#include "ring/ring_data.hpp"

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// The most columns in a panel of an elimination, and half the most in one of a product. Wider
/// panels leave more to Strassen's method, but take more memory.
[[nodiscard]] inline std::size_t widest_panel(const RingData& ring) {
  return ring.layout <= Layout::trits ? 8192 : 2048;
}
/// The memory that a panel of a product may always take, however small its operands.
inline constexpr double free_panel_bytes = 48e6;
/// A panel travels in messages of about this size, which the second cache holds.
inline constexpr double message_bytes = 256e3;
/// An elimination has at least this many panels for each column of the grid, as every process
/// factors each panel's pivot block.
inline constexpr std::size_t panels_per_grid_col = 4;
/// A sample has this many more rows than columns, so that it mostly has the panel's rank.
inline constexpr std::size_t spare_sample_rows = 64;

}  // namespace exalin::detail::tuning
