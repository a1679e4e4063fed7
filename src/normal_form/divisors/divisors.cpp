#include <exalin/divisors.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "integer/storage/entries.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "normal_form/divisors/divisor_cores.hpp"
#include "normal_form/divisors/divisors_modulo.hpp"
#include "normal_form/divisors/integer_divisors.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "ring/factor.hpp"

namespace exalin {
namespace {

using detail::collect_runs;

Integer product_of(const ElementaryDivisors& divisors) {
  Integer product = 1;
  for (const auto& [value, count] : divisors.divisors) product *= power(value, count);
  return product;
}

}  // namespace

std::vector<Integer> ElementaryDivisors::to_list() const {
  std::vector<Integer> list;
  for (const auto& [value, count] : divisors) list.insert(list.end(), count, value);
  return list;
}

ElementaryDivisors elementary_divisors(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return detail::integer_divisors(a, detail::WantedDivisors::all, context);
}

ElementaryDivisors local_divisors(const IntegerMatrix& a, const Integer& primes_of,
                                  const Context& context) {
  const MemoryBudget budget(context);
  if (primes_of.is_zero()) throw InvalidArgument("local divisors need a nonzero number, not 0");
  const detail::PartialFactorization primes =
      detail::split_off_small_primes(abs(primes_of), context);
  const auto part_of = [&](const Integer& value) {
    return value / detail::coprime_part(value, primes_of);
  };
  if (primes.rest.bit_length() > detail::tuning::longest_local_modulus) {
    std::vector<Integer> list = elementary_divisors(a, context).to_list();
    std::ranges::transform(list, list.begin(), part_of);
    return collect_runs(std::move(list));
  }
  const auto of_core = [&](const IntegerMatrix& core) {
    // No divisor is longer than Hadamard's bound, so these powers of the primes cut none short.
    const std::size_t bits = hadamard_bound(core, context).bit_length();
    detail::PartialFactorization modulus = primes;
    for (auto& [prime, exponent] : modulus.powers) exponent = bits;
    modulus.rest = power(primes.rest, bits / detail::small_prime_bits + 1);
    return collect_runs(
        detail::divisors_modulo(core, rank(core, context), modulus, primes.rest, context));
  };
  return detail::divisors_by_cores(a, {of_core, part_of, detail::tuning::local_content_bits},
                                   context);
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
  ElementaryDivisors result = elementary_divisors(a, context);
  if (hints.rank.value_or(result.rank) != result.rank) return std::nullopt;
  if (multiple && !(*multiple % product_of(result)).is_zero()) return std::nullopt;
  return result;
}

Integer largest_divisor(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  const ElementaryDivisors last =
      detail::integer_divisors(a, detail::WantedDivisors::largest, context);
  return last.rank == 0 ? 1 : last.divisors.back().value;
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
