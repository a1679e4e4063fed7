#pragma once
#include <exalin/lll.hpp>

namespace exalin::detail {

/// The exact data of a size-reduced basis, from its Gram matrix.
[[nodiscard]] GramSchmidt exact_gram_schmidt(const IntegerMatrix& gram, const Context& context);

/// The primes that it works modulo are the largest below 2 to this power.
[[nodiscard]] std::size_t gram_schmidt_prime_bits(std::size_t rows);

}  // namespace exalin::detail
