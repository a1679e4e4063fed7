#pragma once
#include <array>
#include <cstddef>
#include <cstdint>

#include "ring/ring_data.hpp"

// The cutoffs of this folder. The truth of no answer depends on them.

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
inline constexpr std::array<LayoutTuning, 7> by_layout{{
    {0.0002, 32, 16, 4096, 192, 64},  // bits
    {0.0006, 24, 6, 4096, 192, 64},   // trits
    {0.01, 4, 2, 768, 128, 16},       // u8
    {0.02, 4, 2, 768, 48, 16},        // u16
    {0.06, 8, 3, 1024, 8, 16},        // u32
    {0.12, 4, 8, 768, 8, 16},         // u64
    {0.25, 12, 12, SIZE_MAX, 4, 8},   // words, the time for each word
}};
constexpr const LayoutTuning& of(Layout layout) { return by_layout[static_cast<int>(layout)]; }
/// Up to this size, rank and determinant modulo a prime below 256 are found without blocks.
inline constexpr std::size_t small_size = 128;
/// The same with AVX2 and AVX-512.
inline constexpr std::size_t small_wide_size = 160;
/// From this many rows and columns on, AVX2 and NEON multiply over GF(2) by tables, not by
/// shuffles.
inline constexpr std::size_t binary_table_size = 1024;
/// Over GF(3), up to this many columns past a multiple of the tables' width go by counting bits.
inline constexpr std::size_t ternary_dot_cols = 10;
/// The `packed_rows` and `packed_depth` of AVX-512 over GF(3), which packs B into tables.
inline constexpr std::size_t ternary_shuffle_rows = 48;
inline constexpr std::size_t ternary_shuffle_depth = 14;
/// Over GF(2) without GFNI, rows of at least this length are added directly until there are this
/// many.
inline constexpr std::size_t wide_cols = 512;
inline constexpr std::size_t binary_wide_packed_rows = 52;
/// The `packed_rows` and `packed_depth` of GFNI, which packs little.
inline constexpr std::size_t binary_gfni_rows = 8;
inline constexpr std::size_t binary_gfni_depth = 4;
/// Tables need many rows to repay them, so Strassen-Winograd starts later.
inline constexpr std::size_t binary_table_strassen = 8192;
inline constexpr std::size_t ternary_table_strassen = 6144;
/// GFNI and VNNI multiply so fast that the sums of Strassen-Winograd repay later.
inline constexpr std::size_t binary_gfni_strassen = 16384;
inline constexpr std::size_t vnni_strassen = 1536;
/// For the same reason, so do the sums of planes over GF(p^d).
inline constexpr std::size_t binary_gfni_bilinear = 448;
inline constexpr std::size_t vnni_bilinear = 224;
/// Up to this modulus, sums of byte products are kept in 16 bits where there is no VNNI.
inline constexpr std::size_t largest_byte_modulus = 104;
/// Up to this modulus, 256 products of centred residues sum to less than 2^31. Above it, one
/// factor is split into bytes.
inline constexpr std::size_t largest_unsplit_modulus = 5792;
/// Up to this modulus, a double holds the sum of 120 products of centred residues. Above it, one
/// factor is split.
inline constexpr std::size_t largest_whole_modulus = std::size_t{1} << 24;
/// From this size on, a product of 8-byte entries is faster through residues than on doubles.
inline constexpr std::size_t residue_size = 1024;
/// The same where 16-bit products have four times the rate of doubles, as with VNNI or without FMA.
inline constexpr std::size_t quick_residue_size = 192;
/// Within a block, a row is size-reduced in full once a coefficient exceeds this, which is above 1.
inline constexpr double lll_lazy_mu = 1.25;

}  // namespace exalin::detail::tuning
