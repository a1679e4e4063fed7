#pragma once
#include <exalin/context.hpp>
#include <exalin/integer.hpp>

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

// Factoring positive integers. FLINT cannot be interrupted, so it is given the work in short calls.

namespace exalin::detail {

struct Power {
  Integer base;
  std::size_t exponent;
};

/// Trial division finds the primes of up to this many bits.
inline constexpr std::size_t small_prime_bits = 16;

/// A number as powers of proved primes, ascending, times a rest.
struct PartialFactorization {
  std::vector<Power> powers;
  Integer rest;  ///< Without small primes, and no prime of one word.
};

/// By trial division.
[[nodiscard]] PartialFactorization split_off_small_primes(Integer n, const Context& context);

inline constexpr std::size_t any_effort = std::numeric_limits<std::size_t>::max();

/// Powers of ascending, coprime bases whose product is n. After trial division and roots, each
/// composite gets a search of this `effort`, which counts steps of Pollard's rho method; elliptic
/// curves take over after the first few thousand. With `any_effort` all bases are probable primes.
[[nodiscard]] std::vector<Power> factor_integer(const Integer& n, std::size_t effort,
                                                const Context& context);

/// Coprime powers from a search that is likely to find the primes of up to `bits` bits. It is one
/// call of FLINT, which takes seconds for 64 bits in a number of 512.
[[nodiscard]] std::vector<Power> factor_up_to(const Integer& n, std::size_t bits);

/// The same product, with bases that are above 1, ascend and are coprime.
[[nodiscard]] std::vector<Power> coprime_base(std::span<const Power> powers);

/// The exponent of p in a nonzero n.
[[nodiscard]] std::size_t exponent_in(Integer n, const Integer& prime);

}  // namespace exalin::detail
