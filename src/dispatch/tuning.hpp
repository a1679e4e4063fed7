#pragma once

// When a matrix that is stored densely goes to the sparse methods.

namespace exalin::detail::tuning {

/// It has at least so many cells, and at most this share of them is filled.
inline double sparse_method_cells = 1 << 14;
inline double sparse_method_density = 0.125;
/// The dense elimination would take at least so many nanoseconds for each nonzero entry.
inline double dense_time_per_nonzero = 400;
/// The same for a product.
inline double dense_time_per_factor_entry = 100;

}  // namespace exalin::detail::tuning
