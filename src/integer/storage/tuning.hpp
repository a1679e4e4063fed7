#pragma once
#include <cstddef>

// The task size of the passes over a matrix of integers.

namespace exalin::detail::tuning {

/// The entries that one task converts or copies.
inline std::size_t integer_task_entries = std::size_t{1} << 15;

}  // namespace exalin::detail::tuning
