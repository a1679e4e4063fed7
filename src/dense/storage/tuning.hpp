#pragma once
#include <cstddef>

// The task size of the passes over a matrix, the choice of a method for the Kronecker product, and
// the search for independent blocks.

namespace exalin::detail::tuning {

/// The bytes of a matrix that one task copies, adds or transposes.
inline std::size_t task_bytes = std::size_t{1} << 20;
/// Below this width of B, the Kronecker product works on whole rows of A instead of blocks.
inline std::size_t kronecker_narrow_width = 8;
/// Up to so many entries of B, unless they are sliced, its multiples come from one product.
inline std::size_t kronecker_flat_entries = 1024;

/// Independent blocks are sought in a matrix of this size whose elimination takes this long, until
/// one has this share of the columns. Each costs some nanoseconds of its own.
inline std::size_t parted_size = 64;
inline double parted_nanoseconds = 2e5;
inline double largest_part_share = 0.7;
inline double part_nanoseconds = 3000;

}  // namespace exalin::detail::tuning
