#include <exalin/integer_polynomial.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/polynomial/characteristic.hpp"
#include "integer/polynomial/minimal.hpp"
#include "integer/storage/entries.hpp"

namespace exalin {

using namespace detail;

namespace {

Polynomial monic_over_integers(const Polynomial& f) {
  if (f.coefficients().back() == 1) return f;
  std::vector<Integer> coefficients = f.coefficients();
  for (Integer& x : coefficients) fmpz_divexact(raw(x), raw(x), raw(f.coefficients().back()));
  return over_integers(std::move(coefficients));
}

RationalPolynomial monic_over_rationals(const Polynomial& f, const Context& context) {
  RationalPolynomial result;
  for (const Integer& x : f.coefficients()) {
    poll(context);
    result.coefficients.emplace_back(x, f.coefficients().back());
  }
  return result;
}

}  // namespace

Polynomial characteristic_polynomial(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "the characteristic polynomial");
  poll(context);
  if (auto f = characteristic_in_words(a)) return over_integers(std::move(*f));
  return monic_over_integers(characteristic_by_blocks(RationalMatrix(a), context));
}

Polynomial minimal_polynomial(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a, "the minimal polynomial");
  return monic_over_integers(minimal_by_blocks(RationalMatrix(a), context));
}

RationalPolynomial characteristic_polynomial(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a.row_numerators(), "the characteristic polynomial");
  return monic_over_rationals(characteristic_by_blocks(a, context), context);
}

RationalPolynomial minimal_polynomial(const RationalMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  require_square(a.row_numerators(), "the minimal polynomial");
  return monic_over_rationals(minimal_by_blocks(a, context), context);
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
