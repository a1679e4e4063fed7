#pragma once
#include <cstddef>
#include <functional>
#include <limits>

#include "integer/local/local_elimination.hpp"

namespace exalin::detail {

inline constexpr std::size_t any_exponent = std::numeric_limits<std::size_t>::max();

/// When the search for the exponents of p in the divisors may end.
struct ExponentGoal {
  /// Once the first so many divisors are found. At most the rank, unless `prove_rank` is set.
  std::size_t divisors;
  /// Once all exponents below this are found.
  std::size_t exponent_end = any_exponent;
  /// Called at most once, when low precision has not found enough; it replaces `divisors`.
  std::function<std::size_t()> prove_rank = nullptr;
};

/// The exponents of a prime in the first few elementary divisors of A, as far as the goal asks.
[[nodiscard]] ExponentCounts count_exponents(const IntegerMatrix& a, const Integer& prime,
                                             ExponentGoal goal, const Context& context);

/// A rough time for the eliminations of A modulo a small number.
[[nodiscard]] double elimination_nanoseconds(const IntegerMatrix& a);

/// The number of divisors that are counted.
[[nodiscard]] std::size_t total(const ExponentCounts& counts);

}  // namespace exalin::detail
