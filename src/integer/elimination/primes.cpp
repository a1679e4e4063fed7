#include "integer/elimination/primes.hpp"

#include <algorithm>
#include <cmath>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "ring/chinese_remainder.hpp"
#include "ring/primes.hpp"
#include "ring/ring_data.hpp"

namespace exalin::detail {
namespace {

struct LongPrimes {
  std::uint64_t next() { return long_prime(bits, used++); }
  void transfer(Archive& archive) { archive(used); }

  std::size_t bits;
  std::size_t used = 0;
};

template <class Primes>
std::vector<Integer> remainder_with(Primes used, double bits, std::size_t batch,
                                    const BatchFunction& residues, std::string_view phase,
                                    const Context& context, Step* step) {
  Remainders remainders;
  if (step != nullptr) step->resume(used, remainders);
  while (remainders.bits() < bits) {
    report_progress(context, phase, remainders.bits() / bits);
    Primes source = used;
    std::vector<std::uint64_t> primes;
    for (double planned = remainders.bits();
         planned < bits && primes.size() < batch * request_threads(context);) {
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

}  // namespace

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
  return remainder_with(RemainderPrimes(context), bits, batch, residues, phase, context, step);
}

std::vector<Integer> remainder_by_long_primes(double bits, std::size_t prime_bits,
                                              std::size_t batch, const BatchFunction& residues,
                                              std::string_view phase, const Context& context,
                                              Step* step) {
  return remainder_with(LongPrimes{prime_bits}, bits, batch, residues, phase, context, step);
}

}  // namespace exalin::detail
