#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>

#include "core/limits.hpp"
#include "dense/elimination/elimination_by_parts.hpp"
#include "dense/elimination/elimination_over_field.hpp"
#include "dense/howell/elimination_over_residues.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/independent_parts.hpp"

// The public front of elimination: it checks arguments and memory, and chooses by the blocks of
// the matrix and by the ring.

namespace exalin {
namespace {

namespace by_parts = detail::by_parts;
namespace over_field = detail::over_field;
namespace over_residues = detail::over_residues;
using detail::block_of;
using detail::ConstBlock;
using detail::packed_bytes;

// Room for `copies` matrices like A, and for `other_bytes`. The Howell form, whose size is not
// known beforehand, checks its own needs as well.
void require_room(const Context& context, const ConstBlock& a, double copies, double other_bytes,
                  std::string_view job) {
  detail::require_memory(context, copies * packed_bytes(a) + other_bytes, job);
}

// The combinations of A's rows that give `count` vectors.
double combination_bytes(const ConstBlock& a, std::size_t count) {
  return packed_bytes(*a.ring, count, a.rows);
}

void require_same_width(const ConstBlock& a, const ConstBlock& b, std::string_view job) {
  detail::require_match(a, b, a.cols == b.cols, job, "equal widths");
}

std::vector<detail::Lines> parts_of(const ConstBlock& a, const Context& context) {
  return detail::worthwhile_parts(a, detail::Permutations::any, context);
}

std::size_t rank_over_field(const ConstBlock& a, const Context& context) {
  const auto parts = parts_of(a, context);
  return parts.empty() ? over_field::rank(a, context)
                       : by_parts::rank_profile(a, parts, context).rows.size();
}

}  // namespace

std::size_t rank(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock block = block_of(a);
  detail::require_field(block, "the rank");
  require_room(context, block, 2, 0, "the rank");
  return rank_over_field(block, context);
}

RankProfile rank_profile(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock block = block_of(a);
  detail::require_field(block, "the rank profile");
  require_room(context, block, 2, 0, "the rank profile");
  if (const auto parts = parts_of(block, context); !parts.empty()) {
    return by_parts::rank_profile(block, parts, context);
  }
  return over_field::rank_profile(block, context);
}

Integer determinant(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock block = block_of(a);
  detail::require_square(block, "the determinant");
  require_room(context, block, 2, 0, "the determinant");
  if (const auto parts = parts_of(block, context); !parts.empty()) {
    return by_parts::determinant(block, parts, context);
  }
  return block.ring->is_field ? over_field::determinant(block, context)
                              : over_residues::determinant(block, context);
}

std::optional<Matrix> inverse(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock block = block_of(a);
  detail::require_square(block, "the inverse");
  require_room(context, block, 4, 0, "the inverse");
  if (const auto parts = parts_of(block, context); !parts.empty()) {
    return by_parts::inverse(block, parts, context);
  }
  return block.ring->is_field ? over_field::inverse(block, context)
                              : over_residues::inverse(block, context);
}

Echelon echelon(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock block = block_of(a);
  require_room(context, block, 3, 0, "the echelon form");
  if (const auto parts = parts_of(block, context); !parts.empty()) {
    return by_parts::echelon(block, parts, context);
  }
  return block.ring->is_field ? over_field::echelon(block, context)
                              : over_residues::echelon(block, context);
}

EchelonWithTransform echelon_with_transform(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock block = block_of(a);
  require_room(context, block, 3, 2 * combination_bytes(block, block.rows), "the echelon form");
  if (const auto parts = parts_of(block, context); !parts.empty()) {
    return by_parts::echelon_with_transform(block, parts, context);
  }
  return block.ring->is_field ? over_field::echelon_with_transform(block, context)
                              : over_residues::echelon_with_transform(block, context);
}

Matrix left_kernel(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock block = block_of(a);
  const std::size_t least_nullity = block.rows - std::min(block.rows, block.cols);
  require_room(context, block, 3, combination_bytes(block, least_nullity), "the kernel");
  if (const auto parts = parts_of(block, context); !parts.empty()) {
    return by_parts::left_kernel(block, parts, context);
  }
  return block.ring->is_field ? over_field::left_kernel(block, context)
                              : over_residues::left_kernel(block, context);
}

Matrix right_kernel(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  return transpose(left_kernel(transpose(a, context), context), context);
}

std::optional<Matrix> solve(ConstMatrixView a, ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock left = block_of(a);
  const ConstBlock right = block_of(b);
  require_same_width(left, right, "solving XA = B");
  require_room(context, left, 2, 2 * packed_bytes(right) + combination_bytes(left, right.rows),
               "solving");
  if (const auto parts = parts_of(left, context); !parts.empty()) {
    return by_parts::solve(left, parts, right, context);
  }
  return left.ring->is_field ? over_field::solve(left, right, context)
                             : over_residues::solve(left, right, context);
}

std::optional<Matrix> solve_right(ConstMatrixView a, ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  detail::require_match(block_of(a), block_of(b), a.rows() == b.rows(), "solving AX = B",
                        "equal heights");
  const std::optional<Matrix> x = solve(transpose(a, context), transpose(b, context), context);
  if (!x) return std::nullopt;
  return transpose(*x, context);
}

Matrix reduce(ConstMatrixView a, ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock rows = block_of(a);
  const ConstBlock space = block_of(b);
  require_same_width(rows, space, "the reduction");
  require_room(context, space, 2, 2 * packed_bytes(rows), "the reduction");
  if (const auto parts = parts_of(space, context); !parts.empty()) {
    return by_parts::remainder(space, parts, rows, context);
  }
  return rows.ring->is_field ? over_field::reduce(rows, space, context)
                             : over_residues::reduce(rows, space, context);
}

ReductionWithTransform reduce_with_transform(ConstMatrixView a, ConstMatrixView b,
                                             const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock rows = block_of(a);
  const ConstBlock space = block_of(b);
  require_same_width(rows, space, "the reduction");
  require_room(context, space, 2,
               2 * packed_bytes(rows) + combination_bytes(space, rows.rows + space.rows),
               "the reduction");
  return rows.ring->is_field ? over_field::reduce_with_transform(rows, space, context)
                             : over_residues::reduce_with_transform(rows, space, context);
}

bool is_in_row_space(ConstMatrixView a, ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  require_same_width(block_of(a), block_of(b), "the test of membership");
  return reduce(a, b, context).is_zero();
}

std::vector<Integer> smith_diagonal(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock block = block_of(a);
  require_room(context, block, block.ring->is_field ? 2 : 4, 0, "the Smith diagonal");
  if (!block.ring->is_field) return over_residues::smith_diagonal(Matrix(a), context);
  std::vector<Integer> diagonal(rank_over_field(block, context), 1);
  diagonal.resize(std::min(block.rows, block.cols));
  return diagonal;
}

}  // namespace exalin
