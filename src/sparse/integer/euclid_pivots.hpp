#pragma once
#include <vector>

#include "sparse/elimination/peeling.hpp"

namespace exalin::detail::sparse {

/// Makes unit pivots where there are none, by Euclid's algorithm on the rows that cross a column,
/// shortest columns first (Markowitz; Havas, Holt and Rees). The result has the lattice of A, and
/// its other rows are zero in the pivot columns. It stops once those rows are full, or their
/// entries grow faster than their number falls. An empty `is_allowed` allows all columns.
[[nodiscard]] Peeled<Integer> peel_by_euclid(const Rows<Integer>& a,
                                             const std::vector<bool>& is_allowed,
                                             const Context& context);

/// The extension of values on the free columns, a row for each, to all columns. No minor bounds it
/// after Euclid's algorithm, so it is kept short modulo a Hermite basis.
[[nodiscard]] Rows<Integer> extended_modulo(const Peeled<Integer>& a, Rows<Integer> values,
                                            const Rows<Integer>& basis, const Context& context);

}  // namespace exalin::detail::sparse
