#pragma once
#include <exalin/context.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "core/pattern.hpp"
#include "dense/storage/block.hpp"
#include "dense/storage/tuning.hpp"

// The blocks that a dense matrix falls into under permutations.

namespace exalin::detail {

enum class Permutations { any, simultaneous };

[[nodiscard]] std::vector<Lines> search_for_parts(const ConstBlock& a, Permutations permutations,
                                                  const Context& context);

/// The blocks of the finest block diagonal form, if work of cubic cost is much cheaper on them than
/// on A, and else none. A full matrix is told from its first rows. Zero lines are in no block,
/// except under simultaneous permutations of a square.
[[nodiscard]] inline std::vector<Lines> worthwhile_parts(const ConstBlock& a,
                                                         Permutations permutations,
                                                         const Context& context) {
  if (std::min(a.rows, a.cols) < tuning::parted_size) return {};
  return search_for_parts(a, permutations, context);
}

[[nodiscard]] Matrix select_part(const ConstBlock& a, const Lines& part);

[[nodiscard]] std::vector<std::size_t> nonzero_columns_of(const ConstBlock& a);

/// The listed columns, without the rows that are zero in them.
struct NonzeroRows {
  Matrix matrix;
  std::vector<std::size_t> rows;
};
[[nodiscard]] NonzeroRows select_nonzero_rows(const ConstBlock& a,
                                              std::span<const std::size_t> cols);

/// Overwrites the entries where these rows and columns cross.
void scatter_part(const Block& target, std::span<const std::size_t> rows,
                  std::span<const std::size_t> cols, const ConstBlock& source);

}  // namespace exalin::detail
