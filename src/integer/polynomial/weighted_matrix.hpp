#pragma once
#include <exalin/matrix.hpp>
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace exalin::detail {

/// A square matrix RPC, for diagonal R and C, is similar to CRP. So it is `scalar` times a matrix
/// M = diag(numerators / denominators) * matrix. With D the product of the denominators, D times
/// the characteristic polynomial of M is integral, and far shorter than over a common denominator.
struct WeightedMatrix {
  WeightedMatrix(const RationalMatrix& a, const Context& context);

  [[nodiscard]] std::size_t size() const { return matrix.rows(); }
  /// M itself.
  [[nodiscard]] RationalMatrix whole(const Context& context) const;
  /// The same with denominators 1, and so with another scalar.
  [[nodiscard]] WeightedMatrix over_common_denominator() const;
  /// diag(numerators) * matrix.
  [[nodiscard]] IntegerMatrix row_numerators(const Context& context) const;

  struct Residues {
    std::vector<std::uint64_t> weights;  ///< Empty if all are 1.
    std::uint64_t denominator = 1;       ///< D.
  };
  /// Nothing if the prime divides D.
  [[nodiscard]] std::optional<Residues> weights_modulo(std::uint64_t prime) const;
  /// M modulo the prime, given integers that are congruent to those of `matrix`.
  [[nodiscard]] static Matrix modulo(const IntegerMatrix& congruent, const Residues& residues,
                                     std::uint64_t prime, const Context& context);

  /// A proved bound on the binary logarithm of that polynomial's coefficients, if M has at most
  /// this rank.
  [[nodiscard]] double bound_bits(std::size_t rank, const Context& context) const;

  Rational scalar = 1;
  std::vector<Integer> numerators;
  std::vector<Integer> denominators;
  IntegerMatrix matrix;
};

}  // namespace exalin::detail
