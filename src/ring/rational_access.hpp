#pragma once
#include <exalin/rational.hpp>

namespace exalin::detail {

/// For parts that are known to be in lowest terms, which the constructor would check by a gcd.
struct RationalAccess {
  static Integer& numerator(Rational& value) { return value.numerator_; }
  static Integer& denominator(Rational& value) { return value.denominator_; }
};

}  // namespace exalin::detail
