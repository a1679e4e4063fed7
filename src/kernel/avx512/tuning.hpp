#pragma once
#include "kernel/generic/cutoffs.hpp"

// The cutoffs of AVX-512 and its extensions.

namespace exalin::detail::avx512 {

inline constexpr generic::CommonCutoffs common_cutoffs{
    .small_rank_size = 160, .binary_wide_packed_rows = 52, .residue_size = 1024};
inline constexpr generic::GfniCutoffs gfni_cutoffs{
    .packed_rows = 8, .packed_depth = 4, .strassen_size = 16384, .bilinear_size = 448};
inline constexpr generic::VnniCutoffs vnni_cutoffs{
    .strassen_size = 1536, .byte_bilinear_size = 224, .residue_size = 192};
/// The `packed_rows` and `packed_depth` over GF(3), where B is packed into tables.
inline constexpr std::size_t ternary_shuffle_rows = 48;
inline constexpr std::size_t ternary_shuffle_depth = 14;

}  // namespace exalin::detail::avx512
