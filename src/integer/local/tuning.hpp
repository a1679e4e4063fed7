#pragma once
#include <cstddef>
#include <cstdint>

// The costs and the room of elimination modulo prime powers.

namespace exalin::detail::tuning {

/// The product is as fast modulo this as up to `largest_unsplit_modulus`.
inline std::uint64_t fast_power_of_two = std::uint64_t{1} << 16;
/// A step of lifting reads the whole matrix, which costs as much as this many more columns.
inline std::size_t lifting_overhead_columns = 48;
/// The factors kept for lifting may take this many times the entries of the matrix.
inline std::size_t lifting_kept_matrices = 3;

}  // namespace exalin::detail::tuning
