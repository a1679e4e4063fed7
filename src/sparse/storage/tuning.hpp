#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Long loops poll, and check their memory, after about this many entries.
inline constexpr std::size_t sparse_poll_entries = 1 << 14;
/// The fewest sparse rows that are worth a thread.
inline constexpr std::size_t sparse_task_rows = 512;
/// A matrix with at most so many cells, or at least this share of them filled, goes to the dense
/// code as it is.
inline constexpr double small_dense_cells = 1024;
inline constexpr double dense_density = 0.25;
// In nanoseconds, for the choice between sparse and dense vectors.
inline constexpr double sparse_product_time = 8;  ///< One product in a sparse row.
inline constexpr double lane_term_time = 2;       ///< One term, for a full set of lanes.
inline constexpr double lane_setup_time = 40;     ///< Preparing one term for the lanes.

}  // namespace exalin::detail::tuning
