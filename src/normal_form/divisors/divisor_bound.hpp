#pragma once
#include <exalin/elimination.hpp>
#include <exalin/integer_matrix.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/step.hpp"

namespace exalin::detail {

/// What a few solutions prove about the elementary divisors of A, before any prime is looked at.
struct DivisorBound {
  void transfer(Archive& archive) { archive(known, slack, guess, product, is_largest); }

  /// For each d_i, a divisor of it. These are a chain too.
  std::vector<Integer> known;
  /// A multiple of each d_i / known[i].
  Integer slack;
  /// Likely to be a multiple of d_r at the primes of `slack`, but for a small factor.
  Integer guess;
  /// d_1 ... d_r, or 0 if that is not known.
  Integer product;
  /// Whether `slack` is d_r itself.
  bool is_largest = false;
};

/// What a caller knows about A, which may be what is left of a larger matrix.
struct CoreFacts {
  /// A bound on the binary logarithm of every minor.
  double minor_bits = HUGE_VAL;
  /// The divisors are wanted without the primes of this number.
  Integer ignored = 1;
  /// It divides every minor whose size is the rank.
  Integer minor_divisor = 1;
  /// What `first_profile` gives.
  std::optional<RankProfile> profile = std::nullopt;
};

/// That modulo the first prime that `bound_divisors` tries.
[[nodiscard]] RankProfile first_profile(const IntegerMatrix& a, const Context& context);

/// For at least as many rows as columns.
[[nodiscard]] DivisorBound bound_divisors(const IntegerMatrix& a, const Context& context,
                                          const CoreFacts& facts = {});

/// The divisors, by elimination modulo powers of the primes of the slack.
[[nodiscard]] std::vector<Integer> divisors_within(const IntegerMatrix& a, DivisorBound bound,
                                                   const Context& context);

}  // namespace exalin::detail
