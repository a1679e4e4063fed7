#pragma once
#include <cstddef>
#include <cstdint>

// The inner loop of the enumeration of lattice vectors. It takes many nodes of one level of the
// search tree at once, a node in each lane, and writes their children without gaps.

namespace exalin::detail {

/// No kernel has more lanes.
inline constexpr std::size_t most_tree_lanes = 8;

/// A batch is a matrix of doubles with a column for each node. It ends with `most_tree_lanes`
/// columns of infinite norm. These are its rows.
enum TreeRow : std::size_t {
  coordinate_row,   ///< The coordinate that was fixed last.
  parent_row,       ///< The column of the parent.
  norm_row,         ///< What the fixed coordinates contribute to the norm.
  first_centre_row  ///< For each free coordinate, the real value at which it contributes nothing.
};

/// How far a batch has been expanded. Turns 0, 1, 2, ... try the integers by rising distance from
/// the centre; for the centre 0, the odd turns are the positive ones.
struct TreeCursor {
  std::size_t next = 0;
  std::size_t end = 0;
  std::uint64_t turn = 0;
  std::uint64_t turn_step = 1;
};

struct TreeStep {
  const double* parents;
  double* children;
  std::size_t stride;      ///< Between rows; at least capacity + most_tree_lanes.
  std::size_t capacity;    ///< The most children; at least most_tree_lanes.
  std::size_t coordinate;  ///< The one to fix. The children have this many centres.
  const double* mu;        ///< Its Gram-Schmidt coefficients,
  double weight;           ///< and its Gram-Schmidt norm.
  double radius;           ///< The largest norm of a child.
  bool keeps_paths;        ///< Whether to write the coordinates and the parents.
};

/// Expands until the parents are used up or the children's batch is full. Returns their number.
using TreeKernel = std::size_t (*)(const TreeStep& step, TreeCursor& cursor);

/// That for the instruction set of `kernels()`.
[[nodiscard]] TreeKernel tree_kernel();

}  // namespace exalin::detail
