#pragma once
#include <exalin/context.hpp>
#include <exalin/integer.hpp>
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <optional>
#include <vector>

// Elementary divisors. A is an m x n integer matrix of any shape and of rank r, and d_1, ..., d_r
// are the positive entries of its Smith form, each dividing the next. Every answer is proved, and
// none depends on factoring a large number, or on the seed.
//
// Errors: what Context describes. A is never modified.

namespace exalin {

/// A run of equal divisors.
struct DivisorRun {
  Integer value;
  std::size_t count = 0;

  friend bool operator==(const DivisorRun&, const DivisorRun&) = default;
};

struct ElementaryDivisors {
  std::size_t rank = 0;
  std::vector<DivisorRun> divisors;  ///< Ascending, ones included. The counts add up to the rank.

  /// d_1, ..., d_r.
  [[nodiscard]] std::vector<Integer> to_list() const;
  friend bool operator==(const ElementaryDivisors&, const ElementaryDivisors&) = default;
};

/// All elementary divisors.
///
/// Cost: that of the determinant or of the inverse of an r x r submatrix, whichever is less, and
///       a `prime_part` for each prime that divides more than the last divisor.
[[nodiscard]] ElementaryDivisors elementary_divisors(const IntegerMatrix& a,
                                                     const Context& context = {});

/// The elementary divisors, each without the primes that do not divide `primes_of`. A caller who
/// knows a multiple of d_r, such as the determinant, gets the whole list from this function, and
/// saves the proof that no other prime occurs.
///
/// Errors: also InvalidArgument if `primes_of` is zero.
/// Cost:   a `prime_part` for each small prime of `primes_of`, and about one for the rest of it.
[[nodiscard]] ElementaryDivisors local_divisors(const IntegerMatrix& a, const Integer& primes_of,
                                                const Context& context = {});

/// What a caller believes about all divisors.
struct DivisorHints {
  std::optional<std::size_t> rank = std::nullopt;
  std::optional<Integer> determinant_multiple = std::nullopt;  ///< A multiple of d_1 ... d_r.
};

/// `elementary_divisors`, or nothing if a hint is wrong. Hints are checked, never trusted.
///
/// Errors: also InvalidArgument if the multiple is zero.
[[nodiscard]] std::optional<ElementaryDivisors> elementary_divisors_with_hints(
    const IntegerMatrix& a, const DivisorHints& hints, const Context& context = {});

/// d_r, or 1 if r = 0. For an invertible A it is the least common denominator of the inverse.
[[nodiscard]] Integer largest_divisor(const IntegerMatrix& a, const Context& context = {});

/// The least common denominator of the first `rows` rows of the inverse of A, or nothing if A is
/// singular. It divides d_r, and a few rows often give d_r itself.
///
/// Errors: also InvalidArgument unless A is square, with at least that many rows.
/// Cost:   that of solving a system with `rows` right sides.
[[nodiscard]] std::optional<Integer> inverse_denominator(const IntegerMatrix& a, std::size_t rows,
                                                         const Context& context = {});

/// The powers of one prime p in the divisors.
struct PrimePart {
  std::size_t rank = 0;  ///< Over Q.
  /// How many divisors are divisible by p, p^2, ..., without a closing zero. So the length is the
  /// exponent of p in d_r. The divisors 2 and 12 give {2, 1} for p = 2.
  std::vector<std::size_t> counts;

  friend bool operator==(const PrimePart&, const PrimePart&) = default;
};

/// By elimination modulo a power of p, which is raised only where the divisors need it.
///
/// Errors: also InvalidArgument if `prime` is not prime.
/// Cost:   about one elimination modulo a number of 16 bits, if the powers of p in most divisors
///         are no longer than that; and the proof of the rank, if it is not full.
[[nodiscard]] PrimePart prime_part(const IntegerMatrix& a, const Integer& prime,
                                   const Context& context = {});

/// What a caller believes about a p-part.
struct PrimePartHints {
  std::optional<std::size_t> rank = std::nullopt;
  /// At least the exponent of p in d_r. All work is then done modulo p^(max_exponent + 1) or less,
  /// as in the method of Havas and Sterling.
  std::optional<std::size_t> max_exponent = std::nullopt;
};

/// `prime_part`, or nothing if a hint is wrong. Hints are checked, never trusted.
[[nodiscard]] std::optional<PrimePart> prime_part_with_hints(const IntegerMatrix& a,
                                                             const Integer& prime,
                                                             const PrimePartHints& hints,
                                                             const Context& context = {});

/// The rank of a matrix modulo every prime that divides `factor`.
struct ModularRank {
  Integer factor;
  std::size_t rank = 0;

  friend bool operator==(const ModularRank&, const ModularRank&) = default;
};

/// The ranks of A modulo the primes of a number that need not be factorable. The factors are
/// coprime, their product is `modulus`, and the ranks ascend strictly. So there is a single entry
/// exactly if all primes give the same rank.
///
/// Errors: also InvalidArgument if the modulus is below 2.
/// Cost:   about one elimination modulo `modulus`.
[[nodiscard]] std::vector<ModularRank> rank_modulo(const IntegerMatrix& a, const Integer& modulus,
                                                   const Context& context = {});

/// The factors of n that trial division, roots, and `rho_steps` or more steps of Pollard's rho
/// method on each composite reveal. Steps beyond a few thousand go to elliptic curves instead.
/// The factors ascend in size, the first has the sign of n, and their product is n. A composite
/// one has no prime factor below 2^16. For 0, 1 and -1 the list is {n}.
[[nodiscard]] std::vector<Integer> cheap_factors(const Integer& n, std::size_t rho_steps = 2000,
                                                 const Context& context = {});

}  // namespace exalin
