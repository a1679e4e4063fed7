#pragma once
#include <exalin/elimination.hpp>

#include "dense/storage/block.hpp"

// The functions of <exalin/elimination.hpp> for checked arguments over Z/n.

namespace exalin::detail::over_residues {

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
[[nodiscard]] std::vector<Integer> smith_diagonal(Matrix a, const Context& context);

}  // namespace exalin::detail::over_residues
