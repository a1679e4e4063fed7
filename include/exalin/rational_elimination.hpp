#pragma once
#include <exalin/elimination.hpp>
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

// Elimination over Q. A is m x n of rank r, and either dimension may be 0. Vectors are rows: a
// system is XA = B unless the name says "right". Every answer is proved. No argument is modified,
// and no result depends on the processor, the thread count or the seed.
//
// Kernels and solutions take a RationalMatrix only, since over Z they mean something else. For the
// rational ones of an IntegerMatrix `a`, pass `RationalMatrix(a)`.
//
// Errors: InvalidArgument for shapes that do not match, and what Context describes.
// Cost:   one elimination modulo a prime, then two products for each digit of the answer's entries
//         (Dixon's lifting). So the time follows the size of the answer, not a bound on it.

namespace exalin {

[[nodiscard]] std::size_t rank(const IntegerMatrix& a, const Context& context = {});
[[nodiscard]] std::size_t rank(const RationalMatrix& a, const Context& context = {});
[[nodiscard]] RankProfile rank_profile(const IntegerMatrix& a, const Context& context = {});
[[nodiscard]] RankProfile rank_profile(const RationalMatrix& a, const Context& context = {});

/// Of a square matrix; 1 for 0 x 0.
[[nodiscard]] Integer determinant(const IntegerMatrix& a, const Context& context = {});
[[nodiscard]] Rational determinant(const RationalMatrix& a, const Context& context = {});

/// The inverse over Q of a square matrix, or nothing if it is singular. That is found at the cost
/// of one solution.
[[nodiscard]] std::optional<RationalMatrix> inverse(const IntegerMatrix& a,
                                                    const Context& context = {});
[[nodiscard]] std::optional<RationalMatrix> inverse(const RationalMatrix& a,
                                                    const Context& context = {});

/// The inverse of a square matrix modulo a prime, with entries in (-p/2, p/2]; or nothing if the
/// prime divides the determinant. Errors: also InvalidArgument if it is no prime.
[[nodiscard]] std::optional<IntegerMatrix> inverse_mod(const IntegerMatrix& a, const Integer& prime,
                                                       const Context& context = {});

using RationalEchelon = EchelonOf<RationalMatrix>;
using RationalEchelonWithTransform = EchelonWithTransformOf<RationalMatrix>;

/// The reduced row echelon form over Q.
[[nodiscard]] RationalEchelon echelon(const IntegerMatrix& a, const Context& context = {});
[[nodiscard]] RationalEchelon echelon(const RationalMatrix& a, const Context& context = {});
[[nodiscard]] RationalEchelonWithTransform echelon_with_transform(const IntegerMatrix& a,
                                                                  const Context& context = {});
[[nodiscard]] RationalEchelonWithTransform echelon_with_transform(const RationalMatrix& a,
                                                                  const Context& context = {});

/// The (m - r) x m basis of {x : xA = 0} in reduced echelon form.
[[nodiscard]] RationalMatrix left_kernel(const RationalMatrix& a, const Context& context = {});
/// The matrix X with AX = 0 whose *columns* are a basis of the right kernel: the transpose of the
/// left kernel of the transpose.
[[nodiscard]] RationalMatrix right_kernel(const RationalMatrix& a, const Context& context = {});

/// The one X with XA = B that uses the rows of the rank profile only, or nothing if some row of B
/// is outside the row space of A.
[[nodiscard]] std::optional<RationalMatrix> solve(const RationalMatrix& a, const RationalMatrix& b,
                                                  const Context& context = {});
/// An X with AX = B: the transpose of `solve` on the transposes.
[[nodiscard]] std::optional<RationalMatrix> solve_right(const RationalMatrix& a,
                                                        const RationalMatrix& b,
                                                        const Context& context = {});

/// A modulo the row space of any B of the same width: the one matrix A + TB that is zero in the
/// pivot columns of B's echelon form.
[[nodiscard]] RationalMatrix reduce(const RationalMatrix& a, const RationalMatrix& b,
                                    const Context& context = {});

using RationalReductionWithTransform = ReductionWithTransformOf<RationalMatrix>;

[[nodiscard]] RationalReductionWithTransform reduce_with_transform(const RationalMatrix& a,
                                                                   const RationalMatrix& b,
                                                                   const Context& context = {});

/// A matrix of any shape and rank, factored once for many later right sides. It is immutable and
/// cheap to copy, and several threads may use it at once.
class RationalSolver {
 public:
  explicit RationalSolver(const IntegerMatrix& a, const Context& context = {});
  explicit RationalSolver(const RationalMatrix& a, const Context& context = {});

  [[nodiscard]] std::size_t rank() const;
  /// The ascending positions of the rows that are no combination of earlier ones.
  [[nodiscard]] const std::vector<std::size_t>& independent_rows() const;

  /// As `solve(A, B)`, over Q.
  [[nodiscard]] std::optional<RationalMatrix> solve(const IntegerMatrix& b,
                                                    const Context& context = {}) const;
  [[nodiscard]] std::optional<RationalMatrix> solve(const RationalMatrix& b,
                                                    const Context& context = {}) const;

 private:
  struct Factors;
  std::shared_ptr<const Factors> factors_;
};

}  // namespace exalin
