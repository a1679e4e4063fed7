#include <exalin/cyclotomic.hpp>
#include <exalin/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <ostream>

#include "ring/cyclotomic_field.hpp"
#include "ring/modulus.hpp"

// The normal form is that of Breuer, "Integral bases for subfields of cyclotomic fields". Q(E(n))
// is the tensor product of the fields Q(E(q)) for the prime powers q in n, so each prime is
// treated on its own.

namespace exalin {
namespace {

using Sum = std::map<std::uint64_t, Rational>;  // Coefficients by exponent; none is zero.

struct PrimePower {
  std::uint64_t prime;
  std::uint64_t power;
};

std::vector<PrimePower> prime_powers(std::uint64_t n) {
  std::vector<PrimePower> result;
  for (std::uint64_t p = 2; n > 1; ++p) {
    if (p * p > n) p = n;
    std::uint64_t power = 1;
    for (; n % p == 0; n /= p) power *= p;
    if (power > 1) result.push_back({p, power});
  }
  return result;
}

void require_order(std::uint64_t order) {
  if (order == 0) throw InvalidArgument("a root of unity needs a positive order");
  if (order > Cyclotomic::max_order) {
    throw LimitExceeded(fmt::format("roots of unity of order {} are needed, but the limit is {}",
                                    order, Cyclotomic::max_order));
  }
}

std::uint64_t residue(std::int64_t value, std::uint64_t modulus) {
  const auto n = static_cast<std::int64_t>(modulus);
  return static_cast<std::uint64_t>((value % n + n) % n);
}

void add_term(Sum& sum, std::uint64_t exponent, const Rational& coefficient) {
  if ((sum[exponent] += coefficient).is_zero()) sum.erase(exponent);
}

std::vector<Cyclotomic::Term> to_terms(Sum sum) {
  std::vector<Cyclotomic::Term> terms;
  for (auto& term : sum) terms.push_back({term.first, std::move(term.second)});
  return terms;
}

// The p roots E(n)^(e + jn/p) add up to zero, and the basis leaves one of them out: the one whose
// factor in Q(E(q)) has an exponent near 0, or in the upper half for p = 2.
void rewrite_on_basis(Sum& sum, std::uint64_t n, PrimePower factor) {
  const auto [p, q] = factor;
  const std::uint64_t cofactor_inverse = detail::Modulus(q).inverse(n / q % q);
  Sum result;
  for (const auto& [exponent, coefficient] : sum) {
    const std::uint64_t local = exponent * cofactor_inverse % q;
    const bool is_left_out = p == 2 ? local >= q / 2 : (local + q / p / 2) % q < q / p;
    if (!is_left_out) {
      add_term(result, exponent, coefficient);
      continue;
    }
    const Rational negative = -coefficient;
    for (std::uint64_t j = 1; j < p; ++j) add_term(result, (exponent + j * (n / p)) % n, negative);
  }
  sum = std::move(result);
}

// Rewrites a sum on the basis of Q(E(n)) on that of Q(E(n/p)), if it lies in that field.
bool descend(Sum& sum, std::uint64_t n, std::uint64_t p) {
  Sum result;
  if (p == 2 || n / p % p == 0) {
    for (const auto& [exponent, coefficient] : sum) {
      if (exponent % p != 0) return false;
      result.emplace(exponent / p, coefficient);
    }
  } else {
    // Here a root of the subfield is minus the sum of the p - 1 others in its class modulo n/p.
    Sum classes;
    for (const auto& [exponent, coefficient] : sum) {
      const auto known = classes.emplace(exponent % (n / p), coefficient).first;
      if (known->second != coefficient) return false;
    }
    if (classes.size() * (p - 1) != sum.size()) return false;
    for (const auto& [first, coefficient] : classes) {
      std::uint64_t exponent = first;
      while (exponent % p != 0) exponent += n / p;
      result.emplace(exponent / p, -coefficient);
    }
  }
  sum = std::move(result);
  return true;
}

}  // namespace

std::vector<Cyclotomic::Term> detail::terms_in_field(const Cyclotomic& value, std::uint64_t order) {
  if (order == value.conductor()) return value.terms();
  require_order(order);
  Sum sum;
  for (const auto& [exponent, coefficient] : value.terms()) {
    sum.emplace(exponent * (order / value.conductor()), coefficient);
  }
  for (const PrimePower& factor : prime_powers(order)) rewrite_on_basis(sum, order, factor);
  return to_terms(std::move(sum));
}

Cyclotomic::Cyclotomic(Rational value) {
  if (!value.is_zero()) terms_.push_back({0, std::move(value)});
}

Cyclotomic::Cyclotomic(std::uint64_t order, const std::vector<Term>& terms) : conductor_(order) {
  require_order(order);
  Sum sum;
  for (const Term& term : terms) add_term(sum, term.exponent % order, term.coefficient);
  const std::vector<PrimePower> factors = prime_powers(order);
  for (const PrimePower& factor : factors) rewrite_on_basis(sum, order, factor);
  for (const PrimePower& factor : factors) {
    while (conductor_ % factor.prime == 0 && descend(sum, conductor_, factor.prime)) {
      conductor_ /= factor.prime;
    }
  }
  terms_ = to_terms(std::move(sum));
}

Cyclotomic Cyclotomic::root_of_unity(std::uint64_t order, std::int64_t exponent) {
  require_order(order);
  return {order, {{residue(exponent, order), 1}}};
}

bool Cyclotomic::is_integral() const {
  return std::ranges::all_of(terms_,
                             [](const Term& term) { return term.coefficient.is_integer(); });
}

std::optional<Rational> Cyclotomic::to_rational() const {
  if (conductor_ != 1) return std::nullopt;
  return is_zero() ? Rational() : terms_.front().coefficient;
}

std::string Cyclotomic::to_string() const {
  if (is_zero()) return "0";
  std::string text;
  for (const auto& [exponent, coefficient] : terms_) {
    if (coefficient.sign() < 0) {
      text += '-';
    } else if (!text.empty()) {
      text += '+';
    }
    const Rational size = abs(coefficient);
    if (exponent == 0) {
      text += size.to_string();
      continue;
    }
    if (size != 1) text += size.to_string() + '*';
    text += fmt::format("E({})", conductor_);
    if (exponent != 1) text += fmt::format("^{}", exponent);
  }
  return text;
}

Cyclotomic Cyclotomic::galois_conjugate(std::int64_t k) const {
  const std::uint64_t factor = residue(k, conductor_);
  if (std::gcd(factor, conductor_) != 1) {
    throw InvalidArgument(fmt::format("{} is not prime to the conductor {}", k, conductor_));
  }
  std::vector<Term> image = terms_;
  for (Term& term : image) term.exponent *= factor;
  return {conductor_, image};
}

Cyclotomic& Cyclotomic::operator+=(const Cyclotomic& other) {
  const std::uint64_t order = std::lcm(conductor_, other.conductor_);
  std::vector<Term> sum;
  for (const Cyclotomic* part : {static_cast<const Cyclotomic*>(this), &other}) {
    for (const Term& term : part->terms_) {
      sum.push_back({term.exponent * (order / part->conductor_), term.coefficient});
    }
  }
  return *this = Cyclotomic(order, sum);
}

Cyclotomic& Cyclotomic::operator-=(const Cyclotomic& other) { return *this += -other; }

Cyclotomic& Cyclotomic::operator*=(const Cyclotomic& other) {
  const std::uint64_t order = std::lcm(conductor_, other.conductor_);
  require_order(order);
  Sum sum;
  for (const Term& a : terms_) {
    for (const Term& b : other.terms_) {
      const std::uint64_t exponent =
          a.exponent * (order / conductor_) + b.exponent * (order / other.conductor_);
      add_term(sum, exponent % order, a.coefficient * b.coefficient);
    }
  }
  return *this = Cyclotomic(order, to_terms(std::move(sum)));
}

Cyclotomic& Cyclotomic::operator/=(const Rational& divisor) {
  const Rational factor = 1 / divisor;
  for (Term& term : terms_) term.coefficient *= factor;
  return *this;
}

Cyclotomic Cyclotomic::operator-() const { return *this / -1; }

std::ostream& operator<<(std::ostream& out, const Cyclotomic& value) {
  return out << value.to_string();
}

}  // namespace exalin
