#include <exalin/divisors.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "integer/storage/entries.hpp"
#include "normal_form/divisors/divisor_bound.hpp"
#include "normal_form/divisors/divisors_modulo.hpp"
#include "normal_form/divisors/small_divisors.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "ring/factor.hpp"

namespace exalin {
namespace {

using detail::DivisorBound;

ElementaryDivisors collect_runs(std::vector<Integer> list) {
  ElementaryDivisors result{list.size(), {}};
  for (Integer& value : list) {
    if (result.divisors.empty() || result.divisors.back().value != value) {
      result.divisors.push_back({std::move(value), 0});
    }
    ++result.divisors.back().count;
  }
  return result;
}

Integer product_of(const ElementaryDivisors& divisors) {
  Integer product = 1;
  for (const auto& [value, count] : divisors.divisors) product *= power(value, count);
  return product;
}

std::vector<Integer> divisors_within(const IntegerMatrix& a, const DivisorBound& bound,
                                     const Context& context) {
  const auto first_divisors = [&](std::size_t count, Integer multiple) {
    return detail::divisors_modulo(a, count,
                                   detail::split_off_small_primes(std::move(multiple), context),
                                   bound.guess, context);
  };
  if (bound.kind != DivisorBound::Kind::product) return first_divisors(bound.rank, bound.value);
  // The last divisor, often the only long one, is what the others leave of the determinant.
  std::vector<Integer> list = first_divisors(bound.rank - 1, bound.value / bound.guess);
  list.push_back(bound.value / product_of(collect_runs(list)));
  return list;
}

}  // namespace

std::vector<Integer> ElementaryDivisors::to_list() const {
  std::vector<Integer> list;
  for (const auto& [value, count] : divisors) list.insert(list.end(), count, value);
  return list;
}

ElementaryDivisors elementary_divisors(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  if (auto list = detail::divisors_in_words(a, context)) return collect_runs(std::move(*list));
  return collect_runs(divisors_within(a, detail::bound_divisors(a, context), context));
}

ElementaryDivisors local_divisors(const IntegerMatrix& a, const Integer& primes_of,
                                  const Context& context) {
  const MemoryBudget budget(context);
  if (primes_of.is_zero()) throw InvalidArgument("local divisors need a nonzero number, not 0");
  detail::PartialFactorization modulus = detail::split_off_small_primes(abs(primes_of), context);
  if (modulus.rest.bit_length() > detail::tuning::longest_local_modulus) {
    std::vector<Integer> list = elementary_divisors(a, context).to_list();
    for (Integer& divisor : list) divisor /= detail::coprime_part(divisor, primes_of);
    return collect_runs(std::move(list));
  }
  // No divisor is longer than Hadamard's bound, so these powers of the primes cut none short.
  const std::size_t bits = hadamard_bound(a, context).bit_length();
  for (auto& [prime, exponent] : modulus.powers) exponent = bits;
  const Integer base = modulus.rest;
  modulus.rest = power(base, bits / detail::small_prime_bits + 1);
  return collect_runs(detail::divisors_modulo(a, rank(a, context), modulus, base, context));
}

std::optional<ElementaryDivisors> elementary_divisors_with_hints(const IntegerMatrix& a,
                                                                 const DivisorHints& hints,
                                                                 const Context& context) {
  const MemoryBudget budget(context);
  const std::optional<Integer>& multiple = hints.determinant_multiple;
  if (multiple && multiple->is_zero()) {
    throw InvalidArgument("the multiple of the determinant must not be 0");
  }
  if (hints.rank > std::min(a.rows(), a.cols())) return std::nullopt;
  const DivisorBound bound = detail::bound_divisors(a, context);
  if (hints.rank.value_or(bound.rank) != bound.rank) return std::nullopt;
  ElementaryDivisors result = collect_runs(divisors_within(a, bound, context));
  if (multiple && !(*multiple % product_of(result)).is_zero()) return std::nullopt;
  return result;
}

Integer largest_divisor(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  const DivisorBound bound = detail::bound_divisors(a, context);
  if (bound.kind == DivisorBound::Kind::largest) return bound.value;
  return divisors_within(a, bound, context).back();
}

std::optional<Integer> inverse_denominator(const IntegerMatrix& a, std::size_t rows,
                                           const Context& context) {
  const MemoryBudget budget(context);
  detail::require_square(a, "the denominator of the inverse");
  if (rows > a.rows()) {
    throw InvalidArgument(fmt::format("the inverse has {} rows, not {}", a.rows(), rows));
  }
  const RationalSolver solver(a, context);
  if (solver.rank() < a.rows()) return std::nullopt;
  IntegerMatrix unit_rows(rows, a.cols());
  for (std::size_t i = 0; i < rows; ++i) unit_rows.set(i, i, 1);
  return solver.solve(unit_rows, context)->denominator();
}

std::vector<Integer> cheap_factors(const Integer& n, std::size_t rho_steps,
                                   const Context& context) {
  const MemoryBudget budget(context);
  if (abs(n) <= 1) return {n};
  std::vector<Integer> factors;
  for (const auto& [base, exponent] : detail::factor_integer(abs(n), rho_steps, context)) {
    factors.insert(factors.end(), exponent, base);
  }
  factors.front() *= n.sign();
  return factors;
}

}  // namespace exalin
