#pragma once
#include <array>
#include <cstddef>
#include <cstdint>

#include "ring/ring_data.hpp"

// The sizes at which the kernels of all instruction sets pay. Where one has a value of its own,
// that is in the tuning.hpp of its folder, and reaches the callers through the table of kernels.

namespace exalin::detail::tuning {

struct LayoutTuning {
  /// Roughly the nanoseconds of one multiply-add in a large product, to size tasks by.
  double nanoseconds;
  /// A product with fewer rows, or a shorter inner dimension, adds rows directly.
  std::size_t packed_rows;
  std::size_t packed_depth;
  /// Strassen-Winograd halves a product whose three dimensions are all at least this.
  std::size_t strassen;
  /// Over GF(p^d), a product with a smaller dimension takes d^2 products over GF(p) in one go.
  std::size_t bilinear;
  /// The width at which elimination stops halving.
  std::size_t panel;
};
inline std::array<LayoutTuning, 7> by_layout{{
    {0.0002, 32, 16, 4096, 192, 64},  // bits
    {0.0006, 24, 6, 4096, 192, 64},   // trits
    {0.01, 4, 2, 768, 128, 16},       // u8
    {0.02, 4, 2, 768, 48, 16},        // u16
    {0.06, 8, 3, 1024, 8, 16},        // u32
    {0.12, 4, 8, 768, 8, 16},         // u64
    {0.25, 12, 12, SIZE_MAX, 4, 8},   // words, the time for each word
}};
inline const LayoutTuning& of(Layout layout) { return by_layout[static_cast<int>(layout)]; }
/// From this many rows and columns on, an instruction set that has both multiplies over GF(2) by
/// tables, not by shuffles.
inline std::size_t binary_table_size = 1024;
/// Over GF(3), up to this many columns past a multiple of the tables' width go by counting bits.
inline constexpr std::size_t ternary_dot_capacity = 10;
inline std::size_t ternary_dot_cols = ternary_dot_capacity;
/// From this many columns on, a product needs a kernel's `wide_packed_rows` to be packed.
inline std::size_t wide_cols = 512;
/// Within a block, a row is size-reduced in full once a coefficient exceeds this, which is above 1.
inline double lll_lazy_mu = 1.25;

}  // namespace exalin::detail::tuning
