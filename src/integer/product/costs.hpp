#pragma once
#include <algorithm>
#include <cmath>

#include "integer/product/tuning.hpp"

// Rough nanoseconds for GMP's arithmetic on numbers of so many bits.

namespace exalin::detail {

/// Schoolbook, then about as Karatsuba's method, then by transforms.
[[nodiscard]] inline double product_nanoseconds(double a_bits, double b_bits) {
  const double shorter = std::ceil(std::min(a_bits, b_bits) / 64);
  const double longer = std::ceil(std::max(a_bits, b_bits) / 64);
  const double depth =
      shorter <= 25 ? shorter : std::min(5 * std::sqrt(shorter), 30 * std::log2(shorter));
  return tuning::integer_product_nanoseconds + tuning::word_product_nanoseconds * longer * depth;
}

/// Lehmer's steps take time for each word, and half-gcds some twenty products.
[[nodiscard]] inline double gcd_nanoseconds(double bits) {
  return 2 * bits +
         std::clamp(std::log2(bits + 1) * 1.5 - 14, 3.0, 20.0) * product_nanoseconds(bits, bits);
}

}  // namespace exalin::detail
