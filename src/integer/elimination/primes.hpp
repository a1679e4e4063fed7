#pragma once
#include <exalin/context.hpp>
#include <exalin/ring.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/step.hpp"
#include "dense/storage/archiving.hpp"

// The primes that work over Z is done modulo. They are the same in every run, so a test can build
// the input for which they are unlucky.

namespace exalin::detail {

/// The prime for an elimination whose result is lifted, after this many unlucky ones. The first
/// few suit the fastest kernels; later ones are so large that few can divide a minor.
[[nodiscard]] std::uint64_t elimination_prime(std::size_t attempt);

/// An endless list of distinct primes for Chinese remaindering, the cheapest for each bit first.
class RemainderPrimes {
 public:
  /// The list is that of the checkpoint, if there is one.
  explicit RemainderPrimes(const Context& context = {});

  [[nodiscard]] std::uint64_t next();
  void transfer(Archive& archive) { archive(last_); }

 private:
  std::uint64_t least_worthwhile_;
  std::uint64_t largest_unsplit_;
  std::uint64_t largest_whole_;
  std::uint64_t last_ = 0;
};

[[nodiscard]] Ring prime_field(std::uint64_t prime);

/// Gives the residues of a list of integers modulo a prime, or nothing to pass that prime over.
/// Several threads may call it at once.
using ResidueFunction = std::function<std::optional<std::vector<Integer>>(std::uint64_t prime)>;

/// The integers of least size with those residues, modulo primes of at least `bits` > 0 in all.
[[nodiscard]] std::vector<Integer> remainder_until(double bits, const ResidueFunction& residues,
                                                   std::string_view phase, const Context& context);

/// The same, for a function that takes up to `batch` primes at once. A step gets the state.
using ResidueLists = std::vector<std::optional<std::vector<Integer>>>;
using BatchFunction = std::function<ResidueLists(std::span<const std::uint64_t> primes)>;
[[nodiscard]] std::vector<Integer> remainder_in_batches(double bits, std::size_t batch,
                                                        const BatchFunction& residues,
                                                        std::string_view phase,
                                                        const Context& context,
                                                        Step* step = nullptr);

}  // namespace exalin::detail
