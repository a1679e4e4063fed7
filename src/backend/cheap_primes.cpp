#include "backend/cheap_primes.hpp"

#include "backend/executor.hpp"
#include "core/pinned.hpp"
#include "ring/primes.hpp"

namespace exalin::detail {
namespace {

constexpr std::uint64_t word_primes_start = std::uint64_t{1} << 60;

PrimeRanges pinned_ranges(const Context& context) {
  const PrimeRanges own = executor_of(context).cheapest_primes();
  return {pinned(context, "least remainder prime", own.least_worthwhile),
          pinned(context, "largest unsplit modulus", own.largest_unsplit),
          pinned(context, "largest whole modulus", own.largest_whole)};
}

}  // namespace

std::uint64_t elimination_prime(std::size_t attempt, const Context& context) {
  // No gap between primes of one word is as long as 2^12.
  if (attempt >= 4) return prime_below(word_primes_start - ((attempt - 4) << 12));
  const std::uint64_t first =
      attempt < 2 ? prime_below(executor_of(context).cheapest_primes().largest_unsplit + 1)
                  : largest_digit_prime;
  return attempt % 2 == 0 ? first : prime_below(first);
}

RemainderPrimes::RemainderPrimes(const Context& context) : ranges_(pinned_ranges(context)) {}

std::uint64_t RemainderPrimes::next() {
  std::uint64_t prime = prime_below(last_ == 0 ? ranges_.largest_unsplit + 1 : last_);
  if (prime < ranges_.least_worthwhile) {
    prime = prime_below(1 << 16);
  } else if (last_ > ranges_.largest_unsplit && prime <= ranges_.largest_unsplit) {
    prime = prime_below(ranges_.largest_whole);
  } else if (last_ > 1 << 16 && prime <= 1 << 16) {
    prime = prime_below(word_primes_start);
  }
  return last_ = prime;
}

std::uint64_t ResiduePrimes::next() {
  if (lowest_ > floor_) lowest_ = prime_below(lowest_);
  if (lowest_ > floor_) return lowest_;
  return highest_ = prime_above(highest_);
}

}  // namespace exalin::detail
