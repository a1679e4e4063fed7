#include <exalin/integer_polynomial.hpp>
#include <exalin/matrix_polynomial.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <atomic>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/polynomial/krylov.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/product/digits.hpp"
#include "integer/storage/entries.hpp"

namespace exalin {

using namespace detail;

namespace {

using Coefficients = std::vector<Integer>;

Polynomial characteristic_modulo(const IntegerMatrix& a, std::uint64_t prime,
                                 const Context& context) {
  const Context quiet = without_progress(context);
  return characteristic_polynomial(to_ring(a, prime_field(prime), quiet), quiet);
}

Coefficients minimal_modulo(const IntegerMatrix& a, std::uint64_t prime, const Context& context) {
  const Context quiet = without_progress(context);
  return minimal_polynomial(to_ring(a, prime_field(prime), quiet), quiet).coefficients();
}

// A lower bound for the degree of the minimal polynomial, and nearly always that degree.
std::size_t likely_degree(const IntegerMatrix& a, const Context& context) {
  return minimal_modulo(a, elimination_prime(0, context), context).size() - 1;
}

// A is cyclic if its minimal polynomial has full degree. That only chooses the method.
Polynomial remaindered_characteristic(const IntegerMatrix& a, bool is_cyclic,
                                      const Context& context) {
  const double bits = characteristic_bound_bits(a, context) + 2;
  std::optional<KrylovPolynomials> krylov;
  if (is_cyclic && a.bit_length() <= single_digit_bits) krylov.emplace(a, context);
  require_memory(context,
                 stored_bytes(a) + 4 * integer_matrix_bytes(a.rows() + 1, 1, bits) +
                     (krylov ? thread_count(context) * krylov->batch_bytes() : 0),
                 "the characteristic polynomial");
  const auto residues = [&](std::span<const std::uint64_t> primes) {
    ResidueLists found =
        krylov ? krylov->modulo(primes, without_progress(context)) : ResidueLists(primes.size());
    for (std::size_t i = 0; i < primes.size(); ++i) {
      if (!found[i]) found[i] = characteristic_modulo(a, primes[i], context).coefficients();
    }
    return found;
  };
  return {Ring::integers(), remainder_in_batches(bits, krylov ? krylov->batch_size() : 1, residues,
                                                 "characteristic polynomial", context)};
}

// With N = power_bound(A), no root exceeds N. So the minimal polynomial, if it has degree d, has
// a sum of |f_i| N^i of at most (2N)^d. Conversely, take any f within that bound that agrees with
// the minimal polynomials modulo primes of a greater product. Then f(A) is too small to be a
// nonzero multiple of that product.
Polynomial minimal_from_degree(const IntegerMatrix& a, std::size_t least_degree,
                               const Context& context) {
  const Integer norm = power_bound(a, context);
  for (std::size_t degree = least_degree; degree < a.rows();) {
    const auto bits = static_cast<double>(degree * (norm.bit_length() + 1));
    require_memory(context, stored_bytes(a) + 4 * integer_matrix_bytes(degree + 1, 1, bits),
                   "the minimal polynomial");
    const Integer bound = power(2 * norm, degree);
    std::atomic<std::size_t> higher_degree = 0;
    const auto residues = [&](std::uint64_t prime) -> std::optional<Coefficients> {
      if (higher_degree != 0) return Coefficients(degree + 1);  // The round is void.
      Coefficients found = minimal_modulo(a, prime, context);
      if (found.size() <= degree) return std::nullopt;
      if (found.size() > degree + 1) higher_degree = found.size() - 1;
      found.resize(degree + 1);
      return found;
    };
    Coefficients f = remainder_until(static_cast<double>(bound.bit_length() + 1), residues,
                                     "minimal polynomial", context);
    Integer size;
    for (std::size_t i = f.size(); i-- > 0;) size = size * norm + abs(f[i]);
    if (higher_degree == 0 && size <= bound) return {Ring::integers(), std::move(f)};
    degree = std::max<std::size_t>(degree + 1, higher_degree);
  }
  return remaindered_characteristic(a, true, context);
}

// Both polynomials have the same irreducible factors. Modulo a prime, each of them divides the
// characteristic polynomial at least as often as over Z, and exactly as often if the degrees add
// up.
Polynomial characteristic_from_minimal(const IntegerMatrix& a, const Polynomial& minimal,
                                       const Context& context) {
  const std::vector<PolynomialFactor> factors = factor(minimal, context);
  for (std::size_t attempt = 0;; ++attempt) {
    const Polynomial image = characteristic_modulo(a, elimination_prime(attempt, context), context);
    Polynomial product(Ring::integers(), {1});
    for (const PolynomialFactor& each : factors) {
      poll(context);
      Coefficients residues = each.polynomial.coefficients();
      for (Integer& coefficient : residues) coefficient = image.ring().from_integer(coefficient);
      const Polynomial divisor(image.ring(), std::move(residues));
      std::size_t exponent = 0;
      for (Polynomial rest = image; (rest % divisor).is_zero(); rest = rest / divisor) ++exponent;
      product = product * power(each.polynomial, exponent);
      if (product.degree() > image.degree()) break;
    }
    if (product.degree() == image.degree()) return product;
  }
}

// The polynomial of A, from that of dA.
RationalPolynomial of_rational_matrix(const RationalMatrix& a,
                                      Polynomial (*of_integers)(const IntegerMatrix&,
                                                                const Context&),
                                      const Context& context) {
  const Integer d = a.denominator();
  const Polynomial f = of_integers(numerators_over(a, std::vector(a.rows(), d), context), context);
  std::vector<Rational> coefficients(f.coefficients().size());
  Integer divisor = 1;
  for (std::size_t i = coefficients.size(); i-- > 0; divisor *= d) {
    poll(context);
    coefficients[i] = Rational(f.coefficients()[i], divisor);
  }
  return {std::move(coefficients)};
}

}  // namespace

Polynomial characteristic_polynomial(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "the characteristic polynomial");
  if (a.rows() == 0) return {Ring::integers(), {1}};
  poll(context);
  if (auto f = characteristic_in_words(a)) return {Ring::integers(), std::move(*f)};
  // A minimal polynomial costs a few times as much for each prime, and has to be factored.
  const std::size_t degree = likely_degree(a, context);
  const auto bits = static_cast<double>(degree * (power_bound(a, context).bit_length() + 1));
  if (4 * bits + 100 < characteristic_bound_bits(a, context)) {
    return characteristic_from_minimal(a, minimal_from_degree(a, degree, context), context);
  }
  return remaindered_characteristic(a, degree == a.rows(), context);
}

