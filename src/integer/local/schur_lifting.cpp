#include "integer/local/schur_lifting.hpp"

#include "core/limits.hpp"
#include "integer/local/prime_exponents.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"
#include "ring/factor.hpp"

namespace exalin::detail {

SchurLifting::SchurLifting(const IntegerMatrix& a, const LocalElimination& factors,
                           const Context& context)
    : a_(a),
      factors_(factors),
      pivot_rows_(complement(factors.other_rows(), a.rows())),
      precision_(factors.cuts().back().exponent),
      digits_per_step_(factors.precision() - precision_),
      residual_(select_columns(a, factors.other_columns())),
      saving_(context, elimination_nanoseconds(a), "lifting a complement", a, factors.prime(),
              factors.precision(), factors.other_rows(), factors.other_columns(), precision_) {
  const auto digit_bits = static_cast<double>(factors.precision() * factors.prime().bit_length());
  require_memory(context,
                 2 * stored_bytes(a) + 4 * stored_bytes(residual_) +
                     4 * integer_matrix_bytes(a.rows(), residual_.cols(), digit_bits + 32),
                 "p-adic lifting");
  const std::vector<Integer> zeros(residual_.cols());
  for (const std::size_t row : factors.other_rows()) {
    complement_.push_back(residual_.row(row));
    residual_.set_row(row, zeros);
  }
  saving_.resume(precision_, place_, residual_, complement_);
}

void SchurLifting::lift_to(std::size_t precision, const Context& context) {
  const auto bits = static_cast<double>(precision * factors_.prime().bit_length());
  require_memory(
      context,
      2 * stored_bytes(a_) + 2 * integer_matrix_bytes(complement_.size(), residual_.cols(), bits),
      "p-adic lifting");
  const Context quiet = without_progress(context);
  while (precision_ < precision) {
    report_progress(context, "p-adic lifting",
                    static_cast<double>(precision_) / static_cast<double>(precision));
    step(quiet);
    saving_.reach();
  }
}

void SchurLifting::step(const Context& context) {
  const IntegerMatrix image = multiply(a_, factors_.solve(residual_, context), context);
  const Integer base = power(factors_.prime(), digits_per_step_);
  for (const std::size_t i : pivot_rows_) {
    poll(context);
    std::vector<Integer> row = residual_.row(i);
    const std::vector<Integer> image_row = image.row(i);
    for (std::size_t j = 0; j < row.size(); ++j) {
      fmpz_sub(raw(row[j]), raw(row[j]), raw(image_row[j]));
      fmpz_divexact(raw(row[j]), raw(row[j]), raw(base));
    }
    residual_.set_row(i, row);
  }
  for (std::size_t i = 0; i < complement_.size(); ++i) {
    poll(context);
    const std::vector<Integer> image_row = image.row(factors_.other_rows()[i]);
    for (std::size_t j = 0; j < image_row.size(); ++j) {
      fmpz_submul(raw(complement_[i][j]), raw(place_), raw(image_row[j]));
    }
  }
  place_ *= base;
  precision_ += digits_per_step_;
}

SchurLifting::Complement SchurLifting::complement_modulo(std::size_t precision,
                                                         const Context& context) const {
  const Integer modulus = power(factors_.prime(), precision);
  Integer common = modulus;
  for (const std::vector<Integer>& row : complement_) {
    poll(context);
    for (const Integer& entry : row) {
      if (fmpz_divisible(raw(entry), raw(common)) == 0) common = gcd(common, entry);
    }
  }
  IntegerMatrix cofactor(complement_.size(), residual_.cols());
  for (std::size_t i = 0; i < complement_.size() && common != modulus; ++i) {
    poll(context);
    std::vector<Integer> row = complement_[i];
    for (Integer& entry : row) entry = entry % modulus / common;
    cofactor.set_row(i, row);
  }
  return {exponent_in(common, factors_.prime()), std::move(cofactor)};
}

}  // namespace exalin::detail
