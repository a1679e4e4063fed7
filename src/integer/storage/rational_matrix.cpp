#include <exalin/rational_matrix.hpp>

#include <algorithm>
#include <ostream>
#include <utility>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "dense/storage/checks.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/tuning.hpp"

namespace exalin {
namespace {

using namespace detail;

// A long denominator's gcd with a weighted sum is nearly the content, however much it shares with
// each entry.
template <class Entry>
Integer weighted_sum(std::span<Entry> row) {
  Integer sum;
  for (std::size_t j = 0; j < row.size(); ++j) {
    const Integer& value = row[j];
    fmpz_addmul_ui(raw(sum), raw(value), 2 * j + 1);
  }
  return sum;
}

// A multiple of what cancels in any row, or 0. If the denominators are long and nearly equal, it
// takes one gcd for all rows, with the product of an entry from each.
Integer bound_on_cancelling(const IntegerMatrix& numerators, std::span<const Integer> denominators,
                            std::size_t bits, const Context& context) {
  if (bits < tuning::shared_gcd_bits || numerators.rows() < 2 ||
      entry_bytes(numerators) < sizeof(Integer)) {
    return 0;
  }
  Integer common = 1;
  for (const Integer& denominator : denominators) {
    if (denominator != common) common = lcm(common, denominator);
    if (common.bit_length() > bits + bits / 8) return 0;
  }
  Integer product = 1;
  for (std::size_t i = 0; i < numerators.rows() && !product.is_zero(); ++i) {
    poll(context);
    const std::span row(entries<Integer>(numerators) + i * numerators.cols(), numerators.cols());
    product = mod(product * weighted_sum(row), common);
  }
  return product.is_zero() ? 0 : gcd(product, common);
}

// Divides a row and its denominator by their common factor, which divides `bound`.
template <class Entry>
void cancel(std::span<Entry> row, Integer& denominator, const Integer& bound = 0) {
  Integer common = bound.is_zero() ? denominator : gcd(denominator, bound);
  bool has_summed = false;
  for (const Entry& entry : row) {
    if (common == 1) break;
    if (!is_long(common) && !is_long(entry) && word_of(entry) % word_of(common) == 0) continue;
    const Integer& value = entry;
    if (fmpz_divisible(raw(value), raw(common)) != 0) continue;
    common = gcd(common, value);
    if (is_long(common) && !std::exchange(has_summed, true))
      common = gcd(common, weighted_sum(row));
  }
  if (common == 1) return;
  fmpz_divexact(raw(denominator), raw(denominator), raw(common));
  for (Entry& entry : row) {
    Integer value = std::move(entry);
    fmpz_divexact(raw(value), raw(value), raw(common));
    store(entry, value);
  }
}

// The numerators of a row over its least common denominator, which is returned too.
std::pair<std::vector<Integer>, Integer> over_common_denominator(std::span<const Rational> row) {
  Integer denominator = 1;
  for (const Rational& entry : row) {
    if (fmpz_divisible(raw(denominator), raw(entry.denominator())) == 0) {
      denominator = lcm(denominator, entry.denominator());
    }
  }
  std::vector<Integer> numerators;
  numerators.reserve(row.size());
  for (const Rational& entry : row) {
    numerators.push_back(denominator / entry.denominator() * entry.numerator());
  }
  return {std::move(numerators), std::move(denominator)};
}

template <class Rows>
RationalMatrix from_rational_rows(const Rows& rows) {
  RationalMatrix result(0, rows.size() == 0 ? 0 : rows.begin()->size());
  for (const auto& row : rows) result.append_row(std::span<const Rational>(row));
  return result;
}

}  // namespace

RationalMatrix::RationalMatrix(std::size_t rows, std::size_t cols) : numerators_(0, cols) {
  resize_rows(rows);
}

RationalMatrix::RationalMatrix(const std::vector<std::vector<Rational>>& rows)
    : RationalMatrix(from_rational_rows(rows)) {}

RationalMatrix::RationalMatrix(std::initializer_list<std::initializer_list<Rational>> rows)
    : RationalMatrix(from_rational_rows(rows)) {}

RationalMatrix::RationalMatrix(IntegerMatrix entries) : numerators_(std::move(entries)) {
  resize_rows(rows());
}

RationalMatrix::RationalMatrix(IntegerMatrix numerators, std::vector<Integer> denominators,
                               const Context& context)
    : numerators_(std::move(numerators)), denominators_(std::move(denominators)) {
  if (denominators_.size() != rows()) {
    throw InvalidArgument(
        fmt::format("there are {} denominators for {} rows", denominators_.size(), rows()));
  }
  std::size_t bits = 0;
  for (std::size_t i = 0; i < rows(); ++i) {
    if (denominators_[i].is_zero()) throw InvalidArgument("division by zero");
    bits = std::max(bits, denominators_[i].bit_length());
    if (denominators_[i] > 0) continue;
    std::vector<Integer> negated = numerators_.row(i);
    for (Integer& entry : negated) entry = -entry;
    numerators_.set_row(i, negated);
    denominators_[i] = -denominators_[i];
  }
  const Integer bound = bound_on_cancelling(numerators_, denominators_, bits, context);
  parallel_ranges(context, rows(), rows_per_task(cols(), bits), [&](auto first, auto count) {
    visit_entries(numerators_, [&](auto* all) {
      for (std::size_t i = first; i < first + count; ++i) {
        cancel(std::span(all + i * cols(), cols()), denominators_[i], bound);
      }
    });
  });
}

RationalMatrix RationalMatrix::identity(std::size_t size) {
  return RationalMatrix(IntegerMatrix::identity(size));
}

Rational RationalMatrix::at(std::size_t row, std::size_t col) const {
  Integer numerator = numerators_.at(row, col);
  return {std::move(numerator), denominators_[row]};
}

// A prime that divides an entry and the denominator divides the product of the nonzero entries. So
// one long gcd finds the part of the denominator, usually short, in which all cancelling happens.
std::vector<Rational> RationalMatrix::row(std::size_t index) const {
  std::vector<Integer> numerators = numerators_.row(index);
  const Integer& denominator = denominators_[index];
  Integer shared = denominator;
  if (is_long(denominator)) {
    Integer product = 1;
    for (const Integer& entry : numerators) {
      // A pivot 1 would make the product zero.
      if (entry.is_zero() || fmpz_cmpabs(raw(entry), raw(denominator)) == 0) continue;
      fmpz_mul(raw(product), raw(product), raw(entry));
      fmpz_mod(raw(product), raw(product), raw(denominator));
    }
    shared = gcd(product, denominator);
  }
  std::vector<Rational> result(cols());
  for (std::size_t j = 0; j < cols(); ++j) {
    if (numerators[j].is_zero()) continue;
    const bool is_sign = fmpz_cmpabs(raw(numerators[j]), raw(denominator)) == 0;
    const Integer common = is_sign       ? denominator
                           : shared == 1 ? shared
                                         : gcd(numerators[j], shared);
    result[j].numerator_ = std::move(numerators[j]);
    if (common == 1) {
      result[j].denominator_ = denominator;
      continue;
    }
    fmpz_divexact(raw(result[j].numerator_), raw(result[j].numerator_), raw(common));
    fmpz_divexact(raw(result[j].denominator_), raw(denominator), raw(common));
  }
  return result;
}

std::vector<std::vector<Rational>> RationalMatrix::to_rows() const {
  std::vector<std::vector<Rational>> result(rows());
  for (std::size_t i = 0; i < rows(); ++i) result[i] = row(i);
  return result;
}

bool RationalMatrix::is_integral() const {
  return std::ranges::all_of(denominators_, [](const Integer& value) { return value == 1; });
}

Integer RationalMatrix::denominator() const {
  Integer result = 1;
  for (const Integer& value : denominators_) result = lcm(result, value);
  return result;
}

void RationalMatrix::set(std::size_t row, std::size_t col, const Rational& value) {
  require_position(row, rows(), "row");
  require_position(col, cols(), "column");
  if (value.is_integer() && denominators_[row] == 1) {
    return numerators_.set(row, col, value.numerator());
  }
  Integer denominator = lcm(denominators_[row], value.denominator());
  const Integer factor = denominator / denominators_[row];
  std::vector<Integer> numerators = numerators_.row(row);
  for (Integer& entry : numerators) entry *= factor;
  numerators[col] = denominator / value.denominator() * value.numerator();
  cancel(std::span(numerators), denominator);
  numerators_.set_row(row, numerators);
  denominators_[row] = std::move(denominator);
}

void RationalMatrix::set_row(std::size_t row, std::span<const Rational> entries) {
  auto [numerators, denominator] = over_common_denominator(entries);
  numerators_.set_row(row, numerators);
  denominators_[row] = std::move(denominator);
}

void RationalMatrix::append_row(std::span<const Rational> entries) {
  auto [numerators, denominator] = over_common_denominator(entries);
  numerators_.append_row(numerators);
  denominators_.push_back(std::move(denominator));
}

void RationalMatrix::resize_rows(std::size_t rows) {
  require_memory({}, static_cast<double>(rows) * sizeof(Integer), "a rational matrix");
  numerators_.resize_rows(rows);
  denominators_.resize(rows, 1);
}

std::ostream& operator<<(std::ostream& out, const RationalMatrix& a) {
  out << '[';
  for (std::size_t i = 0; i < a.rows(); ++i) {
    out << (i == 0 ? "[" : ", [");
    const std::vector<Rational> row = a.row(i);
    for (std::size_t j = 0; j < row.size(); ++j) out << (j == 0 ? "" : ", ") << row[j];
    out << ']';
  }
  return out << ']';
}

RationalMatrix submatrix(const RationalMatrix& a, std::span<const std::size_t> rows,
                         std::span<const std::size_t> cols) {
  IntegerMatrix numerators = submatrix(a.row_numerators(), rows, cols);
  std::vector<Integer> denominators;
  for (const std::size_t row : rows) denominators.push_back(a.row_denominators()[row]);
  return {std::move(numerators), std::move(denominators)};
}

IntegerMatrix to_integers(const RationalMatrix& a) {
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (a.row_denominators()[i] == 1) continue;
    const std::vector<Rational> row = a.row(i);
    const auto entry = std::ranges::find_if_not(row, &Rational::is_integer);
    throw InvalidArgument(fmt::format(
        "integers are needed, but the entry in row {}, column {} (counting from 1) is {}/{}", i + 1,
        entry - row.begin() + 1, entry->numerator(), entry->denominator()));
  }
  return a.row_numerators();
}

}  // namespace exalin
