#pragma once
#include <cstddef>

// The choice among the methods for elementary divisors.

namespace exalin::detail::tuning {

/// Up to this size and these bits, one Smith diagonal beats one elimination for each prime.
inline std::size_t unsplit_smith_size = 48;
inline std::size_t unsplit_smith_bits = 192;
/// What Euclid's algorithm leaves takes the place of the matrix if it has this share of the size.
inline double euclid_rest_share = 0.6;
/// From this many rows for each column on, the first rows alone are tried for a bound. It is
/// above 1.
inline std::size_t sampled_rows_per_column = 4;
/// Costs, in eliminations modulo a small prime: of the powers of one prime in all divisors, of an
/// elimination modulo a long number, and of a solution with long fractions.
inline std::size_t eliminations_per_prime = 2;
inline std::size_t modulus_bits_per_elimination = 3;
inline std::size_t solution_bits_per_elimination = 500;
/// Elimination modulo a prime power takes a content of up to this many bits in its stride.
inline std::size_t local_content_bits = 6;
/// Elimination modulo an unfactored number of more bits is slower than finding all divisors.
inline std::size_t longest_local_modulus = 512;

}  // namespace exalin::detail::tuning
