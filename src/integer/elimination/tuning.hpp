#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Up to this size, matrices with short entries are multiplied and eliminated in words.
inline constexpr std::size_t word_matrix_size = 16;
/// Up to this size, a determinant is found by fraction-free elimination.
inline constexpr std::size_t fraction_free_size = 12;
/// The same for a rank profile.
inline constexpr std::size_t fraction_free_profile_size = 6;
/// A product of digits, with its share of reading the result, in eliminations modulo a prime.
inline constexpr double eliminations_per_product = 2;

}  // namespace exalin::detail::tuning
