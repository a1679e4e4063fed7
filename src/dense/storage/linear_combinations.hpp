#pragma once
#include "dense/storage/block.hpp"
#include "kernel/kernels.hpp"

// Linear combinations of blocks, on the calling thread. The target may be the very same block as
// an operand, but may not overlap one otherwise.

namespace exalin::detail {

/// target = a + b or a - b.
void combine(const Block& target, const ConstBlock& a, Sign sign, const ConstBlock& b);
inline void add_to(const Block& target, const ConstBlock& a) {
  combine(target, target, Sign::plus, a);
}
inline void subtract_from(const Block& target, const ConstBlock& a) {
  combine(target, target, Sign::minus, a);
}
void negate_in_place(const Block& target);
/// target += scalar * a, where `a` is another block.
void add_multiple(const Block& target, const Integer& scalar, const ConstBlock& a);
void scale_in_place(const Block& target, const Integer& scalar);

}  // namespace exalin::detail
