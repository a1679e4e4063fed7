#pragma once
#include <exalin/divisors.hpp>

#include <optional>
#include <vector>

#include "sparse/elimination/peeling.hpp"

// The determinant and the elementary divisors of a matrix over Z.

namespace exalin::detail::sparse {

/// Of a square matrix.
[[nodiscard]] Integer integer_determinant(Rows<Integer> a, const Context& context);

/// Each without the primes that do not divide `primes_of`; so 0 keeps all.
[[nodiscard]] ElementaryDivisors divisors_of(Rows<Integer> a, const Integer& primes_of,
                                             const Context& context);

/// The same by elimination modulo powers of a positive `primes_of`, for an A of this rank.
[[nodiscard]] std::vector<Integer> local_divisors_of(const Rows<Integer>& a, std::size_t rank,
                                                     const Integer& primes_of,
                                                     const Context& context);

/// gcd(d_i, modulus) for the first `count` places of the Smith diagonal, which has zeros too.
[[nodiscard]] std::vector<Integer> diagonal_modulo(const Rows<Integer>& a, std::size_t count,
                                                   const Integer& modulus, const Context& context);

}  // namespace exalin::detail::sparse
