#include "integer/elimination/primes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/pinned.hpp"
#include "kernel/tuning.hpp"
#include "ring/chinese_remainder.hpp"
#include "ring/primes.hpp"
#include "ring/ring_data.hpp"

namespace exalin::detail {
namespace {

constexpr std::uint64_t least_remainder_prime = 1024;
constexpr std::uint64_t word_primes_start = std::uint64_t{1} << 60;

}  // namespace

std::uint64_t elimination_prime(std::size_t attempt) {
  constexpr std::array<std::uint64_t, 4> first{5791, 5783, 32749, 32719};
  if (attempt < first.size()) return first[attempt];
  // No gap between primes of one word is as long as 2^12.
  return prime_below(word_primes_start - ((attempt - first.size()) << 12));
}

RemainderPrimes::RemainderPrimes(const Context& context)
    : least_worthwhile_(pinned(context, "least remainder prime", least_remainder_prime)),
      largest_unsplit_(pinned(context, "largest unsplit modulus", tuning::largest_unsplit_modulus)),
      largest_whole_(pinned(context, "largest whole modulus", tuning::largest_whole_modulus)) {}

std::uint64_t RemainderPrimes::next() {
  std::uint64_t prime = prime_below(last_ == 0 ? largest_unsplit_ + 1 : last_);
  if (prime < least_worthwhile_) {
    prime = prime_below(1 << 16);
  } else if (last_ > largest_unsplit_ && prime <= largest_unsplit_) {
    prime = prime_below(largest_whole_);
  } else if (last_ > 1 << 16 && prime <= 1 << 16) {
    prime = prime_below(word_primes_start);
  }
  return last_ = prime;
}

Ring prime_field(std::uint64_t prime) { return residue_ring(prime, true); }

std::vector<Integer> remainder_until(double bits, const ResidueFunction& residues,
                                     std::string_view phase, const Context& context) {
  const auto one_prime = [&](std::span<const std::uint64_t> primes) {
    return ResidueLists{residues(primes[0])};
  };
  return remainder_in_batches(bits, 1, one_prime, phase, context);
}

std::vector<Integer> remainder_in_batches(double bits, std::size_t batch,
                                          const BatchFunction& residues, std::string_view phase,
                                          const Context& context, Step* step) {
  RemainderPrimes used(context);
  Remainders remainders;
  if (step != nullptr) step->resume(used, remainders);
  while (remainders.bits() < bits) {
    report_progress(context, phase, remainders.bits() / bits);
    RemainderPrimes source = used;
    std::vector<std::uint64_t> primes;
    for (double planned = remainders.bits();
         planned < bits && primes.size() < batch * thread_count(context);) {
      planned += std::log2(static_cast<double>(primes.emplace_back(source.next())));
    }
    ResidueLists found(primes.size());
    parallel_ranges(context, primes.size(), batch, [&](std::size_t first, std::size_t count) {
      std::ranges::move(residues({&primes[first], count}), &found[first]);
    });
    for (std::size_t i = 0; i < primes.size(); ++i) {
      if (found[i]) remainders.add(primes[i], *found[i]);
    }
    used = source;
    if (step != nullptr) step->reach();
  }
  return std::move(remainders).values();
}

}  // namespace exalin::detail
