#pragma once
#include <exalin/divisors.hpp>

namespace exalin::detail {

/// With `largest`, all divisors but the last may be missing.
enum class WantedDivisors { all, largest };

/// Chooses among Euclid's algorithm and the dense method.
[[nodiscard]] ElementaryDivisors core_divisors(const IntegerMatrix& a, WantedDivisors wanted,
                                               const Context& context);

}  // namespace exalin::detail
