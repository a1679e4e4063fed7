#pragma once
#include "dense/storage/block.hpp"

namespace exalin::detail {

/// `product`, as a step. One that has resumed is checked, and made afresh if it is wrong.
[[nodiscard]] Matrix resumable_product(const ConstBlock& a, const ConstBlock& b,
                                       const Context& context);

}  // namespace exalin::detail
