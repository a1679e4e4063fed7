#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// The bytes of a matrix that one task copies, adds or transposes.
inline constexpr std::size_t task_bytes = std::size_t{1} << 20;
/// Below this width of B, the Kronecker product works on whole rows of A instead of blocks.
inline constexpr std::size_t kronecker_narrow_width = 8;
/// Up to so many entries of B, unless they are sliced, its multiples come from one product.
inline constexpr std::size_t kronecker_flat_entries = 1024;

}  // namespace exalin::detail::tuning
