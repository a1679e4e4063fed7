#pragma once
#include <cstddef>
#include <optional>
#include <vector>

#include "dense/storage/block.hpp"

namespace exalin::detail {

/// A combination of a few entries of a vector over Z/n that generates the ideal of all of them:
/// unit * sum(weights[i] * entry[positions[i]]) = divisor, which divides n. The first weight is 1,
/// and over Z/p^k it is the only one.
struct IdealGenerator {
  Integer divisor;
  Integer unit;
  std::vector<std::size_t> positions;
  std::vector<Integer> weights;
};

/// For a block of one row; nothing if that is zero. The modulus is not factored.
[[nodiscard]] std::optional<IdealGenerator> find_ideal_generator(const ConstBlock& entries);

}  // namespace exalin::detail
