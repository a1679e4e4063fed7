#pragma once
#include <cstddef>

// The task size of the passes over a matrix of integers.

namespace exalin::detail::tuning {

/// The entries that one task converts or copies.
inline std::size_t integer_task_entries = std::size_t{1} << 15;
/// From denominators of this length on, the rows of a rational matrix share one gcd.
inline std::size_t shared_gcd_bits = 1500;

}  // namespace exalin::detail::tuning
