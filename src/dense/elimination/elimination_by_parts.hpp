#pragma once
#include <exalin/elimination.hpp>

#include <optional>
#include <span>

#include "core/pattern.hpp"
#include "dense/storage/block.hpp"

// The functions of <exalin/elimination.hpp> for a checked A that is zero outside of independent
// blocks, over any finite ring.

namespace exalin::detail::by_parts {

using Parts = std::span<const Lines>;

[[nodiscard]] RankProfile rank_profile(const ConstBlock& a, Parts parts, const Context& context);
[[nodiscard]] Integer determinant(const ConstBlock& a, Parts parts, const Context& context);
[[nodiscard]] std::optional<Matrix> inverse(const ConstBlock& a, Parts parts,
                                            const Context& context);
[[nodiscard]] Echelon echelon(const ConstBlock& a, Parts parts, const Context& context);
[[nodiscard]] EchelonWithTransform echelon_with_transform(const ConstBlock& a, Parts parts,
                                                          const Context& context);
[[nodiscard]] Matrix left_kernel(const ConstBlock& a, Parts parts, const Context& context);
[[nodiscard]] std::optional<Matrix> solve(const ConstBlock& a, Parts parts, const ConstBlock& b,
                                          const Context& context);
/// B modulo the row space of A.
[[nodiscard]] Matrix remainder(const ConstBlock& a, Parts parts, const ConstBlock& b,
                               const Context& context);

}  // namespace exalin::detail::by_parts
