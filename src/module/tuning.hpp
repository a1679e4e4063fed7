#pragma once
#include <cstddef>

// The batch sizes of spinning and of the characteristic polynomial.

namespace exalin::detail::tuning {

/// A spin that has found fewer vectors than `narrow_spin` for `spin_patience` rounds in a row turns
/// to the powers of one matrix.
inline std::size_t narrow_spin = 16;
inline std::size_t spin_patience = 8;
/// The most images that a spin cleans at once, and the fewest while it has that many.
inline std::size_t largest_spin_batch = 1024;
inline std::size_t smallest_spin_batch = 32;
/// Each round of the characteristic polynomial divides the number of chains by this.
inline std::size_t chain_reduction = 8;
/// From this size on, it goes by the blocks of a triangular form.
inline std::size_t triangular_search_size = 128;
/// It looks for r pivots among r + pivot_slack columns first.
inline std::size_t pivot_slack = 16;

}  // namespace exalin::detail::tuning
