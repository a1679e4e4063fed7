#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Up to this many primes are joined by one sum over words, and more by a tree of such sums.
inline constexpr std::size_t flat_remainder_primes = 144;

}  // namespace exalin::detail::tuning
