#pragma once
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <memory>
#include <optional>

#include "core/step.hpp"
#include "integer/lifting/lifting.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {

class SharedLifter;

/// The rows of a solution, as they are found.
struct Fractions {
  Fractions(std::size_t rows, std::size_t cols)
      : numerators(IntegerMatrixAccess::zero(rows, cols, sizeof(Integer))), denominators(rows) {}

  [[nodiscard]] std::span<Integer> row(std::size_t index) {
    return {entries<Integer>(numerators) + index * numerators.cols(), numerators.cols()};
  }
  void transfer(Archive& archive) { archive(numerators, denominators); }

  IntegerMatrix numerators;
  std::vector<Integer> denominators;
};

/// Multiplies centred residues by a denominator, which it returns, so that each is below
/// `numerator_bound` when its turn comes. Later factors of the denominator may enlarge it again.
[[nodiscard]] std::optional<Integer> clear_denominators(std::span<Integer> row,
                                                        const Integer& modulus,
                                                        const Integer& numerator_bound,
                                                        const Integer& denominator_bound);

/// Solves XA = B over Q by lifting, for an r x n matrix whose first r > 0 columns are invertible
/// modulo an odd prime.
///
/// A candidate Y/d is read from the expansion modulo M, so YA = dB modulo M. It is accepted when
/// both sides are less than M/2 in size, which proves that they are equal.
class LiftedSystem {
 public:
  /// `inverse` is that of the first r columns, over the prime field.
  /// `begun` is what `begin_sharing` gave for the same A and prime, if it was called.
  LiftedSystem(IntegerMatrix a, ConstMatrixView inverse, const Context& context,
               std::shared_ptr<SharedLifter> begun = nullptr);
  /// Lets other processes find their inverses while this one finds its own. Null if there are
  /// none, or A is small. A need not be invertible.
  [[nodiscard]] static std::shared_ptr<SharedLifter> begin_sharing(const IntegerMatrix& a,
                                                                   const Integer& prime,
                                                                   const Context& context);

  /// Nothing if some row has no solution.
  [[nodiscard]] std::optional<RationalMatrix> solve(const IntegerMatrix& b,
                                                    const Context& context) const;

  /// For rows whose solution is nearly integral when multiplied, and then has entries of `size`
  /// bits. It goes into `result` from `first_row` on. False if some row has none.
  [[nodiscard]] bool solve_rows(const IntegerMatrix& b, const Integer& multiplier, std::size_t size,
                                Fractions& result, std::size_t first_row,
                                const Context& context) const;
  struct SomeRows {
    std::vector<std::size_t> rows;
    RationalMatrix solution;
  };
  /// The rows whose numerators and denominator have about `bits` together, or fewer. It saves no
  /// state, and stays in this process.
  [[nodiscard]] SomeRows solve_where_short(const IntegerMatrix& b, std::size_t bits,
                                           const Context& context) const;
  /// An estimate for the length of the determinant.
  [[nodiscard]] std::size_t minor_bits() const { return minor_bits_; }

  [[nodiscard]] const Lifter& lifter() const { return *lifter_; }

 private:
  class Batch;

  [[nodiscard]] std::optional<RationalMatrix> solve_anew(const IntegerMatrix& b, Step& step,
                                                         const Context& context) const;
  /// Solves the next rows of B, and moves `first` past them.
  [[nodiscard]] bool solve_next_rows(const IntegerMatrix& b, const Fractions& sample,
                                     Fractions& result, std::size_t& first,
                                     const Context& context) const;
  /// For a Step with this many right sides.
  [[nodiscard]] double step_estimate(std::size_t rows) const;

  std::size_t rank_;
  std::size_t growth_bits_;  // A row times A is at most this much longer than the row.
  std::size_t minor_bits_;
  double nanoseconds_;  // An estimate for one right side.
  std::unique_ptr<Lifter> lifter_;
  std::shared_ptr<SharedLifter> shared_lifter_;  // Only with other processes.
  std::optional<IntegerMatrix> matrix_;          // Only with a checkpoint: A, and its hash.
  Digest key_;
};

}  // namespace exalin::detail
