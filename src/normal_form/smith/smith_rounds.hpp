#pragma once
#include <exalin/matrix.hpp>

#include <cstddef>
#include <functional>
#include <vector>

#include "dense/elimination/block_lu.hpp"

// The elimination behind Smith forms with transforms. The modulus is never factored.

namespace exalin::detail::forms {

/// Row or column `target` gains `factor` times `source`.
struct Addition {
  std::size_t target;
  std::size_t source;
  Integer factor;
};

/// One block of equal entries of the Smith diagonal. Positions refer to what the earlier rounds
/// left: the rows and columns without a pivot, in their order.
struct SmithRound {
  const Integer& divisor;
  /// These come first. There are column additions only if no column has a pivot to offer, and
  /// their factors are small.
  const std::vector<Addition>& column_additions;
  const std::vector<Addition>& row_additions;
  /// Then what is left, over the divisor and modulo n over the divisor, with its unit pivots.
  const Matrix& rest;
  const BlockLu& lu;
};

/// Goes on until only zeros are left. Each divisor divides the next, or equals it.
void for_each_smith_round(Matrix a, const std::function<void(const SmithRound&)>& visit,
                          const Context& context);

}  // namespace exalin::detail::forms
