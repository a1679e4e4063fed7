#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

// Rows that are plain combinations of others: their coefficients are so small that they can be read
// off modulo one prime. Such rows add nothing to the lattice, and no lifting is needed to show
// that.

namespace exalin::detail {

/// What is dropped shows in transforms and bases, so this is the same on every processor.
inline constexpr std::uint64_t combination_prime = 5791;

/// A[dropped] = coefficients * A[kept]. Both lists ascend, and together they hold all rows.
struct PlainCombinations {
  /// A row of the kernel for each dropped row, with a 1 in its place.
  [[nodiscard]] IntegerMatrix relations(const Context& context) const;

  std::vector<std::size_t> kept;
  std::vector<std::size_t> dropped;
  IntegerMatrix coefficients;
};

/// Rows of many bits are written in those of few. It may miss some. Cost: about two eliminations
/// modulo a prime, and a product.
[[nodiscard]] PlainCombinations plain_combinations(const IntegerMatrix& a, const Context& context);

}  // namespace exalin::detail
