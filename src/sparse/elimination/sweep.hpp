#pragma once
#include "sparse/storage/rows.hpp"

// Elimination that keeps the order of the columns, and so gives canonical forms.

namespace exalin::detail::sparse {

/// The reduced echelon form over a field, the Howell form over Z/n, or the Hermite form over Z,
/// with sorted rows and without zero rows. Over a field, the columns before `first_wanted` that
/// have no pivot may be left out of the rows.
template <class Value>
[[nodiscard]] Rows<Value> swept_form(Rows<Value> a, std::size_t first_wanted,
                                     const Context& context);

/// The same form, whole and by the dense code.
[[nodiscard]] Rows<Integer> dense_form(const Rows<Integer>& a, const Context& context);
[[nodiscard]] Rows<Rational> dense_form(const Rows<Rational>& a, const Context& context);

/// [A + TB | T], for a B with sorted, nonzero rows that `reduce_by_echelon` accepts. T may be left
/// zero.
template <class Value>
[[nodiscard]] Rows<Value> reduced_by(const Rows<Value>& a, const Rows<Value>& b,
                                     bool wants_transform, const Context& context);

}  // namespace exalin::detail::sparse
