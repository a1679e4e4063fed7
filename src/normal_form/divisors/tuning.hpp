#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Up to this size and these bits, one Smith diagonal beats one elimination for each prime.
inline constexpr std::size_t unsplit_smith_size = 48;
inline constexpr std::size_t unsplit_smith_bits = 192;
/// A bit of the entries of an inverse costs as much as this many bits of a determinant.
inline constexpr std::size_t inverse_cost_in_determinants = 10;
/// Elimination modulo an unfactored number of more bits is slower than finding all divisors.
inline constexpr std::size_t longest_local_modulus = 512;

}  // namespace exalin::detail::tuning
