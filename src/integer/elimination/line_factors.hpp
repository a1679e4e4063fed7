#pragma once
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace exalin::detail {

/// A nonzero factor for each row, or for each column. An empty list stands for ones.
using LineFactors = std::vector<Rational>;

[[nodiscard]] LineFactors reciprocals(const LineFactors& factors);
[[nodiscard]] LineFactors factors_at(const LineFactors& factors,
                                     std::span<const std::size_t> positions);
/// diag(row_factors) * A * diag(column_factors).
[[nodiscard]] RationalMatrix scaled(RationalMatrix a, const LineFactors& row_factors,
                                    const LineFactors& column_factors, const Context& context);

}  // namespace exalin::detail
