#pragma once
#include <exalin/rational_matrix.hpp>

#include <vector>

#include "lattice/enumeration/search_tree.hpp"

namespace exalin::detail {

/// A positive definite lattice in a reduced basis, scaled so that its norms are integers.
struct DefiniteLattice {
  /// Errors: InvalidArgument, which says why the matrix is not positive definite.
  DefiniteLattice(const RationalMatrix& given, const Context& context);

  [[nodiscard]] std::size_t rank() const { return gram.rows(); }
  /// A norm of the given matrix for one of `gram`.
  [[nodiscard]] Rational given_norm(const Integer& norm) const {
    return unit == 1 ? Rational(norm) : unit * norm;
  }

  Rational unit = 1;
  IntegerMatrix basis;  ///< In the given coordinates.
  IntegerMatrix gram;   ///< basis * given * basis^T / unit.
  /// The Gram-Schmidt data of `gram`.
  std::vector<std::vector<Rational>> mu;
  std::vector<Rational> weights;
  RoundedCoefficients rounded_mu;
};

}  // namespace exalin::detail
