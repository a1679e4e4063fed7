#pragma once
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>

#include "integer/elimination/row_basis.hpp"
#include "normal_form/hermite/congruences.hpp"

// An invertible submatrix B of full rank, and the solutions of Bx = v.

namespace exalin::detail::forms {

/// Of the rows that a rank profile modulo the prime could have had, short ones. Long rows are
/// often combinations of those, and as a basis they would make every solution longer.
[[nodiscard]] std::vector<std::size_t> short_basis_rows(const IntegerMatrix& a,
                                                        const RankProfile& profile,
                                                        std::uint64_t prime,
                                                        const Context& context);

class SquareSystem {
 public:
  /// B is invertible modulo the prime, and outlives this object. The size of its determinant may
  /// be known.
  SquareSystem(const IntegerMatrix& b, std::uint64_t prime, const Context& context,
               std::optional<Integer> determinant = std::nullopt);

  [[nodiscard]] const IntegerMatrix& matrix() const { return b_; }
  [[nodiscard]] std::uint64_t prime() const { return prime_; }
  /// Row i of the result solves Bx = v for row i of V. It need not be in lowest terms.
  [[nodiscard]] CommonFractions solve(const IntegerMatrix& v);
  [[nodiscard]] Integer inverse_denominator() const;

  /// A bound on the binary logarithm of the determinant, which may be better than Hadamard's.
  void bound_by(double bits) {
    has_given_bound_ = bits < bound_bits_;
    bound_bits_ = std::min(bound_bits_, bits);
  }
  /// A positive divisor of the determinant, which solutions may not show.
  void divide_by(const Integer& divisor) { given_divisor_ = divisor; }
  /// The size of the determinant, of which `divisor` is a positive divisor.
  [[nodiscard]] const Integer& determinant(const Integer& divisor);
  /// What Chinese remaindering still has to find of it.
  [[nodiscard]] double unknown_bits(const Integer& divisor) const;
  /// Whether that costs less than another solution.
  [[nodiscard]] bool is_determinant_cheap(const Integer& divisor) const;
  /// Whether it costs more than an inverse whose fractions have this many bits.
  [[nodiscard]] bool is_inverse_cheaper(std::size_t fraction_bits, const Integer& divisor) const;

 private:
  [[nodiscard]] RationalMatrix solve_by_rows(const IntegerMatrix& v) const;

  const IntegerMatrix& b_;
  std::uint64_t prime_;
  const Context& context_;
  // Neither is needed for a small B, whose first solution gives the determinant.
  std::optional<RowBasis> columns_;
  double bound_bits_ = 0;
  bool has_given_bound_ = false;
  Integer given_divisor_ = 1;
  std::optional<Integer> determinant_;
};

/// As rows, the coordinates of the other columns of A in those of the profile, which crosses in the
/// system's B. They need not be in lowest terms. Nothing if the rank of A is larger.
[[nodiscard]] std::optional<CommonFractions> dependent_columns(const IntegerMatrix& a,
                                                               const RankProfile& profile,
                                                               SquareSystem& system,
                                                               const Context& context);

}  // namespace exalin::detail::forms
