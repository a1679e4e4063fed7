#pragma once
#include <exalin/sparse_elimination.hpp>

#include <optional>

// The jobs that are read off an echelon form, for checked arguments.

namespace exalin::detail::sparse {

/// What a job does where the dense code is faster. A caller that holds the dense form has it give
/// nothing, which spares the conversion of a full result to and fro.
enum class Fallback { dense_copy, nothing };

[[nodiscard]] std::optional<SparseEchelon> echelon_of(const SparseMatrix& a, Fallback fallback,
                                                      const Context& context);
[[nodiscard]] std::optional<SparseEchelonWithTransform> echelon_with_transform_of(
    const SparseMatrix& a, Fallback fallback, const Context& context);
[[nodiscard]] std::optional<RankProfile> rank_profile_of(const SparseMatrix& a, Fallback fallback,
                                                         const Context& context);
[[nodiscard]] std::optional<SparseMatrix> left_kernel_of(const SparseMatrix& a, Fallback fallback,
                                                         const Context& context);
[[nodiscard]] std::optional<SparseMatrix> right_kernel_of(const SparseMatrix& a, Fallback fallback,
                                                          const Context& context);
[[nodiscard]] std::optional<SparseMatrix> reduction_of(const SparseMatrix& a, const SparseMatrix& b,
                                                       Fallback fallback, const Context& context);

/// Nothing if there is none.
using Solution = std::optional<SparseMatrix>;
[[nodiscard]] std::optional<Solution> solution_of(const SparseMatrix& a, const SparseMatrix& b,
                                                  Fallback fallback, const Context& context);
[[nodiscard]] std::optional<Solution> inverse_of(const SparseMatrix& a, Fallback fallback,
                                                 const Context& context);

/// At most `count` generators of the left kernel, as the elimination finds them.
[[nodiscard]] SparseMatrix any_left_kernel(const SparseMatrix& a, std::size_t count,
                                           const Context& context);

}  // namespace exalin::detail::sparse
