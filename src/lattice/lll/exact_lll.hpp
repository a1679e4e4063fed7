#pragma once
#include <exalin/lll.hpp>

#include <cstddef>
#include <optional>
#include <vector>

// Gram-Schmidt data and LLL in integers alone (de Weger; Cohen, "A course in computational
// algebraic number theory", 2.6.3). They settle what is too close to call in any fixed precision.

namespace exalin::detail {

/// With d_j = B_0 ... B_j, the integers d_j * mu_ij for j <= i.
class IntegralGramSchmidt {
 public:
  /// Of the first `cols` columns. They must be those of a positive definite matrix.
  IntegralGramSchmidt(const IntegerMatrix& gram, std::size_t cols, const Context& context);
  /// Of all columns, or nothing if the matrix is not positive definite.
  [[nodiscard]] static std::optional<IntegralGramSchmidt> if_definite(const IntegerMatrix& gram,
                                                                      const Context& context);

  [[nodiscard]] bool is_size_reduced(std::size_t row, std::size_t col) const;
  /// For the vectors k - 1 and k.
  [[nodiscard]] bool meets_lovasz(std::size_t k, const Rational& delta) const;
  [[nodiscard]] GramSchmidt fractions(const Context& context) const;

  /// Runs LLL on the data of all columns, and returns the transform.
  [[nodiscard]] IntegerMatrix reduce(const Rational& delta, const Context& context);

 private:
  /// d_(count - 1), and 1 for no vectors.
  [[nodiscard]] const Integer& minor(std::size_t count) const {
    return count == 0 ? one_ : rows_[count - 1][count - 1];
  }
  void swap_with_previous(std::size_t k);

  std::vector<std::vector<Integer>> rows_;
  Integer one_ = 1;
};

/// target -= factor * source, on the length of the source.
void subtract_row_multiple(std::vector<Integer>& target, const Integer& factor,
                           const std::vector<Integer>& source);
/// The integer nearest to a / b, for a positive b.
[[nodiscard]] Integer nearest_quotient(const Integer& a, const Integer& b);

}  // namespace exalin::detail
