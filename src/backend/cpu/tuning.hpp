#pragma once
#include <cstddef>

// When a resident factor takes a second thread, and which primes are worth their cost.

namespace exalin::detail::tuning {

/// The digits of a right factor that make it worth a second thread for few rows.
inline std::size_t digit_task_size = std::size_t{1} << 18;
/// Below this, a prime gives fewer bits for its cost than one whose residues must be split.
inline std::size_t least_worthwhile_prime = 1024;

}  // namespace exalin::detail::tuning
