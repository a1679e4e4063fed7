#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// The entries that one task converts or copies.
inline constexpr std::size_t integer_task_entries = std::size_t{1} << 15;

}  // namespace exalin::detail::tuning
