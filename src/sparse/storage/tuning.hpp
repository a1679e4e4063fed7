#pragma once
#include <cstddef>

// The task sizes of sparse loops, and the costs that choose between sparse and dense work.

namespace exalin::detail::tuning {

/// Long loops poll, and check their memory, after about this many entries: a power of two.
inline std::size_t sparse_poll_entries = 1 << 14;
[[nodiscard]] inline bool is_time_to_poll(std::size_t entries) {
  return (entries & (sparse_poll_entries - 1)) == 0;
}
/// The fewest sparse rows that are worth a thread.
inline std::size_t sparse_task_rows = 512;
/// A matrix with at most so many cells, or at least this share of them filled, goes to the dense
/// code as it is.
inline double small_dense_cells = 1024;
inline double dense_density = 0.25;
// In nanoseconds, for the choice between sparse and dense vectors.
inline double sparse_product_time = 8;  ///< One product in a sparse row.
inline double lane_term_time = 2;       ///< One term, for a full set of lanes.
inline double lane_setup_time = 40;     ///< Preparing one term for the lanes.

// In nanoseconds, for the choice between sparse and dense methods. A dense elimination takes its
// products and these two, all times the factor.
inline double dense_pivot_time = 400;
inline double dense_byte_time = 1;
inline double dense_time_factor = 1;
/// A byte of a dense row that is added to another, for short entries.
inline double row_byte_time = 0.1;
/// No sparse elimination takes less than this for a nonzero entry.
inline double least_sparse_time = 100;
/// Sparse input turns dense only if that form takes at most this share of the memory.
inline double dense_memory_share = 1.0 / 16;

}  // namespace exalin::detail::tuning
