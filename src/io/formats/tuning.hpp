#pragma once

// When a reader that has the choice stores a matrix sparsely.

namespace exalin::detail::tuning {

/// From this many cells on, a matrix with at most this share of them filled is stored sparsely.
inline double sparse_storage_cells = 1 << 20;
inline double sparse_storage_density = 0.01;

}  // namespace exalin::detail::tuning
