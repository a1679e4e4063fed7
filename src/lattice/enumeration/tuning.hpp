#pragma once
#include <cstddef>
#include <cstdint>

// The batches and rounds of the search for short vectors.

namespace exalin::detail::tuning {

/// A batch of the search tree holds between these many nodes: the most for which the batches of all
/// levels together have at most `tree_doubles` entries.
inline std::size_t smallest_tree_batch = 16;
inline std::size_t largest_tree_batch = 256;
inline std::size_t tree_doubles = 1 << 20;
/// Threads meet, to share work and hand over vectors, after writing this many entries of batches
/// or finding this many vectors.
inline std::int64_t tree_round_entries = 1 << 22;
inline std::size_t tree_round_vectors = 2048;
/// Up to this bound, each thread counts by norm in an array.
inline std::size_t largest_tallied_norm = 4096;

}  // namespace exalin::detail::tuning
