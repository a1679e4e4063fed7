#pragma once
#include <exalin/context.hpp>

#include <cstdint>
#include <span>

#include "lattice/lll/real_matrix.hpp"

// LLL in doubles, by blocks. Disjoint blocks on the diagonal are reduced, products carry their
// transforms to the rest, and the blocks move by half their size (Ducas, Pulles and Stevens,
// "Towards a modern LLL implementation"). Seysen's size reduction, which is all products too, keeps
// the basis far better conditioned than the usual one.

namespace exalin::detail {

struct FloatReduction {
  /// Exactly unimodular, whatever the rounding errors were, with entries below 2^53 in size.
  RealMatrix transform;
  bool has_swapped = false;
  /// False if the work stopped because the transform would have outgrown doubles.
  bool is_complete = true;
};

/// Reduces the rows of a lower triangle with a positive diagonal in place, for a delta below 1. Its
/// size is a multiple of `real_alignment`. A row with a nonzero barrier never passes the one
/// before.
/// If it `finishes` and finds nothing to swap, the transform ends with the usual size reduction.
[[nodiscard]] FloatReduction float_lll(RealMatrix& triangle, std::span<const std::uint8_t> barriers,
                                       double delta, bool finishes, const Context& context);

}  // namespace exalin::detail
