#include <algorithm>
#include <atomic>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/lifting/lifting.hpp"
#include "integer/lifting/tuning.hpp"
#include "integer/product/digits.hpp"
#include "integer/product/padded_rows.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/entries.hpp"

// With A = sum of A_t p^t, and X and B likewise, digit j of the residual is
//   carry + B_j - (X_(j-1) A_1 + X_(j-2) A_2 + ...).
// The bracket is one product, of the latest digits of X with the higher digits of A stacked up. So
// no long number is touched in a step, but for the share of the outliers, which is kept apart.

namespace exalin::detail {
namespace {

std::size_t digits_for_bulk(const BulkAndOutliers& a, const Radix& radix) {
  return a.bulk_bits() <= single_digit_bits ? 1 : radix.digits_for(a.bulk_bits());
}

// Row t of `digits` gets digit t of each entry in a row of A.
void split_row(std::int16_t* digits, std::size_t stride, std::size_t count, const IntegerMatrix& a,
               std::size_t row, const Radix& radix) {
  visit_entries(a, [&](const auto* all) {
    const auto* source = all + row * a.cols();
    if (count == 1) {
      for (std::size_t j = 0; j < a.cols(); ++j) store(digits[j], source[j]);
    } else {
      for (std::size_t j = 0; j < a.cols(); ++j) radix.split(digits + j, stride, count, source[j]);
    }
  });
}

class ShortStepLifter final : public Lifter {
 public:
  ShortStepLifter(const BulkAndOutliers& a, ConstMatrixView inverse_mod_p, const Context& context)
      : radix(static_cast<int>(to_word(inverse_mod_p.ring().size()))),
        rank(a.bulk().rows()),
        cols(a.bulk().cols()),
        higher_digits(digits_for_bulk(a, radix) - 1),
        outliers(a.outliers()) {
    require_memory(
        context,
        stored_bytes(a.bulk()) + integer_matrix_bytes((higher_digits + 4) * rank, cols, 15),
        "lifting");
    const int largest = higher_digits == 0 ? (1 << a.bulk_bits()) - 1 : radix.largest_digit();
    Executor& executor = executor_of(context);
    inverse = executor.resident_factor(rank, rank, radix.largest_digit());
    minus_lowest = executor.resident_factor(rank, cols, largest);
    minus_higher = executor.resident_factor(higher_digits * rank, cols, largest);
    const IntegerMatrix centred = lift_centred(inverse_mod_p, context);
    parallel_ranges(context, rank, rows_per_task(cols, a.bulk_bits()), [&](auto first, auto count) {
      const DigitRows digits(higher_digits + 1, cols);
      for (std::size_t i = first; i < first + count; ++i) {
        split_row(digits.row(0), 0, 1, centred, i, radix);
        inverse->set_row(i, digits.row(0));
        split_row(digits.row(0), digits.stride(), higher_digits + 1, a.bulk(), i, radix);
        std::transform(digits.row(0), digits.row(higher_digits + 1), digits.row(0),
                       std::negate<>());
        minus_lowest->set_row(i, digits.row(0));
        for (std::size_t t = 1; t <= higher_digits; ++t) {
          minus_higher->set_row((higher_digits - t) * rank + i, digits.row(t));
        }
      }
    });
  }

  [[nodiscard]] Integer base() const override { return radix.base(); }
  [[nodiscard]] std::unique_ptr<Expansion> start(const IntegerMatrix& b, const Integer& multiplier,
                                                 const Context& context) const override;

  Radix radix;
  std::size_t rank;
  std::size_t cols;
  std::size_t higher_digits;
  std::vector<Outlier> outliers;
  std::unique_ptr<ResidentFactor> inverse;
  std::unique_ptr<ResidentFactor> minus_lowest;
  // The highest digit on top, to meet the oldest digit of X.
  std::unique_ptr<ResidentFactor> minus_higher;
};

class ShortStepExpansion final : public DigitExpansion {
 public:
  ShortStepExpansion(const ShortStepLifter& a, const BulkAndOutliers& b, const Integer& multiplier,
                     const Context& context)
      : a_(a),
        rows_(b.bulk().rows()),
        b_digits_(digits_for_bulk(b, a.radix)),
        b_(rows_ * b_digits_, a.cols),
        multiplier_(multiplier == 1 ? 1 : a.radix.digits_for(multiplier.bit_length())),
        carries_(rows_, a.cols),
        residues_(rows_, a.rank + 1),
        sums_(rows_, a.rank) {
    a.radix.split(multiplier_.data(), 1, multiplier_.size(), multiplier);
    parallel_ranges(
        context, rows_, rows_per_task(a.cols, b.bulk_bits()), [&](auto first, auto count) {
          for (std::size_t i = first; i < first + count; ++i) {
            split_row(b_.row(i * b_digits_), b_.stride(), b_digits_, b.bulk(), i, a.radix);
          }
        });
    if (!a.outliers.empty() || !b.outliers().empty()) long_residual_.resize(rows_ * a.cols);
    for (const Outlier& entry : b.outliers()) {
      long_residual_[entry.row * a.cols + entry.col] = multiplier * entry.value;
    }
  }

  void reserve(std::size_t steps) override {
    if (steps <= capacity_) return;
    capacity_ = std::max(steps, capacity_ + capacity_ / 2);
    DigitRows larger(rows_, (a_.higher_digits + capacity_) * a_.rank + 1);
    for (std::size_t i = 0; i < rows_ && steps_ != 0; ++i) {
      std::copy(history_.row(i), digits(i, steps_), larger.row(i));
    }
    history_ = std::move(larger);
  }

