#pragma once
#include <cstddef>

// The task size of the passes over a matrix, and the choice of a method for the Kronecker product.

namespace exalin::detail::tuning {

/// The bytes of a matrix that one task copies, adds or transposes.
inline std::size_t task_bytes = std::size_t{1} << 20;
/// Below this width of B, the Kronecker product works on whole rows of A instead of blocks.
inline std::size_t kronecker_narrow_width = 8;
/// Up to so many entries of B, unless they are sliced, its multiples come from one product.
inline std::size_t kronecker_flat_entries = 1024;

}  // namespace exalin::detail::tuning
