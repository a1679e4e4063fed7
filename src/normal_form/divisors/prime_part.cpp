#include <exalin/divisors.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>

#include "integer/local/prime_exponents.hpp"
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
  const std::size_t full_rank = std::min(a.rows(), a.cols());
  if (hints.rank > full_rank) return std::nullopt;

  std::optional<std::size_t> known_rank;
  const auto proved_rank = [&] {
    if (!known_rank) known_rank = rank(a, context);
    return *known_rank;
  };
  const std::size_t exponent_end =
      std::min(hints.max_exponent.value_or(detail::any_exponent), detail::any_exponent - 1) + 1;
  const detail::ExponentCounts exponents =
      detail::count_exponents(a, prime, {full_rank, exponent_end, proved_rank}, context);

  PrimePart part{detail::total(exponents), {}};
  if (hints.rank.value_or(part.rank) != part.rank) return std::nullopt;
  if (part.rank < full_rank && part.rank < proved_rank()) return std::nullopt;
  std::size_t divisible = part.rank;
  for (const std::size_t count : exponents) {
    divisible -= count;
    if (divisible != 0) part.counts.push_back(divisible);
  }
  return part;
}

}  // namespace exalin
