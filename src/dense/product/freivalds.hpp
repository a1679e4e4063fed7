#pragma once
#include "dense/storage/block.hpp"

// Freivalds's check: two linear maps that differ agree on a random column with a probability of at
// most 1/2, over any finite ring. So 64 columns miss a fault with at most 2^-64.

namespace exalin::detail {

[[nodiscard]] Matrix probe_columns(const RingData& ring, std::size_t rows, const Context& context);

/// Whether C is AB, but for that chance.
[[nodiscard]] bool passes_as_product(const ConstBlock& c, const ConstBlock& a, const ConstBlock& b,
                                     const Context& context);

}  // namespace exalin::detail
