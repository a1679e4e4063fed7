#pragma once
#include "dense/storage/linear_combinations.hpp"

namespace exalin::detail {

/// C += AB or C -= AB, over any finite ring and for any shape, a single row or column included.
/// It goes to the executor. If that declines, this picks the method, uses threads if they pay, and
/// polls. C overlaps neither factor.
void accumulate_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                        const Context& context);

inline void add_product(const Block& c, const ConstBlock& a, const ConstBlock& b,
                        const Context& context) {
  accumulate_product(c, Sign::plus, a, b, context);
}

inline void subtract_product(const Block& c, const ConstBlock& a, const ConstBlock& b,
                             const Context& context) {
  accumulate_product(c, Sign::minus, a, b, context);
}

[[nodiscard]] Matrix product(const ConstBlock& a, const ConstBlock& b, const Context& context);

}  // namespace exalin::detail
