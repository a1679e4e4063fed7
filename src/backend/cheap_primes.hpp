#pragma once
#include <exalin/context.hpp>

#include <cstddef>
#include <cstdint>

#include "backend/requests.hpp"
#include "core/archive.hpp"

// The primes that work is done modulo, in the orders that suit an executor. They are the same in
// every run, so a test can build the input for which they are unlucky.

namespace exalin::detail {

/// The largest prime whose residues are single digits for lifting. It is the same for all
/// executors, so it may decide what a result looks like.
inline constexpr std::uint64_t largest_digit_prime = 32749;

/// The prime for an elimination whose result is lifted, after this many unlucky ones. The first
/// few are the cheapest; later ones are so large that few can divide a minor.
[[nodiscard]] std::uint64_t elimination_prime(std::size_t attempt, const Context& context = {});

/// An endless list of distinct primes for Chinese remaindering, the cheapest for each bit first.
class RemainderPrimes {
 public:
  /// The list is that of the checkpoint, if there is one.
  explicit RemainderPrimes(const Context& context = {});

  [[nodiscard]] std::uint64_t next();
  void transfer(Archive& archive) { archive(last_); }

 private:
  PrimeRanges ranges_;
  std::uint64_t last_ = 0;
};

/// The primes for a residue number system, all of whose products cost as its largest prime's:
/// downwards from the end of the cheapest range while they exceed `floor` >= 2, then upwards.
class ResiduePrimes {
 public:
  ResiduePrimes(const PrimeRanges& ranges, std::uint64_t floor)
      : floor_(floor), lowest_(ranges.largest_unsplit + 1), highest_(ranges.largest_unsplit) {}

  [[nodiscard]] std::uint64_t next();

 private:
  std::uint64_t floor_;
  std::uint64_t lowest_;
  std::uint64_t highest_;
};

}  // namespace exalin::detail
