#include "normal_form/divisors/small_primes.hpp"

#include <exalin/divisors.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

using detail::raw;

// A longer number is not tested for primality, which could not be interrupted.
constexpr std::size_t longest_tested_factor = 4096;

bool is_word_prime(const Integer& n) { return n.bit_length() <= 64 && is_probable_prime(n); }

// Pollard's rho method, with Brent's cycle search. If a walk closes modulo all primes at once,
// the steps left go to another polynomial.
std::optional<Integer> rho_factor(const Integer& n, std::size_t steps, const Context& context) {
  Integer constant = 1;
  Integer walker = 2;
  Integer mark = walker;
  for (std::size_t step = 0, lap = 1; step < steps; ++step, ++lap) {
    detail::poll(context);
    walker = (walker * walker + constant) % n;
    Integer common = gcd(walker - mark, n);
    if (common == n) {
      constant += 1;
      lap = 1;
    } else if (common != 1) {
      return common;
    }
    if ((lap & (lap - 1)) == 0) mark = walker;
  }
  return std::nullopt;
}

void append_factors(std::vector<Integer>& factors, const Integer& n, std::size_t multiplicity,
                    std::size_t steps, const Context& context) {
  if (n.bit_length() > longest_tested_factor || !is_probable_prime(n)) {
    Integer root;
    if (const int exponent = fmpz_is_perfect_power(raw(root), raw(n)); exponent > 1) {
      return append_factors(factors, root, multiplicity * static_cast<std::size_t>(exponent), steps,
                            context);
    }
    if (const std::optional<Integer> factor = rho_factor(n, steps, context)) {
      append_factors(factors, *factor, multiplicity, steps, context);
      return append_factors(factors, n / *factor, multiplicity, steps, context);
    }
  }
  factors.insert(factors.end(), multiplicity, n);
}

}  // namespace

detail::PartialFactorization detail::split_off_small_primes(Integer n, const Context& context) {
  PartialFactorization result;
  bool is_prime = is_word_prime(n);
  // A composite trial divisor finds nothing, as its primes are gone.
  for (std::uint64_t trial = 2; trial < tuning::trial_division_limit && n != 1 && !is_prime;
       trial += 1 + trial % 2) {
    if (trial % 256 == 1) poll(context);
    if (fmpz_fdiv_ui(raw(n), trial) != 0) continue;
    const Integer prime = trial;
    result.powers.push_back(
        {prime, static_cast<std::size_t>(fmpz_remove(raw(n), raw(n), raw(prime)))});
    is_prime = is_word_prime(n);
  }
  if (is_prime) result.powers.push_back({std::exchange(n, 1), 1});
  result.rest = std::move(n);
  return result;
}

std::vector<Integer> cheap_factors(const Integer& n, std::size_t rho_steps,
                                   const Context& context) {
  const MemoryBudget budget(context);
  if (abs(n) <= 1) return {n};
  const detail::PartialFactorization parts = detail::split_off_small_primes(abs(n), context);
  std::vector<Integer> factors;
  for (const auto& [prime, exponent] : parts.powers) factors.insert(factors.end(), exponent, prime);
  if (parts.rest != 1) append_factors(factors, parts.rest, 1, rho_steps, context);
  std::ranges::sort(factors);
  factors.front() *= n.sign();
  return factors;
}

}  // namespace exalin
