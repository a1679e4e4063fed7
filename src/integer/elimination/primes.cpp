#include "integer/elimination/primes.hpp"

#include <algorithm>
#include <cmath>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "ring/integer_access.hpp"
#include "ring/ring_data.hpp"

namespace exalin::detail {

Ring prime_field(std::uint64_t prime) { return residue_ring(prime, true); }

void Remainders::add(std::uint64_t prime, std::vector<Integer> residues) {
  nodes_.push_back({prime, std::move(residues)});
  bits_ += std::log2(static_cast<double>(prime)) * (1 - 1e-6);
  while (nodes_.size() > 1 &&
         nodes_[nodes_.size() - 2].modulus.bit_length() < 2 * nodes_.back().modulus.bit_length()) {
    join_last_two();
  }
}

void Remainders::join_last_two() {
  const Node last = std::move(nodes_.back());
  nodes_.pop_back();
  Node& node = nodes_.back();
  Integer inverse;
  fmpz_invmod(raw(inverse), raw(node.modulus), raw(last.modulus));
  for (std::size_t i = 0; i < node.residues.size(); ++i) {
    const Integer step = mod((last.residues[i] - node.residues[i]) * inverse, last.modulus);
    fmpz_addmul(raw(node.residues[i]), raw(step), raw(node.modulus));
  }
  node.modulus *= last.modulus;
}

std::vector<Integer> Remainders::values() {
  while (nodes_.size() > 1) join_last_two();
  std::vector<Integer> result = nodes_.front().residues;
  for (Integer& value : result) fmpz_smod(raw(value), raw(value), raw(nodes_.front().modulus));
  return result;
}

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
         planned < bits && primes.size() < batch * request_threads(context);) {
      planned += std::log2(static_cast<double>(primes.emplace_back(source.next())));
    }
    ResidueLists found(primes.size());
    parallel_ranges(context, primes.size(), batch, [&](std::size_t first, std::size_t count) {
      std::ranges::move(residues({&primes[first], count}), &found[first]);
    });
    for (std::size_t i = 0; i < primes.size(); ++i) {
      if (found[i]) remainders.add(primes[i], std::move(*found[i]));
    }
    used = source;
    if (step != nullptr) step->reach();
  }
  return remainders.values();
}

}  // namespace exalin::detail
