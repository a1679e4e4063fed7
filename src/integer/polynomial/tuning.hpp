#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Krylov vectors grow for a multiple of this many primes at once, within these bytes if they can.
inline constexpr std::size_t krylov_primes = 6;
inline constexpr double krylov_bytes = 8 << 20;

}  // namespace exalin::detail::tuning
