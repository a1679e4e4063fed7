#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// The digits of a right factor that make it worth a second thread for few rows.
inline constexpr std::size_t digit_task_size = std::size_t{1} << 18;
/// Below this, a prime gives fewer bits for its cost than one whose residues must be split.
inline constexpr std::size_t least_worthwhile_prime = 1024;

}  // namespace exalin::detail::tuning