Polynomial minimal_polynomial(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "the minimal polynomial");
  return minimal_from_degree(a, likely_degree(a, context), context);
}

RationalPolynomial characteristic_polynomial(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return of_rational_matrix(a, characteristic_polynomial, context);
}

RationalPolynomial minimal_polynomial(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return of_rational_matrix(a, minimal_polynomial, context);
}

std::vector<RationalPolynomialFactor> factor(const RationalPolynomial& f, const Context& context) {
  const MemoryBudget budget(context);
  const RationalMatrix row(std::vector<std::vector<Rational>>{f.coefficients});
  std::vector<RationalPolynomialFactor> factors;
  for (const auto& [primitive, exponent] :
       factor(Polynomial(Ring::integers(), row.row_numerators().row(0)), context)) {
    std::vector<Rational> monic;
    for (const Integer& coefficient : primitive.coefficients()) {
      monic.emplace_back(coefficient, primitive.coefficients().back());
    }
    factors.push_back({{std::move(monic)}, exponent});
  }
  std::ranges::sort(factors, [](const auto& left, const auto& right) {
    const std::vector<Rational>& g = left.polynomial.coefficients;
    const std::vector<Rational>& h = right.polynomial.coefficients;
    if (g.size() != h.size()) return g.size() < h.size();
    return std::lexicographical_compare(g.rbegin(), g.rend(), h.rbegin(), h.rend());
  });
  return factors;
}

}  // namespace exalin
