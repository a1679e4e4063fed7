#pragma once
#include <exalin/context.hpp>
#include <exalin/integer.hpp>

#include <cstddef>
#include <vector>

namespace exalin::detail {

/// A positive number as powers of proved primes, ascending, times a rest.
struct PartialFactorization {
  struct Power {
    Integer prime;
    std::size_t exponent;
  };

  std::vector<Power> powers;
  Integer rest;  ///< Without small primes, and no prime of one word.
};

/// By trial division.
[[nodiscard]] PartialFactorization split_off_small_primes(Integer n, const Context& context);

}  // namespace exalin::detail
