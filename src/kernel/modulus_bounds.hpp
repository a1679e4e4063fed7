#pragma once
#include <cstddef>

// The moduli up to which the sums in the packed products are exact without splitting a factor.
// Those who may choose their moduli take them from just below.

namespace exalin::detail {

/// Up to this modulus, 256 products of centred residues sum to less than 2^31. Above it, one
/// factor is split into bytes.
inline constexpr std::size_t largest_unsplit_modulus = 5792;
/// Up to this modulus, a double holds the sum of 120 products of centred residues. Above it, one
/// factor is split.
inline constexpr std::size_t largest_whole_modulus = std::size_t{1} << 24;

}  // namespace exalin::detail