  bool step(const Context& context) override {
    std::atomic<bool> is_solvable = true;
    request_ranges(context, rows_, tuning::digit_task_rows, [&](auto first, auto count) {
      if (!step_rows(first, count, context)) is_solvable = false;
    });
    ++steps_;
    is_exact_ = is_solvable && nothing_is_left();
    return is_solvable;
  }

  void read(std::span<Integer> values, std::size_t row, std::size_t first_col,
            std::size_t steps) const override {
    a_.radix.join(values, digits(row, 0) + first_col, a_.rank, steps);
  }

  [[nodiscard]] Integer weighted_digit(std::size_t step,
                                       std::span<const std::int16_t> weights) const override {
    std::int64_t sum = 0;
    for (std::size_t i = 0; i < rows_; ++i) {
      const std::int16_t* row = digits(i, step);
      for (std::size_t j = 0; j < a_.rank; ++j) sum += row[j] * weights[i * a_.rank + j];
    }
    return sum;
  }

 private:
  [[nodiscard]] std::int16_t* digits(std::size_t row, std::size_t step) const {
    return history_.row(row) + (a_.higher_digits + step) * a_.rank;
  }

  bool step_rows(std::size_t first, std::size_t count, const Context& context) {
    const IntegerKernels& kernel = integer_kernels();
    const double p = a_.radix.base();
    const int largest = a_.radix.largest_digit();
    const std::size_t end = first + count;
    std::int16_t* next = digits(first, steps_);

    a_.minus_higher->add_product(
        carries_.row(first), carries_.stride(),
        {next - a_.higher_digits * a_.rank, history_.stride(), count, largest}, context);
    for (std::size_t i = first; i < end; ++i) {
      add_digit_of_right_side(i);
      if (!long_residual_.empty()) move_lowest_long_digits(i);
      kernel.centre(residues_.row(i), carries_.row(i), a_.rank, p);
    }
    std::fill(sums_.row(first), sums_.row(end), 0);
    a_.inverse->add_product(sums_.row(first), sums_.stride(),
                            {residues_.row(first), residues_.stride(), count, largest}, context);
    for (std::size_t i = first; i < end; ++i)
      kernel.centre(digits(i, steps_), sums_.row(i), a_.rank, p);

    a_.minus_lowest->add_product(carries_.row(first), carries_.stride(),
                                 {next, history_.stride(), count, largest}, context);
    for (std::size_t i = first; i < end; ++i) {
      if (!long_residual_.empty()) step_long_residual(i);
      if (!kernel.divide(carries_.row(i), a_.cols, p)) return false;
    }
    return true;
  }

  void add_digit_of_right_side(std::size_t row) {
    const std::size_t first = steps_ < multiplier_.size() ? 0 : steps_ + 1 - multiplier_.size();
    for (std::size_t t = first; t < b_digits_ && t <= steps_; ++t) {
      integer_kernels().add_multiple(carries_.row(row), multiplier_[steps_ - t],
                                     b_.row(row * b_digits_ + t), a_.cols);
    }
  }

  // Leaves the long residual divisible by p.
  void move_lowest_long_digits(std::size_t row) {
    for (std::size_t j = 0; j < a_.cols; ++j) {
      Integer& entry = long_residual_[row * a_.cols + j];
      if (entry.is_zero()) continue;
      const auto size = fmpz_tdiv_ui(raw(entry), static_cast<ulong>(a_.radix.base()));
      const int digit = entry.sign() * static_cast<int>(size);
      carries_.row(row)[j] += digit;
      entry -= digit;
    }
  }

  void step_long_residual(std::size_t row) {
    const std::span residual(long_residual_.data() + row * a_.cols, a_.cols);
    for (const Outlier& entry : a_.outliers) {
      fmpz_submul_si(raw(residual[entry.col]), raw(entry.value), digits(row, steps_)[entry.row]);
    }
    move_lowest_long_digits(row);
    for (Integer& entry : residual) {
      if (!entry.is_zero()) fmpz_divexact_si(raw(entry), raw(entry), a_.radix.base());
    }
  }

  [[nodiscard]] bool nothing_is_left() const {
    const auto is_zero = [](const auto& value) { return value == 0; };
    if (steps_ + 1 < b_digits_ + multiplier_.size()) return false;
    for (std::size_t i = 0; i < rows_; ++i) {
      const std::int16_t* end = digits(i, steps_);
      if (!std::all_of(carries_.row(i), carries_.row(i) + a_.cols, is_zero) ||
          !std::all_of(end - a_.higher_digits * a_.rank, end, is_zero)) {
        return false;
      }
    }
    return std::ranges::all_of(long_residual_, is_zero);
  }

  const ShortStepLifter& a_;
  std::size_t rows_;
  std::size_t b_digits_;
  DigitRows b_;
  std::vector<std::int16_t> multiplier_;
  SumRows carries_;
  std::vector<Integer> long_residual_;  // Empty if there are no outliers.
  DigitRows history_;  // For each row: zeros for the steps before the first, then step by step.
  std::size_t capacity_ = 0;
  DigitRows residues_;
  SumRows sums_;
};

std::unique_ptr<Expansion> ShortStepLifter::start(const IntegerMatrix& b, const Integer& multiplier,
                                                  const Context& context) const {
  const BulkAndOutliers parts(b);
  if (multiplier != 1 && digits_for_bulk(parts, radix) > tuning::unscaled_digits) {
    return start(scale(b, multiplier, context), 1, context);
  }
  return std::make_unique<ShortStepExpansion>(*this, parts, multiplier, context);
}

}  // namespace

std::unique_ptr<Lifter> short_step_lifter(const BulkAndOutliers& a, ConstMatrixView inverse,
                                          const Context& context) {
  return std::make_unique<ShortStepLifter>(a, inverse, context);
}

}  // namespace exalin::detail
