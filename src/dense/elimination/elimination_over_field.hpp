#pragma once
#include <exalin/elimination.hpp>

#include "dense/storage/block.hpp"

// The functions of <exalin/elimination.hpp> for checked arguments over a field.

namespace exalin::detail::over_field {

[[nodiscard]] std::size_t rank(const ConstBlock& a, const Context& context);
[[nodiscard]] RankProfile rank_profile(const ConstBlock& a, const Context& context);
[[nodiscard]] Integer determinant(const ConstBlock& a, const Context& context);
[[nodiscard]] std::optional<Matrix> inverse(const ConstBlock& a, const Context& context);
[[nodiscard]] Echelon echelon(const ConstBlock& a, const Context& context);
[[nodiscard]] EchelonWithTransform echelon_with_transform(const ConstBlock& a,
                                                          const Context& context);
[[nodiscard]] Matrix left_kernel(const ConstBlock& a, const Context& context);
[[nodiscard]] std::optional<Matrix> solve(const ConstBlock& a, const ConstBlock& b,
                                          const Context& context);
[[nodiscard]] Matrix reduce(const ConstBlock& a, const ConstBlock& b, const Context& context);
[[nodiscard]] ReductionWithTransform reduce_with_transform(const ConstBlock& a, const ConstBlock& b,
                                                           const Context& context);

}  // namespace exalin::detail::over_field
