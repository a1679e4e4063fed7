#include "ring/factor.hpp"

#include <flint/fmpz.h>
#include <flint/fmpz_factor.h>
#include <flint/ulong_extras.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

// What a limited effort finds depends on these, so they are no tuning.
constexpr std::size_t longest_rho_walk = 4096;
constexpr std::size_t first_curve_bound = 500;
constexpr std::size_t last_curve_bound = 250'000;
// A longer number is tested for primality only if it must be, as that cannot be interrupted.
constexpr std::size_t longest_tested_factor = 4096;

class FlintFactors {
 public:
  FlintFactors() {
    fmpz_factor_init(list);
    list->sign = 1;
  }
  ~FlintFactors() { fmpz_factor_clear(list); }
  FlintFactors(const FlintFactors&) = delete;
  FlintFactors& operator=(const FlintFactors&) = delete;

  [[nodiscard]] std::vector<Power> powers() const {
    std::vector<Power> result(static_cast<std::size_t>(list->num));
    for (std::size_t i = 0; i < result.size(); ++i) {
      fmpz_set(raw(result[i].base), list->p + i);
      result[i].exponent = list->exp[i];
    }
    return result;
  }

  fmpz_factor_t list;
};

class FlintRandomState {
 public:
#if __FLINT_RELEASE >= 30200
  FlintRandomState() { flint_rand_init(state); }
  ~FlintRandomState() { flint_rand_clear(state); }
#else
  FlintRandomState() { flint_randinit(state); }
  ~FlintRandomState() { flint_randclear(state); }
#endif
  FlintRandomState(const FlintRandomState&) = delete;
  FlintRandomState& operator=(const FlintRandomState&) = delete;

  flint_rand_t state;
};

bool is_word_prime(const Integer& n) { return n.bit_length() <= 64 && is_probable_prime(n); }

// The effort that takes about a second on n.
std::size_t effort_per_call(const Integer& n) {
  const auto words = static_cast<double>(fmpz_size(raw(n)));
  return static_cast<std::size_t>(std::max(128.0, 0x1p24 / (words * std::sqrt(words))));
}

// FLINT gives up if a walk closes modulo all primes at about the same time, so there are two.
std::optional<Integer> rho_factor(Integer n, std::size_t steps, const Context& context) {
  // If n fills several words, FLINT takes the start and the constant to be as long as n.
  const Integer offset = n.bit_length() > 64 && n.bit_length() % 64 == 0 ? n : 0;
  for (const int constant : {1, 2}) {
    poll(context);
    Integer factor;
    Integer start = n - 2;
    Integer summand = offset + constant;
    if (fmpz_factor_pollard_brent_single(raw(factor), raw(n), raw(start), raw(summand),
                                         steps / 2) != 0) {
      return factor;
    }
  }
  return std::nullopt;
}

// A curve counts as many steps as its first bound.
std::optional<Integer> curve_factor(const Integer& n, std::size_t effort, const Context& context) {
  const std::size_t last_bound = std::min(last_curve_bound, effort_per_call(n) / 4);
  FlintRandomState random;
  for (std::size_t bound = std::min(first_curve_bound, last_bound); bound <= effort;
       bound = std::min(last_bound, bound + bound / 32)) {
    poll(context);
    effort -= bound;
    Integer factor;
    if (fmpz_factor_ecm(raw(factor), 1, bound, 50 * bound, random.state, raw(n)) == 0) continue;
    factor = gcd(factor, n);
    if (factor != 1 && factor != n) return factor;
  }
  return std::nullopt;
}

// Of a composite that is no power and has no small primes.
std::optional<Integer> proper_factor(const Integer& n, std::size_t effort, const Context& context) {
  if (effort == 0) return std::nullopt;
  if (const auto word = n.to_uint64(); word && effort > longest_rho_walk) {
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, *word, 1);
    return factors.p[0];
  }
  const std::size_t steps = std::min({effort, longest_rho_walk, effort_per_call(n)});
  if (auto factor = rho_factor(n, steps, context)) return factor;
  return curve_factor(n, effort - steps, context);
}

void append_factors(std::vector<Power>& factors, const Power& part, std::size_t effort,
                    const Context& context) {
  const Integer& n = part.base;
  const bool is_tested = effort == any_effort || n.bit_length() <= longest_tested_factor;
  if (!is_tested || !is_probable_prime(n)) {
    Integer root;
    if (const int exponent = fmpz_is_perfect_power(raw(root), raw(n)); exponent > 1) {
      return append_factors(factors, {root, part.exponent * static_cast<std::size_t>(exponent)},
                            effort, context);
    }
    if (const std::optional<Integer> factor = proper_factor(n, effort, context)) {
      append_factors(factors, {*factor, part.exponent}, effort, context);
      return append_factors(factors, {n / *factor, part.exponent}, effort, context);
    }
  }
  factors.push_back(part);
}

}  // namespace

PartialFactorization split_off_small_primes(Integer n, const Context& context) {
  constexpr ulong primes_per_call = 128;
  constexpr ulong small_prime_count = 6542;
  static_assert(small_prime_bits == 16);
  if (is_word_prime(n)) return {{{std::move(n), 1}}, 1};
  std::vector<Power> powers;
  for (ulong first = 0; first < small_prime_count && n != 1; first += primes_per_call) {
    if (first != 0) poll(context);
    // FLINT factors a short number wholly, whatever the range.
    const bool is_last = !COEFF_IS_MPZ(*raw(n));
    FlintFactors found;
    fmpz_factor_trial_range(found.list, raw(n), first,
                            std::min(primes_per_call, small_prime_count - first));
    for (Power& part : found.powers()) {
      if (part.base.bit_length() > small_prime_bits) continue;
      fmpz_divexact(raw(n), raw(n), raw(power(part.base, part.exponent)));
      powers.push_back(std::move(part));
    }
    if (is_last) break;
  }
  std::ranges::sort(powers, {}, &Power::base);
  if (is_word_prime(n)) powers.push_back({std::exchange(n, 1), 1});
  return {std::move(powers), std::move(n)};
}

std::vector<Power> factor_integer(const Integer& n, std::size_t effort, const Context& context) {
  PartialFactorization parts = split_off_small_primes(n, context);
  if (parts.rest == 1) return std::move(parts.powers);
  std::vector<Power> large;
  append_factors(large, {std::move(parts.rest), 1}, effort, context);
  for (Power& part : coprime_base(large)) parts.powers.push_back(std::move(part));
  return std::move(parts.powers);
}

std::vector<Power> factor_up_to(const Integer& n, std::size_t bits) {
  FlintFactors found;
  fmpz_factor_smooth(found.list, raw(n), static_cast<slong>(bits), 0);
  std::vector<Power> powers = found.powers();
  if (n.bit_length() <= 64) return powers;  // These are all its primes.
  Integer rest = n;
  for (const Power& part : powers) rest /= power(part.base, part.exponent);
  powers.push_back({std::move(rest), 1});
  return coprime_base(powers);
}

std::vector<Power> coprime_base(std::span<const Power> powers) {
  FlintFactors given;
  for (const Power& part : powers) {
    if (part.base != 1) _fmpz_factor_append(given.list, raw(part.base), part.exponent);
  }
  if (given.list->num <= 1) return given.powers();
  FlintFactors refined;
  fmpz_factor_refine(refined.list, given.list);
  return refined.powers();
}

std::size_t exponent_in(Integer n, const Integer& prime) {
  return static_cast<std::size_t>(fmpz_remove(raw(n), raw(n), raw(prime)));
}

}  // namespace exalin::detail
