#pragma once
#include <exalin/lll.hpp>

// LLL from start to proof, on checked arguments. Each stage does what the faster one before it
// has left: doubles, fixed point of rising precision, exact integers.

namespace exalin::detail {

/// Fills `left` and `relations` if a transform is wanted, and never `gram_schmidt`.
[[nodiscard]] LllResult<IntegerMatrix> lll_of_rows(const IntegerMatrix& rows, const Rational& delta,
                                                   bool wants_transform, const Context& context);

/// For a symmetric matrix, always with the transform. Nothing if it is indefinite.
[[nodiscard]] std::optional<LllResult<IntegerMatrix>> lll_of_gram(const IntegerMatrix& gram,
                                                                  const Rational& delta,
                                                                  const Context& context);

/// The scalar products of the rows.
[[nodiscard]] IntegerMatrix gram_of_rows(const IntegerMatrix& rows, const Context& context);

/// Looks at a few rows first, so that most bases are refused at little cost.
[[nodiscard]] bool rows_are_reduced(const IntegerMatrix& rows, const Rational& delta,
                                    const Context& context);
[[nodiscard]] bool gram_is_reduced(const IntegerMatrix& gram, const Rational& delta,
                                   const Context& context);

}  // namespace exalin::detail
