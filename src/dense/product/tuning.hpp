#pragma once
#include <cstddef>

// How a product over a finite ring is cut for threads, polls and caches, and when a prepared
// matrix pays. The cutoffs between its methods come with the kernels.

namespace exalin::detail::tuning {

/// Less work than this is not worth a second thread.
inline double parallel_nanoseconds = 40e3;
/// The most work between two polls.
inline double poll_nanoseconds = 60e6;
/// The bytes of a band of rows that several passes find in the first cache.
inline std::size_t band_bytes = std::size_t{16} << 10;
/// The temporary memory that a product may always take, however small its operands.
inline std::size_t workspace_bytes = std::size_t{20} << 20;
/// The most bytes for the multiples of B in a product over GF(p^d), unless half of C is more.
inline std::size_t expansion_bytes = std::size_t{1} << 19;
/// The rows of A that are multiplied by those multiples at one time.
inline std::size_t expansion_rows = 2048;
/// A prepared matrix of the default level has at most so many combinations for a group of rows,
/// and takes at most so many bytes. Beyond that, the cache misses outweigh the additions saved.
inline std::size_t prepared_combinations = 256;
inline double prepared_bytes = 20 << 20;
/// From this many rows on, the plain product beats a prepared matrix.
inline std::size_t prepared_rows = 32;

}  // namespace exalin::detail::tuning
