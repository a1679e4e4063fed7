#pragma once
#include <cstddef>

// The choice among the ways of lifting, and the sizes of their batches.

namespace exalin::detail::tuning {

/// Up to this many right sides are lifted as they are. More get a common denominator first.
inline std::size_t direct_right_sides = 4;
/// The right sides that are lifted together, for each thread.
inline std::size_t lifted_rows = 96;
/// A matrix whose typical entry is longer is lifted by long steps, with GMP's fast products.
inline std::size_t long_step_bits = 12000;
/// A right side with more digits than this is multiplied by the denominator before lifting.
inline std::size_t unscaled_digits = 4;
/// Less work than this is not shared with other processes.
inline double shared_nanoseconds = 1e6;
/// The work that another process is asked for at a time.
inline double request_nanoseconds = 50e6;
/// One multiply-add of digits with a single right side.
inline double thin_digit_product_nanoseconds = 0.05;

}  // namespace exalin::detail::tuning
