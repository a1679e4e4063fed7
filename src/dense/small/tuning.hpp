#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Up to this size, the inverse is found without blocks too.
inline constexpr std::size_t tiny_inverse_size = 6;
/// Up to this size, so are rank and determinant over GF(2).
inline constexpr std::size_t small_binary_size = 512;

}  // namespace exalin::detail::tuning
