#pragma once
#include <cstddef>

// The choice among the methods for polynomials over Z and Q, and their batches of primes.

namespace exalin::detail::tuning {

/// Krylov vectors grow for a multiple of this many primes at once, within these bytes if they can.
inline std::size_t krylov_primes = 6;
inline double krylov_bytes = 8 << 20;

/// These multiply the estimated times of Berkowitz's method, and of Krylov sequences in words.
inline double berkowitz_weight = 1;
inline double word_krylov_weight = 1;
/// A minimal polynomial is proved by a rank if the factors that it lowers have at most this degree.
inline std::size_t nullity_proof_degree = 6;

/// Up to this degree, the minimal polynomial of few rows is a relation among their powers.
inline std::size_t related_powers = 5;

}  // namespace exalin::detail::tuning
