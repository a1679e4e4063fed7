#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// The least number of vectors that one call of LLL size-reduces.
inline constexpr std::size_t size_reduced_rows = 32;

}  // namespace exalin::detail::tuning
