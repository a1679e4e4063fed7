#pragma once
#include "kernel/generic/cutoffs.hpp"

// The cutoffs of NEON. They are those of the portable kernels, and have not been measured on ARM.

namespace exalin::detail::neon {

inline constexpr generic::CommonCutoffs common_cutoffs{
    .small_rank_size = 128, .binary_wide_packed_rows = 52, .residue_size = 192};
inline constexpr generic::TableCutoffs table_cutoffs{.binary_strassen_size = 8192,
                                                     .ternary_strassen_size = 6144};

}  // namespace exalin::detail::neon
