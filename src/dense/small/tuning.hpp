#pragma once
#include <cstddef>

// The sizes up to which elimination over a finite field does without blocks.

namespace exalin::detail::tuning {

/// Up to this size, the inverse is found without blocks too.
inline constexpr std::size_t tiny_inverse_capacity = 6;
inline std::size_t tiny_inverse_size = tiny_inverse_capacity;
/// Up to this size, so are rank and determinant over GF(2).
inline constexpr std::size_t small_binary_capacity = 512;
inline std::size_t small_binary_size = small_binary_capacity;

}  // namespace exalin::detail::tuning
