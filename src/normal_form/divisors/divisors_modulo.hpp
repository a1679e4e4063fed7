#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <vector>

#include "ring/factor.hpp"

namespace exalin::detail {

/// gcd(d_i, M) for the first `count` elementary divisors of A, where count is at most the rank.
///
/// The time follows the size of these gcds, not that of M. For the unfactored rest of M that needs
/// `guess`, a number that is about as large as d_count at the primes of that rest. It affects
/// nothing but the time.
[[nodiscard]] std::vector<Integer> divisors_modulo(const IntegerMatrix& a, std::size_t count,
                                                   const PartialFactorization& modulus,
                                                   const Integer& guess, const Context& context);

}  // namespace exalin::detail
