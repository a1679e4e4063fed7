#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace exalin::detail {

/// A square matrix, factored without fractions (Bareiss, "Sylvester's identity and multistep
/// integer-preserving Gaussian elimination"). All entries on the way are minors, so each division
/// is exact. On few rows with long entries, GMP's fast products make this the cheapest method.
class FractionFreeSquare {
 public:
  FractionFreeSquare(const IntegerMatrix& a, const Context& context);

  [[nodiscard]] const Integer& determinant() const { return determinant_; }
  /// The X with XA = determinant() * B, if A is invertible.
  [[nodiscard]] IntegerMatrix times_adjugate(const IntegerMatrix& b, const Context& context) const;

 private:
  void factor(const IntegerMatrix& a, const Context& context);
  [[nodiscard]] bool choose_pivot(std::size_t k);
  /// One entry of a row below pivot k, given that row's entry under the pivot, and the pivot row's.
  void update(Integer& entry, std::size_t k, const Integer& below, const Integer& beside,
              const Context& context) const;
  void solve(std::span<Integer> x, std::vector<Integer> b, const Context& context) const;

  Integer determinant_;
  std::optional<IntegerMatrix> adjugate_;  // For very few rows, in place of all that follows.
  std::vector<std::vector<Integer>> lu_;   // Of the transpose.
  std::vector<std::size_t> equations_;     // The columns of A, in the order of the pivots.
  std::vector<std::size_t> unknowns_;      // Its rows.
  double nanoseconds_ = 0;                 // For one right side.
};

/// By minors, or by that elimination.
[[nodiscard]] Integer fraction_free_determinant(const IntegerMatrix& a, const Context& context);

}  // namespace exalin::detail
