#pragma once
#include <cstddef>

// When the Smith form works on fewer generators. That may affect which transforms are found, but
// not the form.

namespace exalin::detail::tuning {

/// Before a Smith elimination modulo a number of more bits than this, random generators cut the
/// columns down to the number of divisors above 1, and these to spare.
inline std::size_t unmixed_smith_bits = 62;
inline std::size_t spare_generators = 4;

/// From entries of this length on, the columns are arranged modulo small primes first.
inline std::size_t preconditioned_bits = 200;

/// The tries with a modulus that is shorter than the largest divisor by this factor.
inline std::size_t conditioning_rounds = 3;

}  // namespace exalin::detail::tuning
