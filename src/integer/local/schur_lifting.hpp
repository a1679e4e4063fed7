#pragma once
#include <cstddef>
#include <vector>

#include "core/step.hpp"
#include "integer/local/local_elimination.hpp"

namespace exalin::detail {

/// The Schur complement S = E - D B^-1 C of some pivots B in A = [B, C; D, E], to any p-adic
/// precision, from their factors at a low one.
///
/// B^-1 C is lifted as by Dixon. Where the pivots hold up to v factors p and their factors are
/// known modulo p^k, a step gains k - v digits. It costs two products with as many columns as S.
class SchurLifting {
 public:
  /// `factors` belong to A and have been cut. Both must outlive this object.
  SchurLifting(const IntegerMatrix& a, const LocalElimination& factors, const Context& context);

  /// Lifts until S is known modulo p^precision.
  void lift_to(std::size_t precision, const Context& context);

  /// S = p^exponent * cofactor, modulo p^precision, with the exponent as large as that allows.
  struct Complement {
    std::size_t exponent;
    IntegerMatrix cofactor;
  };
  [[nodiscard]] Complement complement_modulo(std::size_t precision, const Context& context) const;

 private:
  void step(const Context& context);

  const IntegerMatrix& a_;
  const LocalElimination& factors_;
  std::vector<std::size_t> pivot_rows_;
  std::size_t precision_;
  std::size_t digits_per_step_;
  // With the X so far, C = BX + place_ * residual_ in the pivot rows, and complement_ = E - DX.
  Integer place_ = 1;
  IntegerMatrix residual_;
  std::vector<std::vector<Integer>> complement_;
  Step saving_;
};

}  // namespace exalin::detail
