#pragma once
#include <exalin/integer_matrix.hpp>

#include <vector>

namespace exalin::detail::forms {

/// A basis of all integer vectors of the width of A. The multiples of its first rows by the
/// elementary divisors are a basis of the lattice of A.
struct QuotientBasis {
  std::vector<Integer> divisors;
  IntegerMatrix basis;
  IntegerMatrix inverse;
};

[[nodiscard]] QuotientBasis quotient_basis(const IntegerMatrix& a, const Context& context);

}  // namespace exalin::detail::forms
