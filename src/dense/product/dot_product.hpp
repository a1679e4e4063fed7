#pragma once
#include "dense/storage/block.hpp"

namespace exalin::detail {

/// The sum of the v_i w_i, for two blocks of one row and equal width.
[[nodiscard]] Integer dot_product(const ConstBlock& v, const ConstBlock& w);

}  // namespace exalin::detail
