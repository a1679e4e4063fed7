#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Before a Smith elimination modulo a number of more bits than this, random generators cut the
/// columns down to the number of divisors above 1, and these to spare.
inline constexpr std::size_t unmixed_smith_bits = 62;
inline constexpr std::size_t spare_generators = 4;

}  // namespace exalin::detail::tuning
