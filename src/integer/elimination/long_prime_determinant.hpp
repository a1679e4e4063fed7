#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>

namespace exalin::detail {

/// The determinant, given a positive divisor and a bound on its length, from eliminations modulo
/// primes of a word. For some dozens of rows with long entries, whose residues take most of the
/// time.
[[nodiscard]] Integer determinant_by_long_primes(const IntegerMatrix& a, const Integer& divisor,
                                                 double bound_bits, const Context& context);

/// Its rough time for a quotient of so many bits.
[[nodiscard]] double long_prime_nanoseconds(std::size_t size, double entry_bits, double bits);

}  // namespace exalin::detail
