#pragma once
#include <vector>

#include "sparse/integer/scaled_rounds.hpp"

namespace exalin::detail::sparse {

/// Solutions of Ax = 0 as the *columns* of `vectors`, with a row for each unknown. Vector j has its
/// pivot at the unknown leads[j]. On those unknowns, in their order, the vectors are a Hermite
/// basis over Z, and the identity over Q.
struct KernelBasis {
  ScaledRows vectors;
  Indices leads;
};

/// The basis of all integer vectors in the span of one over Q.
[[nodiscard]] KernelBasis saturated(KernelBasis basis, const Context& context);

/// The same vectors by ascending lead, without those whose lead is `end` or later.
[[nodiscard]] KernelBasis sorted_by_lead(KernelBasis basis, std::size_t end);

/// Of a matrix that the dense code takes as it is.
[[nodiscard]] KernelBasis dense_kernel(const Rows<Integer>& a, bool is_integral,
                                       const Context& context);

}  // namespace exalin::detail::sparse
