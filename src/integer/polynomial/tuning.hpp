#pragma once
#include <cstddef>

// The batches of primes for Krylov sequences.

namespace exalin::detail::tuning {

/// Krylov vectors grow for a multiple of this many primes at once, within these bytes if they can.
inline std::size_t krylov_primes = 6;
inline double krylov_bytes = 8 << 20;

}  // namespace exalin::detail::tuning
