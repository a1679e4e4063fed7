#pragma once
#include <exalin/divisors.hpp>

namespace exalin::detail {

/// With `largest`, all divisors but the last may be missing.
enum class WantedDivisors { all, largest };

/// Finds the cores, and chooses for each between Euclid's algorithm and the dense method.
[[nodiscard]] ElementaryDivisors integer_divisors(const IntegerMatrix& a, WantedDivisors wanted,
                                                  const Context& context);

}  // namespace exalin::detail
