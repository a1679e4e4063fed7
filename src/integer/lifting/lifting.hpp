#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "integer/product/digits.hpp"
#include "integer/product/outliers.hpp"

// The p-adic expansion of the X with XA = B (Dixon, "Exact solution of linear equations using
// p-adic expansions"). A is r x n with 0 < r <= n, and its first r columns are invertible modulo p.
// They determine each digit, and the other columns check it.

namespace exalin::detail {

/// The digits found so far for a batch of right sides. After s steps, XA = B modulo base^s.
class Expansion {
 public:
  virtual ~Expansion() = default;

  /// Makes room for this many steps in all.
  virtual void reserve(std::size_t steps) = 0;
  /// Finds one more digit of every entry. False proves that some row has no solution over Q.
  [[nodiscard]] virtual bool step(const Context& context) = 0;
  /// Comes before the calls of `read` for these steps, which several threads may make. True if they
  /// will give the entries times `factor`, and false if the entries themselves.
  [[nodiscard]] virtual bool prepare_to_read(std::size_t /*steps*/, const Integer& /*factor*/,
                                             const Context& /*context*/) {
    return false;
  }
  /// The entries of a row from `first_col` on, as residues of least size modulo base^steps.
  virtual void read(std::span<Integer> values, std::size_t row, std::size_t first_col,
                    std::size_t steps) const = 0;
  /// The sum of all entries, each times its weight, modulo base^steps(). Weights go row by row, and
  /// are the same in every call. All reserved steps have been taken.
  [[nodiscard]] virtual Integer weighted_sum(std::span<const std::int16_t> weights,
                                             const Integer& base) = 0;

  [[nodiscard]] std::size_t steps() const { return steps_; }
  /// Whether XA = B is known to hold over Z.
  [[nodiscard]] bool is_exact() const { return is_exact_; }

 protected:
  std::size_t steps_ = 0;
  bool is_exact_ = false;
};

/// An expansion that holds its digits.
class DigitExpansion : public Expansion {
 public:
  [[nodiscard]] Integer weighted_sum(std::span<const std::int16_t> weights,
                                     const Integer& base) final {
    while (weighted_.size() < steps_)
      weighted_.push_back(weighted_digit(weighted_.size(), weights));
    return evaluate_at(weighted_, base);
  }

 private:
  [[nodiscard]] virtual Integer weighted_digit(std::size_t step,
                                               std::span<const std::int16_t> weights) const = 0;

  std::vector<Integer> weighted_;
};

/// A, made ready for any number of expansions, which must not outlive it.
class Lifter {
 public:
  virtual ~Lifter() = default;

  /// A power of p, or a product of such.
  [[nodiscard]] virtual Integer base() const = 0;
  /// For the right side multiplier * B.
  [[nodiscard]] virtual std::unique_ptr<Expansion> start(const IntegerMatrix& b,
                                                         const Integer& multiplier,
                                                         const Context& context) const = 0;
};

/// Steps of one 16-bit digit, on the digit kernels. `inverse` is that of the first r columns.
/// Needs p < 2^15, and at most `most_digit_terms` digits in a column of the bulk.
[[nodiscard]] std::unique_ptr<Lifter> short_step_lifter(const BulkAndOutliers& a,
                                                        ConstMatrixView inverse,
                                                        const Context& context);

/// Steps of about `step_bits`, or of one digit if that is more, for any odd p.
[[nodiscard]] std::unique_ptr<Lifter> long_step_lifter(IntegerMatrix a, ConstMatrixView inverse,
                                                       std::size_t step_bits,
                                                       const Context& context);

}  // namespace exalin::detail
