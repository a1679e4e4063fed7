#pragma once
#include <cstddef>

// How elimination over Z chooses its pivots, and when it turns dense. They may affect which basis
// is found where none is canonical.

namespace exalin::detail::tuning {

/// A round of pivots is not worth its Schur complement with less than this share of the columns.
inline double least_pivot_share = 0.125;
/// Pivots other than 1 and -1 are taken if they leave at most this share of the columns that those
/// leave, and that is more than `small_core_columns`.
inline double any_pivot_core_share = 0.6;
inline std::size_t small_core_columns = 24;
/// Pivots that add no entries come first, if they have this share of the columns, and the others
/// leave at least so many columns for each pivot.
inline double local_pivot_share = 0.2;
inline double wide_core_share = 0.08;
/// An entry of a dense core costs twice as much with this many bits as with none.
inline double core_digit_bits = 24;
/// A Schur complement with such pivots is sparse if it takes at most so many products for each
/// entry of the matrix.
inline double cheap_complement_products = 24;

/// Lines that depend on the others modulo a prime are left in a core, up to this many.
inline std::size_t spare_core_lines = 32;
/// Congruences are solved by a sparse Howell form if their modulus has at most this many bits.
inline std::size_t howell_modulus_bits = 62;

/// The dense code is told of a bound on the minors of a core if it is this share of Hadamard's.
inline double useful_bound_share = 0.9;
/// Independent blocks with this share of all entries get a bound of their own.
inline double large_block_share = 1.0 / 64;
/// An entry of a sparse matrix costs a determinant modulo a prime as much as so many of a core.
inline double residue_entry_cost = 300;

/// Pivots whose primes have at most this many bits in all are not compared with a minor.
inline std::size_t unfiltered_prime_bits = 16;
/// Nanoseconds for each entry, in a sparse elimination modulo a prime power.
inline double local_entry_time = 300;
/// Elimination modulo a prime power starts with a modulus of up to this many bits.
inline std::size_t first_local_bits = 8;
/// With more dependent rows and columns than this, local divisors come from exact elimination.
inline std::size_t local_rank_deficit = 256;

/// Where unit pivots are scarce, Euclid's algorithm in the given order of the columns is tried
/// first, with so many multiply-adds for each entry.
inline std::size_t ordered_euclid_work = 1500;
/// Euclid's algorithm stops making pivots once the cost of the core is this multiple of its least.
inline double euclid_cost_growth = 1.25;
/// The last so many pivot columns of a Hermite form, where the long pivots are, stay in its core.
inline std::size_t hermite_kept_columns = 16;

}  // namespace exalin::detail::tuning
