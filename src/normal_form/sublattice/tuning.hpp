#pragma once
#include <cstddef>

// The sizes that choose among the methods for lattices.

namespace exalin::detail::tuning {

/// The least number of vectors that one call of LLL size-reduces.
inline std::size_t size_reduced_rows = 32;

/// Up to this many vectors are tested for membership by solving, if the generators are independent.
/// As many again are for each so many of those.
inline std::size_t solved_members = 4;
inline std::size_t generators_per_members = 100;

}  // namespace exalin::detail::tuning
