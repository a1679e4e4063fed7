#pragma once
#include <cstddef>

// The choice among the methods for determinants, ranks and polynomials over Z.

namespace exalin::detail::tuning {

/// Up to this size, matrices with short entries are multiplied and eliminated in words.
inline constexpr std::size_t word_matrix_capacity = 16;
inline std::size_t word_matrix_size = word_matrix_capacity;
/// Up to this size, a rank profile of short entries is found by fraction-free elimination.
inline std::size_t fraction_free_profile_size = 6;

/// Up to these sizes, expansion by minors gives a determinant of long entries, and an adjugate.
inline constexpr std::size_t cofactor_capacity = 6;
inline std::size_t cofactor_determinant_size = cofactor_capacity;
inline std::size_t cofactor_adjugate_size = 4;
/// Multiplies the estimated time of fraction-free elimination.
inline double fraction_free_weight = 1;
/// For longer entries only, primes of a word are considered, and that method if a divisor is known.
inline std::size_t long_entry_bits = 128;
/// The least work of one of its tasks.
inline double fraction_free_task_nanoseconds = 100e3;
/// Lifting takes this long on the smallest matrix.
inline double lifting_setup_nanoseconds = 12e3;

/// Longer entries are reduced modulo many primes in a tree. At least 62.
inline std::size_t unreduced_bits = 12000;

/// The share of a job's time that may go into the search for scaled rows and columns.
inline double scaling_search_share = 0.15;
/// Before a solution that takes longer, short ones are looked for, at first with so many bits.
/// Without lifting, that search is ten times as quick.
inline double short_search_nanoseconds = 3e6;
inline std::size_t short_solution_bits = 64;
/// From this size on, a rank is first proved by relations that show modulo one prime.
inline std::size_t plain_relation_size = 64;
/// So many right sides are tried first.
inline std::size_t short_solution_probes = 4;

/// The share of the time of lifting that elimination by contents may take beforehand.
inline double content_elimination_share = 0.7;
/// Multiplies the estimated time of a determinant from the inverse.
inline double inverse_weight = 1;

}  // namespace exalin::detail::tuning
