#pragma once
#include <cstddef>

#include "ring/ring_data.hpp"

// The sizes of the panels and messages that processes exchange.

namespace exalin::detail::tuning {

/// The most columns in a panel of an elimination, and half the most in one of a product. Wider
/// panels leave more to Strassen's method, but take more memory.
inline std::size_t widest_plain_panel = 2048;
inline std::size_t widest_sliced_panel = 8192;
[[nodiscard]] inline std::size_t widest_panel(const RingData& ring) {
  return ring.layout <= Layout::trits ? widest_sliced_panel : widest_plain_panel;
}
/// The memory that a panel of a product may always take, however small its operands.
inline double free_panel_bytes = 48e6;
/// A panel travels in messages of about this size, which the second cache holds.
inline double message_bytes = 256e3;
/// An elimination has at least this many panels for each column of the grid, as every process
/// factors each panel's pivot block.
inline std::size_t panels_per_grid_col = 4;
/// A sample has this many more rows than columns, so that it mostly has the panel's rank.
inline std::size_t spare_sample_rows = 64;

}  // namespace exalin::detail::tuning
