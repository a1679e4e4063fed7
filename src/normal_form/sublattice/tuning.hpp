#pragma once
#include <cstddef>

// The batch size of the reduction of solutions by a kernel.

namespace exalin::detail::tuning {

/// The least number of vectors that one call of LLL size-reduces.
inline std::size_t size_reduced_rows = 32;

}  // namespace exalin::detail::tuning
