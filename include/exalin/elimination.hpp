#pragma once
#include <exalin/echelon.hpp>
#include <exalin/matrix.hpp>

#include <cstddef>
#include <optional>
#include <vector>

// Elimination over GF(q) and Z/n. A is m x n of rank r, and either dimension may be 0. Vectors are
// rows: a system is XA = B unless the name says "right". No argument is modified, and no result
// depends on the processor, the thread count or the seed.
//
// Errors: InvalidArgument for rings or shapes that do not match, and what Context describes.
// Cost:   O(mnr) ring operations, nearly all in matrix products, plus those on the result.

namespace exalin {

/// Errors: also InvalidArgument over Z/n for composite n, where there is no rank.
[[nodiscard]] std::size_t rank(ConstMatrixView a, const Context& context = {});

/// The ascending positions of the rows, and of the columns, that are no combination of earlier
/// ones. They cross in an invertible r x r submatrix.
struct RankProfile {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> cols;
};

/// Errors as for `rank`.
[[nodiscard]] RankProfile rank_profile(ConstMatrixView a, const Context& context = {});

/// The number of the determinant of a square matrix; 1 for 0 x 0.
[[nodiscard]] Integer determinant(ConstMatrixView a, const Context& context = {});

/// The inverse of a square matrix, or nothing if it is singular.
[[nodiscard]] std::optional<Matrix> inverse(ConstMatrixView a, const Context& context = {});

using Echelon = EchelonOf<Matrix>;
using EchelonWithTransform = EchelonWithTransformOf<Matrix>;

/// The reduced row echelon form; over Z/n, the Howell form.
[[nodiscard]] Echelon echelon(ConstMatrixView a, const Context& context = {});
[[nodiscard]] EchelonWithTransform echelon_with_transform(ConstMatrixView a,
                                                          const Context& context = {});

/// The echelon form whose rows generate {x : xA = 0}. Over a field it is (m - r) x m.
[[nodiscard]] Matrix left_kernel(ConstMatrixView a, const Context& context = {});
/// The matrix X with AX = 0 whose *columns* generate the right kernel: the transpose of the left
/// kernel of the transpose.
[[nodiscard]] Matrix right_kernel(ConstMatrixView a, const Context& context = {});

/// An X with XA = B, or nothing if some row of B is outside the row space of A. Over a field, X
/// is the one solution that uses the rows of the rank profile only.
[[nodiscard]] std::optional<Matrix> solve(ConstMatrixView a, ConstMatrixView b,
                                          const Context& context = {});
/// An X with AX = B: the transpose of `solve` on the transposes.
[[nodiscard]] std::optional<Matrix> solve_right(ConstMatrixView a, ConstMatrixView b,
                                                const Context& context = {});

/// A modulo the row space of any B of the same width: the one matrix A + TB that is zero in the
/// pivot columns of B's echelon form (over Z/n: below the pivots in size). A row of it is zero
/// exactly if that row of A lies in the row space.
[[nodiscard]] Matrix reduce(ConstMatrixView a, ConstMatrixView b, const Context& context = {});

using ReductionWithTransform = ReductionWithTransformOf<Matrix>;

[[nodiscard]] ReductionWithTransform reduce_with_transform(ConstMatrixView a, ConstMatrixView b,
                                                           const Context& context = {});

/// Whether every row of A is a combination of the rows of B.
[[nodiscard]] bool is_in_row_space(ConstMatrixView a, ConstMatrixView b,
                                   const Context& context = {});

/// The min(m, n) diagonal entries of the Smith form. Each divides the next. A nonzero one divides
/// the modulus, so over a field they are r ones and then zeros.
[[nodiscard]] std::vector<Integer> smith_diagonal(ConstMatrixView a, const Context& context = {});

enum class Triangle { lower, upper };

/// The X with XT = B, where T is the given triangle, diagonal included, of a square matrix. The
/// other entries are not read. Nothing if an entry on the diagonal is no unit.
[[nodiscard]] std::optional<Matrix> solve_triangular(ConstMatrixView t, Triangle triangle,
                                                     ConstMatrixView b,
                                                     const Context& context = {});
/// The same for TX = B.
[[nodiscard]] std::optional<Matrix> solve_triangular_right(ConstMatrixView t, Triangle triangle,
                                                           ConstMatrixView b,
                                                           const Context& context = {});

}  // namespace exalin
