#pragma once
#include <exalin/integer_matrix.hpp>

#include <span>

namespace exalin::detail::forms {

/// Shortens the rows of P and of the transpose of Q that belong to these nonzero entries of a Smith
/// form PAQ. The form stays, and the sum of the squares of all entries never grows.
void shorten_together(IntegerMatrix& left, IntegerMatrix& right_transposed,
                      std::span<const Integer> divisors, const Context& context);

}  // namespace exalin::detail::forms
