#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// Up to this many right sides are lifted as they are. More get a common denominator first.
inline constexpr std::size_t direct_right_sides = 4;
/// The right sides that are lifted together, for each thread.
inline constexpr std::size_t lifted_rows = 96;
/// A matrix whose typical entry is longer is lifted by long steps, with GMP's fast products.
inline constexpr std::size_t long_step_bits = 12000;
/// A right side with more digits than this is multiplied by the denominator before lifting.
inline constexpr std::size_t unscaled_digits = 4;
/// Less work than this is not shared with other processes.
inline constexpr double shared_nanoseconds = 1e6;
/// The work that another process is asked for at a time.
inline constexpr double request_nanoseconds = 50e6;
/// One multiply-add of digits with a single right side.
inline constexpr double thin_digit_product_nanoseconds = 0.05;

}  // namespace exalin::detail::tuning
