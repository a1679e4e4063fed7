#include "ring/conway.hpp"

#include <exalin/ring.hpp>

#include <flint/fmpz.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fq.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

#include <algorithm>
#include <iterator>

#include "ring/factor.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace detail {
namespace {

// Numbers of this length are factored within a fraction of a second.
constexpr std::size_t longest_searched_size = 100;

// Whether the roots of a polynomial of degree 2 or more have the order `units` = p^d - 1.
bool is_primitive(std::uint64_t prime, const std::vector<std::uint64_t>& coefficients,
                  const Integer& units, const std::vector<Power>& factors) {
  nmod_poly_t f;
  nmod_poly_t x;
  nmod_poly_t x_power;
  for (auto* polynomial : {f, x, x_power}) nmod_poly_init(polynomial, prime);
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    nmod_poly_set_coeff_ui(f, static_cast<slong>(i), coefficients[i]);
  }
  nmod_poly_set_coeff_ui(x, 1, 1);
  const auto power_is_one = [&](Integer exponent) {
    nmod_poly_powmod_fmpz_binexp(x_power, x, raw(exponent), f);
    return nmod_poly_is_one(x_power) != 0;
  };
  const bool result = power_is_one(units) &&
                      std::none_of(factors.begin(), factors.end(),
                                   [&](const Power& q) { return power_is_one(units / q.base); });
  for (auto* polynomial : {f, x, x_power}) nmod_poly_clear(polynomial);
  return result;
}

}  // namespace

std::optional<std::vector<Integer>> tabulated_conway_polynomial(std::uint64_t prime,
                                                                std::size_t degree) {
  fq_ctx_t field;
  if (_fq_ctx_init_conway(field, raw(Integer(prime)), static_cast<slong>(degree), "x") == 0) {
    return std::nullopt;
  }
  std::vector<Integer> coefficients(degree + 1);
  for (std::size_t i = 0; i <= degree; ++i) {
    fmpz_set(raw(coefficients[i]), fq_ctx_modulus(field)->coeffs + i);
  }
  fq_ctx_clear(field);
  return coefficients;
}

// The first primitive x^d - a(d-1) x^(d-1) + a(d-2) x^(d-2) - ... in the lexicographic order of
// the a, among those whose a(0) is the least primitive root. No other subfield has a say.
std::vector<Integer> search_conway_polynomial(std::uint64_t prime, std::size_t degree) {
  const Integer units = power(prime, degree) - 1;
  // The two parts are much easier to factor than their product.
  std::vector<Power> factors = factor_integer(prime - 1, any_effort, {});
  std::ranges::move(factor_integer(units / (prime - 1), any_effort, {}),
                    std::back_inserter(factors));
  std::vector<std::uint64_t> coefficients(degree + 1, 1);
  for (std::uint64_t digits = n_primitive_root_prime(prime);; digits += prime) {
    std::uint64_t rest = digits;
    for (std::size_t i = 0; i < degree; ++i, rest /= prime) {
      coefficients[i] = (degree - i) % 2 == 0 ? rest % prime : (prime - rest % prime) % prime;
    }
    if (degree == 1 || is_primitive(prime, coefficients, units, factors)) {
      return {coefficients.begin(), coefficients.end()};
    }
  }
}

}  // namespace detail

std::optional<std::vector<Integer>> conway_polynomial(const Integer& prime, std::size_t degree) {
  if (degree == 0 || degree >= 1024 || prime.bit_length() > 50 || !is_probable_prime(prime)) {
    return std::nullopt;
  }
  const std::uint64_t p = detail::to_word(prime);
  if (auto tabulated = detail::tabulated_conway_polynomial(p, degree)) return tabulated;
  if (degree * prime.bit_length() > detail::longest_searched_size ||
      (degree > 1 && n_is_prime(degree) == 0)) {
    return std::nullopt;
  }
  return detail::search_conway_polynomial(p, degree);
}

}  // namespace exalin
