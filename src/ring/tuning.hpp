#pragma once
#include <cstddef>

// The choice between the two ways of Chinese remaindering.

namespace exalin::detail::tuning {

/// Up to this many primes are joined by one sum over words, and more by a tree of such sums.
inline std::size_t flat_remainder_primes = 144;

}  // namespace exalin::detail::tuning
