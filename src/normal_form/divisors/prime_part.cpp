#include <exalin/divisors.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>

#include "integer/local/prime_exponents.hpp"
#include "normal_form/divisors/divisor_cores.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "ring/factor.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

// The test of a longer number takes many seconds, and cannot be interrupted.
constexpr std::size_t longest_prime = 20'000;

void require_prime(const Integer& n) {
  if (n.bit_length() > longest_prime) {
    throw InvalidArgument(fmt::format("the prime of a p-part has at most {} bits, not {}",
                                      longest_prime, n.bit_length()));
  }
  if (!is_probable_prime(n)) throw InvalidArgument(fmt::format("{} is not prime", n));
}

// The powers of the prime in the divisors. Those from p^exponent_end on are given as that.
ElementaryDivisors prime_powers(const IntegerMatrix& a, const Integer& prime,
                                std::size_t exponent_end, const Context& context) {
  const std::size_t full_rank = std::min(a.rows(), a.cols());
  std::optional<std::size_t> known_rank;
  const auto proved_rank = [&] {
    if (!known_rank) known_rank = rank(a, context);
    return *known_rank;
  };
  const detail::ExponentCounts counts =
      detail::count_exponents(a, prime, {full_rank, exponent_end, proved_rank}, context);
  ElementaryDivisors powers{detail::total(counts), {}};
  for (std::size_t exponent = 0; exponent < counts.size(); ++exponent) {
    if (counts[exponent] != 0)
      powers.divisors.push_back({power(prime, exponent), counts[exponent]});
  }
  if (powers.rank < full_rank && powers.rank < proved_rank()) {
    powers.divisors.push_back({power(prime, exponent_end), proved_rank() - powers.rank});
    powers.rank = proved_rank();
  }
  return powers;
}

}  // namespace

PrimePart prime_part(const IntegerMatrix& a, const Integer& prime, const Context& context) {
  const MemoryBudget budget(context);
  return *prime_part_with_hints(a, prime, {}, context);
}

std::optional<PrimePart> prime_part_with_hints(const IntegerMatrix& a, const Integer& prime,
                                               const PrimePartHints& hints,
                                               const Context& context) {
  const MemoryBudget budget(context);
  require_prime(prime);
  if (hints.rank > std::min(a.rows(), a.cols())) return std::nullopt;
  const std::size_t exponent_end =
      std::min(hints.max_exponent.value_or(detail::any_exponent), detail::any_exponent - 1) + 1;
  const auto of_core = [&](const IntegerMatrix& core) {
    return prime_powers(core, prime, exponent_end, context);
  };
  const auto part_of = [&](const Integer& value) {
    return power(prime, detail::exponent_in(value, prime));
  };
  const ElementaryDivisors powers =
      detail::divisors_by_cores(a, {of_core, part_of, detail::tuning::local_content_bits}, context);
  PrimePart part{powers.rank, {}};
  std::size_t divisible = part.rank;
  for (const auto& [value, count] : powers.divisors) {
    part.counts.resize(detail::exponent_in(value, prime), divisible);
    divisible -= count;
  }
  if (hints.rank.value_or(part.rank) != part.rank || part.counts.size() >= exponent_end) {
    return std::nullopt;
  }
  return part;
}

}  // namespace exalin
