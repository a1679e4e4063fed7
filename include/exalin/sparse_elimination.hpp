#pragma once
#include <exalin/divisors.hpp>
#include <exalin/echelon.hpp>
#include <exalin/elimination.hpp>
#include <exalin/sparse_matrix.hpp>

#include <cstddef>
#include <optional>
#include <vector>

// Elimination on sparse matrices over GF(q), Z/n, Z and Q; docs/sparse.md has the methods. A is
// m x n of rank r, and either dimension may be 0. Vectors are rows: a system is XA = B unless the
// name says "right". Every answer but that of `probable_rank` is proved, and none depends on the
// thread count. The canonical ones equal those for dense matrices.
//
// Over Z, kernels, solutions and reductions are those of lattices. For the rational ones, pass
// `to_ring(a, Ring::rationals())`.
//
// Errors: InvalidArgument for rings or shapes that do not match, and what Context describes.
// Cost:   follows the nonzeros and their fill-in, never the zero rows and columns. Where a
//         dense copy is faster and fits well within the memory limit, it serves instead.

namespace exalin {

/// Over Z, the rank over Q. Over a finite field, block Wiedemann takes over where elimination
/// would pass the memory limit; its proof needs room for min(m, n) - r dense vectors.
///
/// Errors: also InvalidArgument over Z/n for composite n, where there is no rank.
[[nodiscard]] std::size_t rank(const SparseMatrix& a, const Context& context = {});
/// min(r, bound). The work stops once the bound is reached, which saves the proof that r is no
/// larger.
[[nodiscard]] std::size_t rank_up_to(const SparseMatrix& a, std::size_t bound,
                                     const Context& context = {});

struct ProbableRank {
  std::size_t rank = 0;    ///< Never above r.
  double error_bound = 0;  ///< On the probability that it is below r; 0 if it is proved.
};

/// `rank`, except that block Wiedemann leaves out its proof. It then needs memory for a fixed
/// number of vectors, and errs with a probability below 2^-59 over the choice of the seed.
[[nodiscard]] ProbableRank probable_rank(const SparseMatrix& a, const Context& context = {});

/// The rows, and the columns, that are no combination of earlier ones; over Z, as over Q.
/// Errors: as for `rank`.
[[nodiscard]] RankProfile rank_profile(const SparseMatrix& a, const Context& context = {});

/// Of a square matrix; 1 for 0 x 0. Over a finite ring it is the number of an element.
[[nodiscard]] Rational determinant(const SparseMatrix& a, const Context& context = {});

/// Of a matrix over Z.
[[nodiscard]] ElementaryDivisors elementary_divisors(const SparseMatrix& a,
                                                     const Context& context = {});
/// The matrix in the shape of A with those on its diagonal.
[[nodiscard]] SparseMatrix smith_form(const SparseMatrix& a, const Context& context = {});

/// The inverse of a square matrix, or nothing if it is singular. For one over Z, it is over Q.
[[nodiscard]] std::optional<SparseMatrix> inverse(const SparseMatrix& a,
                                                  const Context& context = {});

using SparseEchelon = EchelonOf<SparseMatrix>;
using SparseEchelonWithTransform = EchelonWithTransformOf<SparseMatrix>;

/// The reduced row echelon form; over Z/n the Howell form, and for a matrix over Z the form over Q.
[[nodiscard]] SparseEchelon echelon(const SparseMatrix& a, const Context& context = {});
[[nodiscard]] SparseEchelonWithTransform echelon_with_transform(const SparseMatrix& a,
                                                                const Context& context = {});

/// Over Z/p^k: an echelon form that invertible row operations reach, so that `left` on top of
/// `relations` is invertible. The Howell form can have too many rows for that, and `relations` need
/// not generate the whole kernel. Pivots are powers of p, and a pivot 1 is alone in its column.
///
/// Errors: also InvalidArgument over Z, Q and GF(p^d) for d > 1. The modulus is not factored, so
///         another Z/n is refused only once a pivot shows that it is one.
/// Cost:   also follows the number of rows.
[[nodiscard]] SparseEchelonWithTransform echelon_by_row_operations(const SparseMatrix& a,
                                                                   const Context& context = {});

/// Of a matrix over Z, and in its shape: entries above a pivot h lie in [0, h).
[[nodiscard]] SparseMatrix hermite_form(const SparseMatrix& a, const Context& context = {});

/// The canonical generators of {x : xA = 0}: in reduced echelon form over a field, in Howell form
/// over Z/n, and in Hermite form over Z.
[[nodiscard]] SparseMatrix left_kernel(const SparseMatrix& a, const Context& context = {});
/// The transpose of the left kernel of the transpose, so that AX = 0.
[[nodiscard]] SparseMatrix right_kernel(const SparseMatrix& a, const Context& context = {});
/// Generators of the same kernel as the elimination finds them, which is faster and often sparser.
/// Except over Z/n, they are a basis.
[[nodiscard]] SparseMatrix left_kernel_basis(const SparseMatrix& a, const Context& context = {});
/// Over a field: min(count, m - r) independent vectors of that kernel. Over a finite field, the
/// memory needed follows `count` and not the fill-in, since block Wiedemann can take over.
[[nodiscard]] SparseMatrix left_kernel_vectors(const SparseMatrix& a, std::size_t count,
                                               const Context& context = {});

/// An X with XA = B, or nothing if some row of B is outside the row space of A. Over a field, X
/// is the one solution that uses the rows of the rank profile only.
[[nodiscard]] std::optional<SparseMatrix> solve(const SparseMatrix& a, const SparseMatrix& b,
                                                const Context& context = {});
/// An X with AX = B: the transpose of `solve` on the transposes.
[[nodiscard]] std::optional<SparseMatrix> solve_right(const SparseMatrix& a, const SparseMatrix& b,
                                                      const Context& context = {});

/// A modulo the row space of any B of the same width: the one matrix A + TB whose entries in the
/// pivot columns of B's canonical form are zero, or over Z/n and Z in [0, pivot). A row of it is
/// zero exactly if that row of A lies in the row space.
[[nodiscard]] SparseMatrix reduce(const SparseMatrix& a, const SparseMatrix& b,
                                  const Context& context = {});

struct SparseReduction {
  SparseMatrix matrix;
  SparseMatrix left;  ///< A + left * B = matrix.
};

struct SparseReductionWithTransform : SparseReduction {
  SparseMatrix relations;  ///< The left kernel of B, by which `left` can be varied.
};

[[nodiscard]] SparseReductionWithTransform reduce_with_transform(const SparseMatrix& a,
                                                                 const SparseMatrix& b,
                                                                 const Context& context = {});

/// Reduces by the rows of B as they are, from the top, without any elimination on B. Over Z/n the
/// result decides membership only if B is a Howell form.
///
/// Errors: also InvalidArgument unless each nonzero row of B starts in a column where all later
///         rows are zero: with 1 over a field, a divisor of n over Z/n, a positive number over Z.
[[nodiscard]] SparseReduction reduce_by_echelon(const SparseMatrix& a, const SparseMatrix& b,
                                                const Context& context = {});

/// Whether every row of A is a combination of the rows of B.
[[nodiscard]] bool is_in_row_space(const SparseMatrix& a, const SparseMatrix& b,
                                   const Context& context = {});

}  // namespace exalin
