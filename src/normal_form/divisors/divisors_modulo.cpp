#include "normal_form/divisors/divisors_modulo.hpp"

#include <exalin/divisors.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/step.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/howell/elimination_over_residues.hpp"
#include "integer/local/prime_exponents.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"
#include "normal_form/divisors/divisor_cores.hpp"
#include "normal_form/divisors/tuning.hpp"

namespace exalin {
namespace detail {
namespace {

// gcd(d_i, modulus) for all min(m, n) places of the Smith diagonal.
std::vector<Integer> diagonal_gcds(const IntegerMatrix& a, const Integer& modulus,
                                   const Context& context) {
  const Ring ring = residues_modulo(modulus);
  require_memory(context,
                 stored_bytes(a) + 3 * packed_bytes(RingData::of(ring), a.rows(), a.cols()),
                 "the Smith diagonal");
  std::vector<Integer> diagonal = remembered(
      context, elimination_nanoseconds(a, context), "Smith diagonal",
      [&] { return over_residues::smith_diagonal(to_ring(a, ring, context), context); }, a,
      modulus);
  std::ranges::replace(diagonal, Integer(0), modulus);
  return diagonal;
}

void include_prime(std::vector<Integer>& divisors, const IntegerMatrix& a, const Power& part,
                   const Context& context) {
  const ExponentCounts counts =
      count_exponents(a, part.base, {divisors.size(), part.exponent}, context);
  auto next = divisors.begin();
  Integer factor = 1;
  for (const std::size_t count : counts) {
    for (std::size_t i = 0; i < count && next != divisors.end(); ++i) *next++ *= factor;
    factor *= part.base;
  }
  if (next == divisors.end()) return;
  factor = power(part.base, part.exponent);
  for (; next != divisors.end(); ++next) *next *= factor;
}

// `base` divides `part`, and has all its primes.
void include_unfactored(std::vector<Integer>& divisors, const IntegerMatrix& a, const Integer& part,
                        const Integer& base, const Context& context) {
  for (Integer modulus = base;;) {
    modulus = gcd(modulus * modulus, part);
    const std::vector<Integer> diagonal = diagonal_gcds(a, modulus, context);
    // At these primes the last divisor may go on beyond the modulus.
    const Integer exhausted = coprime_part(modulus, modulus / diagonal[divisors.size() - 1]);
    if (gcd(exhausted, part / modulus) != 1) continue;
    for (std::size_t i = 0; i < divisors.size(); ++i) divisors[i] *= diagonal[i];
    return;
  }
}

}  // namespace

std::vector<Integer> divisors_modulo(const IntegerMatrix& a, std::size_t count,
                                     const PartialFactorization& modulus, const Integer& guess,
                                     const Context& context) {
  std::vector<Integer> divisors(count, 1);
  if (count == 0) return divisors;
  for (const Power& part : modulus.powers) {
    include_prime(divisors, a, part, context);
  }
  const Integer unguessed = coprime_part(modulus.rest, guess);
  if (const Integer guessed = modulus.rest / unguessed; guessed != 1) {
    include_unfactored(divisors, a, guessed, gcd(guessed, guess), context);
  }
  if (unguessed != 1) include_unfactored(divisors, a, unguessed, unguessed, context);
  return divisors;
}

}  // namespace detail

std::vector<ModularRank> rank_modulo(const IntegerMatrix& a, const Integer& modulus,
                                     const Context& context) {
  const MemoryBudget budget(context);
  if (modulus < 2) {
    throw InvalidArgument(fmt::format("a rank needs a modulus of at least 2, not {}", modulus));
  }
  // The rank modulo p is the place of the first divisor that p divides.
  const auto of_core = [&](const IntegerMatrix& core) {
    return detail::collect_runs(detail::diagonal_gcds(core, modulus, context));
  };
  const auto part_of = [&](const Integer& value) { return gcd(value, modulus); };
  const std::vector<Integer> diagonal =
      detail::divisors_by_cores(a, {of_core, part_of, detail::tuning::local_content_bits}, context)
          .to_list();
  std::vector<ModularRank> ranks;
  Integer rest = modulus;
  for (std::size_t i = 0; i < diagonal.size(); ++i) {
    Integer later = detail::coprime_part(rest, diagonal[i]);
    if (later != rest) ranks.push_back({rest / later, i});
    rest = std::move(later);
  }
  if (rest != 1) ranks.push_back({rest, diagonal.size()});
  return ranks;
}

}  // namespace exalin
