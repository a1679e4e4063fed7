#pragma once
#include <exalin/integer_matrix.hpp>

// Proved upper bounds for results that are found by Chinese remaindering. "Bits" are logarithms.

namespace exalin::detail {

/// For every minor of A: Hadamard's, by rows or by columns, whichever is less.
[[nodiscard]] double minor_bound_bits(const IntegerMatrix& a, const Context& context);

/// A positive N for which no entry of A^k exceeds N^k in size.
[[nodiscard]] Integer power_bound(const IntegerMatrix& a, const Context& context);

}  // namespace exalin::detail
