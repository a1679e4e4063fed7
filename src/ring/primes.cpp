#include "ring/primes.hpp"

#include <flint/ulong_extras.h>

#include <map>
#include <vector>

namespace exalin::detail {

std::uint64_t prime_below(std::uint64_t n) {
  do {
    --n;
  } while (n_is_prime(n) == 0);
  return n;
}

std::uint64_t prime_above(std::uint64_t n, std::uint64_t stride) {
  do {
    n += stride;
  } while (n_is_prime(n) == 0);
  return n;
}

std::uint64_t long_prime(std::size_t bits, std::size_t index) {
  thread_local std::map<std::size_t, std::vector<std::uint64_t>> known;
  std::vector<std::uint64_t>& primes = known[bits];
  while (primes.size() <= index) {
    primes.push_back(prime_below(primes.empty() ? std::uint64_t{1} << bits : primes.back()));
  }
  return primes[index];
}

}  // namespace exalin::detail
