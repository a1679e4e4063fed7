#include "normal_form/divisors/small_divisors.hpp"

#include <exalin/elimination.hpp>

#include "core/limits.hpp"
#include "integer/elimination/small_matrix.hpp"

namespace exalin::detail {

// The gcd of the adjugate is the product of all divisors but the last, so they show modulo it.
std::optional<std::vector<Integer>> divisors_in_words(const IntegerMatrix& a,
                                                      const Context& context) {
  poll(context);
  const std::optional<ScaledInverse> inverse = inverse_in_words(a);
  if (!inverse) return std::nullopt;
  const std::size_t n = a.rows();
  Integer product;
  for (std::size_t k = 0; k < n * n && product != 1; ++k) {
    product = gcd(product, inverse->numerators.at(k / n, (k / n + k) % n));
  }
  std::vector<Integer> divisors(n, 1);
  if (product != 1) {
    divisors = smith_diagonal(to_ring(a, Ring::integers_mod(product), context), context);
    for (Integer& divisor : divisors) divisor = gcd(divisor, product);
  }
  divisors.back() = abs(inverse->denominator) / product;
  return divisors;
}

}  // namespace exalin::detail
