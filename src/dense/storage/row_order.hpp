#pragma once
#include <compare>

#include "dense/storage/block.hpp"

namespace exalin::detail {

/// The lexicographic order of two blocks of one row and equal width.
[[nodiscard]] std::strong_ordering compare_rows(const ConstBlock& v, const ConstBlock& w);

}  // namespace exalin::detail
