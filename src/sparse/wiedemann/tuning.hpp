#pragma once
#include <cstddef>

// The block sizes of Wiedemann's method.

namespace exalin::detail::tuning {

/// The block of Wiedemann's method, in general and modulo 2 and 3. Multiples of 64.
inline std::size_t wiedemann_block = 64;
inline std::size_t wiedemann_sliced_block = 128;

}  // namespace exalin::detail::tuning
