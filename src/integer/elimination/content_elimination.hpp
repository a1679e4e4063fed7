#pragma once
#include <exalin/integer_matrix.hpp>

#include <optional>

namespace exalin::detail {

/// The determinant, by an elimination that takes the content out of the rows and columns as it
/// goes. The entries then stay short if the Schur complements are of the matrix's own kind, up to
/// scaling: for Cauchy, Vandermonde and Pascal matrices, or a product of triangular ones.
///
/// Nothing once the estimated time of the whole, at the present lengths, exceeds the budget.
[[nodiscard]] std::optional<Integer> determinant_by_contents(const IntegerMatrix& a,
                                                             double budget_nanoseconds,
                                                             const Context& context);

}  // namespace exalin::detail
