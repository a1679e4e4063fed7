#pragma once
#include "kernel/generic/cutoffs.hpp"

// The cutoffs of AVX2 and its extensions.

namespace exalin::detail::avx2 {

inline constexpr generic::CommonCutoffs common_cutoffs{
    .small_rank_size = 160, .binary_wide_packed_rows = 52, .residue_size = 1024};
inline constexpr generic::TableCutoffs table_cutoffs{.binary_strassen_size = 8192,
                                                     .ternary_strassen_size = 6144};
inline constexpr generic::GfniCutoffs gfni_cutoffs{
    .packed_rows = 8, .packed_depth = 4, .strassen_size = 16384, .bilinear_size = 448};
inline constexpr generic::VnniCutoffs vnni_cutoffs{
    .strassen_size = 1536, .byte_bilinear_size = 224, .residue_size = 192};

}  // namespace exalin::detail::avx2
