#include <exalin/memory_budget.hpp>
#include <exalin/polynomial.hpp>

#include <algorithm>
#include <bit>
#include <ostream>
#include <string_view>
#include <utility>

#include "core/limits.hpp"
#include "ring/integer_access.hpp"
#include "ring/polynomial_arithmetic.hpp"
#include "ring/ring_data.hpp"

namespace exalin {
namespace {

using detail::RingData;

void require_one_ring(const Polynomial& f, const Polynomial& g) {
  if (f.ring() == g.ring()) return;
  throw InvalidArgument(fmt::format("the polynomials are over different rings, {} and {}",
                                    f.ring().name(), g.ring().name()));
}

void require_unique_factors(const Ring& ring, std::string_view job) {
  if (ring.is_field() || !ring.is_finite()) return;
  throw InvalidArgument(
      fmt::format("{} of polynomials needs a field or ZZ, not {}", job, ring.name()));
}

detail::PolynomialDivision checked_division(const Polynomial& f, const Polynomial& g) {
  require_one_ring(f, g);
  if (g.is_zero()) throw InvalidArgument("division by the zero polynomial");
  const Integer& lead = g.coefficients().back();
  if (f.ring().is_finite() ? !f.ring().inverse(lead) : abs(lead) != 1) {
    throw InvalidArgument(fmt::format("the divisor's leading coefficient {} is no unit in {}", lead,
                                      f.ring().name()));
  }
  return detail::polynomial_division(f, g);
}

Polynomial sum_or_difference(const Polynomial& f, const Polynomial& g, bool is_sum) {
  require_one_ring(f, g);
  const RingData& ring = RingData::of(f.ring());
  std::vector<Integer> result = f.coefficients();
  result.resize(std::max(result.size(), g.coefficients().size()));
  for (std::size_t i = 0; i < g.coefficients().size(); ++i) {
    const Integer& other = g.coefficients()[i];
    if (f.ring().is_finite()) {
      result[i] = is_sum ? ring.add(result[i], other) : ring.subtract(result[i], other);
    } else {
      result[i] += is_sum ? other : -other;
    }
  }
  return {f.ring(), std::move(result)};
}

// An upper bound on the bits of a coefficient of a power of f.
double power_coefficient_bits(const Polynomial& f, std::uint64_t exponent) {
  if (f.ring().is_finite()) return static_cast<double>(f.ring().size().bit_length());
  Integer norm;
  for (const Integer& coefficient : f.coefficients()) norm += abs(coefficient);
  return norm <= 1 ? 1 : static_cast<double>(norm.bit_length()) * static_cast<double>(exponent);
}

}  // namespace

Polynomial::Polynomial(Ring ring, std::vector<Integer> coefficients)
    : ring_(std::move(ring)), coefficients_(std::move(coefficients)) {
  if (ring_.is_finite()) {
    for (const Integer& number : coefficients_) {
      detail::require_element(RingData::of(ring_), number);
    }
  } else if (ring_.is_field()) {
    throw InvalidArgument("a Polynomial is over GF(q), Z/n or ZZ, not QQ");
  }
  while (!coefficients_.empty() && coefficients_.back().is_zero()) coefficients_.pop_back();
}

std::string Polynomial::to_string() const {
  if (is_zero()) return "0";
  std::string text = coefficients_.back() < 0 ? "-" : "";
  for (std::size_t i = coefficients_.size(); i-- > 0;) {
    if (coefficients_[i].is_zero()) continue;
    if (i + 1 < coefficients_.size()) text += coefficients_[i] < 0 ? " - " : " + ";
    const Integer size = abs(coefficients_[i]);
    if (i == 0 || size != 1) text += size.to_string() + (i == 0 ? "" : "*");
    if (i > 0) text += i == 1 ? "x" : fmt::format("x^{}", i);
  }
  return text;
}

std::strong_ordering operator<=>(const Polynomial& f, const Polynomial& g) {
  require_one_ring(f, g);
  if (f.degree() != g.degree()) return f.degree() <=> g.degree();
  return std::lexicographical_compare_three_way(f.coefficients().rbegin(), f.coefficients().rend(),
                                                g.coefficients().rbegin(), g.coefficients().rend());
}

std::ostream& operator<<(std::ostream& out, const Polynomial& f) { return out << f.to_string(); }

Polynomial operator+(const Polynomial& f, const Polynomial& g) {
  return sum_or_difference(f, g, true);
}

Polynomial operator-(const Polynomial& f, const Polynomial& g) {
  return sum_or_difference(f, g, false);
}

Polynomial operator*(const Polynomial& f, const Polynomial& g) {
  require_one_ring(f, g);
  return detail::polynomial_product(f, g);
}

Polynomial operator/(const Polynomial& f, const Polynomial& g) {
  return checked_division(f, g).quotient;
}

Polynomial operator%(const Polynomial& f, const Polynomial& g) {
  return checked_division(f, g).remainder;
}

Polynomial power(const Polynomial& f, std::uint64_t exponent) {
  const double terms =
      static_cast<double>(std::max<std::ptrdiff_t>(f.degree(), 0)) * static_cast<double>(exponent);
  // FLINT keeps a word for each plane, and its products need several times their result.
  const double bytes_per_term =
      8 * (8 * static_cast<double>(f.ring().degree()) + power_coefficient_bits(f, exponent) / 8);
  detail::require_memory({}, (terms + 1) * bytes_per_term, "the power of a polynomial");
  Polynomial result(f.ring(), {1});
  for (int bit = 64 - std::countl_zero(exponent); bit-- > 0;) {
    result = result * result;
    if ((exponent >> bit & 1) != 0) result = result * f;
  }
  return result;
}

Integer evaluate(const Polynomial& f, const Integer& point) {
  const bool is_finite = f.ring().is_finite();
  const RingData& ring = RingData::of(f.ring());
  if (is_finite) detail::require_element(ring, point);
  Integer value;
  for (std::size_t i = f.coefficients().size(); i-- > 0;) {
    const Integer& coefficient = f.coefficients()[i];
    value = is_finite ? ring.add(ring.multiply(value, point), coefficient)
                      : value * point + coefficient;
  }
  return value;
}

Polynomial gcd(const Polynomial& f, const Polynomial& g) {
  require_one_ring(f, g);
  require_unique_factors(f.ring(), "the gcd");
  return detail::polynomial_gcd(f, g);
}

Polynomial lcm(const Polynomial& f, const Polynomial& g) {
  require_one_ring(f, g);
  require_unique_factors(f.ring(), "the lcm");
  Polynomial zero(f.ring(), {});
  if (f.is_zero() || g.is_zero()) return zero;
  const Polynomial multiple = detail::polynomial_division(f, gcd(f, g)).quotient * g;
  // The gcd with zero normalises the leading coefficient.
  return multiple.coefficients().back() == 1 ? multiple : gcd(multiple, zero);
}

std::vector<PolynomialFactor> factor(const Polynomial& f, const Context& context) {
  const MemoryBudget budget(context);
  require_unique_factors(f.ring(), "the factorisation");
  if (f.is_zero()) throw InvalidArgument("the zero polynomial has no factorisation");
  if (f.degree() == 0) return {};
  std::vector<PolynomialFactor> factors = detail::polynomial_factors(f, context);
  std::ranges::sort(factors, {}, &PolynomialFactor::polynomial);
  return factors;
}

}  // namespace exalin
