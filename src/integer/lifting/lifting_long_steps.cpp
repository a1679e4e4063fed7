#include "core/limits.hpp"
#include "integer/lifting/lifting.hpp"
#include "integer/product/digits.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

template <class Change>
IntegerMatrix with_each_entry(IntegerMatrix a, const Change& change, const Context& context) {
  for (std::size_t i = 0; i < a.rows(); ++i) {
    poll(context);
    std::vector<Integer> row = a.row(i);
    for (Integer& entry : row) change(entry);
    a.set_row(i, row);
  }
  return a;
}

IntegerMatrix centred_modulo(IntegerMatrix a, const Integer& modulus, const Context& context) {
  return with_each_entry(
      std::move(a), [&](Integer& entry) { fmpz_smod(raw(entry), raw(entry), raw(modulus)); },
      context);
}

IntegerMatrix leading_columns(const IntegerMatrix& a, std::size_t count, const Integer& modulus,
                              const Context& context) {
  return centred_modulo(select_columns(a, all_positions(count)), modulus, context);
}

class LongStepLifter final : public Lifter {
 public:
  // Newton's iteration doubles the precision of the inverse.
  LongStepLifter(IntegerMatrix matrix, ConstMatrixView inverse_mod_p, std::size_t step_bits,
                 const Context& context)
      : a(std::move(matrix)),
        inverse(lift_centred(inverse_mod_p, context)),
        modulus(inverse_mod_p.ring().size()) {
    const IntegerMatrix twice = scale(IntegerMatrix::identity(a.rows()), 2, context);
    while (3 * modulus.bit_length() < 2 * step_bits) {
      modulus *= modulus;
      const IntegerMatrix near_one =
          product(leading_columns(a, a.rows(), modulus, context), context);
      inverse = centred_modulo(multiply(inverse, subtract(twice, near_one, context), context),
                               modulus, context);
    }
  }

  [[nodiscard]] Integer base() const override { return modulus; }
  [[nodiscard]] std::unique_ptr<Expansion> start(const IntegerMatrix& b, const Integer& multiplier,
                                                 const Context& context) const override;

  /// B times the inverse.
  [[nodiscard]] IntegerMatrix product(const IntegerMatrix& b, const Context& context) const {
    return centred_modulo(multiply(b, inverse, context), modulus, context);
  }

  IntegerMatrix a;
  IntegerMatrix inverse;
  Integer modulus;
};

class LongStepExpansion final : public DigitExpansion {
 public:
  LongStepExpansion(const LongStepLifter& lifter, IntegerMatrix b)
      : lifter_(lifter), residual_(std::move(b)) {}

  void reserve(std::size_t steps) override { digits_.reserve(steps); }

  bool step(const Context& context) override {
    const Integer& modulus = lifter_.modulus;
    digits_.push_back(
        lifter_.product(leading_columns(residual_, lifter_.a.rows(), modulus, context), context));
    bool is_solvable = true;
    const auto divide = [&](Integer& entry) {
      Integer remainder;
      fmpz_fdiv_qr(raw(entry), raw(remainder), raw(entry), raw(modulus));
      is_solvable = is_solvable && remainder.is_zero();
    };
    residual_ =
        with_each_entry(subtract(residual_, multiply(digits_.back(), lifter_.a, context), context),
                        divide, context);
    ++steps_;
    is_exact_ = is_solvable && residual_.is_zero();
    return is_solvable;
  }

  void read(std::span<Integer> values, std::size_t row, std::size_t first_col,
            std::size_t steps) const override {
    for (std::size_t j = 0; j < values.size(); ++j) {
      std::vector<Integer> terms(steps);
      for (std::size_t t = 0; t < steps; ++t) terms[t] = digits_[t].at(row, first_col + j);
      values[j] = evaluate_at(std::move(terms), lifter_.modulus);
    }
  }

  [[nodiscard]] Integer weighted_digit(std::size_t step,
                                       std::span<const std::int16_t> weights) const override {
    const IntegerMatrix& digit = digits_[step];
    Integer sum;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      sum += digit.at(i / digit.cols(), i % digit.cols()) * weights[i];
    }
    return sum;
  }

 private:
  const LongStepLifter& lifter_;
  IntegerMatrix residual_;
  std::vector<IntegerMatrix> digits_;
};

std::unique_ptr<Expansion> LongStepLifter::start(const IntegerMatrix& b, const Integer& multiplier,
                                                 const Context& context) const {
  return std::make_unique<LongStepExpansion>(*this, scale(b, multiplier, context));
}

}  // namespace

std::unique_ptr<Lifter> long_step_lifter(IntegerMatrix a, ConstMatrixView inverse,
                                         std::size_t step_bits, const Context& context) {
  return std::make_unique<LongStepLifter>(std::move(a), inverse, step_bits, context);
}

}  // namespace exalin::detail
