#pragma once

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// From this many cells on, a matrix with at most this share of them filled is stored sparsely.
inline constexpr double sparse_storage_cells = 1 << 20;
inline constexpr double sparse_storage_density = 0.01;

}  // namespace exalin::detail::tuning
