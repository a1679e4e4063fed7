#pragma once
#include <exalin/rational_matrix.hpp>

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>

#include "integer/elimination/fraction_free.hpp"
#include "integer/elimination/square_costs.hpp"

namespace exalin::detail {

/// Solves XA = B without fractions, for an r x n matrix whose first r > 0 columns are invertible
/// modulo a prime. They are factored at the first need. Several threads may use it at once.
class FewRows {
 public:
  /// `costs` are those of the first r columns.
  FewRows(IntegerMatrix a, std::uint64_t prime, const SquareCosts& costs);

  /// Nothing if some row has no solution.
  [[nodiscard]] std::optional<RationalMatrix> solve(const IntegerMatrix& b,
                                                    const Context& context) const;
  [[nodiscard]] bool spans(const IntegerMatrix& b, const Context& context) const;
  /// Also nothing unless all rows of X show modulo one prime of a word.
  [[nodiscard]] std::optional<RationalMatrix> solve_if_short(const IntegerMatrix& b,
                                                             const Context& context) const;

 private:
  [[nodiscard]] IntegerMatrix pivot_columns(const IntegerMatrix& a) const;
  [[nodiscard]] std::shared_ptr<const FractionFreeSquare> factors(const Context& context) const;
  /// X times the determinant.
  [[nodiscard]] std::optional<IntegerMatrix> numerators(const IntegerMatrix& b,
                                                        const Context& context) const;

  IntegerMatrix a_;
  std::uint64_t prime_;
  SquareCosts costs_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const FractionFreeSquare> factors_;
};

}  // namespace exalin::detail
