#pragma once
#include <cstddef>

// When the first pass is worth its time.

namespace exalin::detail::tuning {

/// With fewer rows or columns, nothing looks for blocks, contents and repeated lines.
inline std::size_t least_searched_size = 12;
/// The same for plain combinations.
inline std::size_t least_combined_size = 40;
/// A tall matrix is searched for those in this many rows beyond its width first.
inline std::size_t trial_combinations = 4;

}  // namespace exalin::detail::tuning
