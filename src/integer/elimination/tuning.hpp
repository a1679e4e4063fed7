#pragma once
#include <cstddef>

// The choice among the methods for determinants, ranks and polynomials over Z.

namespace exalin::detail::tuning {

/// Up to this size, matrices with short entries are multiplied and eliminated in words.
inline constexpr std::size_t word_matrix_capacity = 16;
inline std::size_t word_matrix_size = word_matrix_capacity;
/// Up to this size, a determinant is found by fraction-free elimination.
inline std::size_t fraction_free_size = 12;
/// The same for a rank profile.
inline std::size_t fraction_free_profile_size = 6;
/// A product of digits, with its share of reading the result, in eliminations modulo a prime.
inline double eliminations_per_product = 2;

}  // namespace exalin::detail::tuning
