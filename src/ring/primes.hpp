#pragma once
#include <cstddef>
#include <cstdint>

// Walks through the primes of one word. They are the same in every run and on every processor, so
// a result may depend on them, and a test can build the input for which they are unlucky.

namespace exalin::detail {

/// The largest, for n > 2.
[[nodiscard]] std::uint64_t prime_below(std::uint64_t n);

/// The first prime among n + stride, n + 2 stride, ...; there must be one below 2^64.
[[nodiscard]] std::uint64_t prime_above(std::uint64_t n, std::uint64_t stride = 1);

/// The primes below 2^bits, the largest first, for 32 <= bits < 64. Each thread remembers them,
/// since finding one can take longer than a small elimination modulo it.
[[nodiscard]] std::uint64_t long_prime(std::size_t bits, std::size_t index);

}  // namespace exalin::detail
