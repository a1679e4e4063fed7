#pragma once
#include <exalin/context.hpp>

#include <vector>

#include "core/pattern.hpp"
#include "dense/storage/block.hpp"

namespace exalin::detail {

/// The diagonal blocks of a square's block triangular form, under the same permutation of rows and
/// columns. None if one is most of A. A full matrix is told from a few entries.
[[nodiscard]] std::vector<Lines> triangular_blocks(const ConstBlock& a, const Context& context);

}  // namespace exalin::detail
