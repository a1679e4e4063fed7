#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <optional>
#include <vector>

#include "dense/elimination/block_lu.hpp"

namespace exalin::detail {

/// Entry v counts the elementary divisors in which p has the exponent v. There is no closing zero.
using ExponentCounts = std::vector<std::size_t>;

/// Elimination of an integer matrix modulo p^precision, a level at a time. A level eliminates all
/// unit pivots. What remains is divided by the power of p in it, and the modulus shrinks with it.
/// The pivots of a level stand for the divisors with as many factors p as were divided out before.
class LocalElimination {
 public:
  /// The pivots of the first few levels.
  struct Cut {
    std::size_t levels;
    std::size_t pivots;
    std::size_t exponent;  ///< That of the last of these levels.
  };

  /// Stops once it has `wanted` pivots or more.
  LocalElimination(const IntegerMatrix& a, Integer prime, std::size_t precision, std::size_t wanted,
                   const Context& context);

  [[nodiscard]] const Integer& prime() const { return prime_; }
  [[nodiscard]] std::size_t precision() const { return precision_; }
  [[nodiscard]] const ExponentCounts& counts() const { return counts_; }
  /// One for each level whose factors were kept.
  [[nodiscard]] std::vector<Cut> cuts() const;
  /// Frees the levels after the cut. The functions below refer to the pivots of those left.
  void cut_to(const Cut& cut, const Context& context);

  /// The rows and columns of A without a pivot, ascending.
  [[nodiscard]] const std::vector<std::size_t>& other_rows() const;
  [[nodiscard]] const std::vector<std::size_t>& other_columns() const;
  /// An X, zero outside the pivot columns' rows, with AX = W in the pivot rows modulo p^precision.
  /// W consists of columns of A, or is a multiple of p to the cut's exponent.
  [[nodiscard]] IntegerMatrix solve(const IntegerMatrix& w, const Context& context) const;

 private:
  struct Level {
    std::size_t exponent;
    Ring ring;
    BlockLu lu;
    std::vector<std::size_t> other_rows;
    std::vector<std::size_t> other_columns;
    std::optional<Matrix> solved_free_columns = std::nullopt;
  };

  void keep(std::size_t exponent, const Ring& ring, BlockLu lu);
  [[nodiscard]] Matrix solve_from(std::size_t index, const ConstBlock& w, std::size_t w_exponent,
                                  const Context& context) const;

  Integer prime_;
  std::size_t precision_;
  ExponentCounts counts_;
  std::vector<Level> levels_;
};

}  // namespace exalin::detail
