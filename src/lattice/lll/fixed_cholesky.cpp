#include "lattice/lll/fixed_cholesky.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/lll/tuning.hpp"

namespace exalin::detail {
namespace {

long signed_bits(const Integer& value) { return static_cast<long>(value.bit_length()); }

// For each vector, the least e with G_ii < 4^e.
std::vector<long> length_exponents(const IntegerMatrix& gram) {
  std::vector<long> exponents;
  for (std::size_t i = 0; i < gram.rows(); ++i) {
    exponents.push_back((signed_bits(gram.at(i, i)) + 1) / 2);
  }
  return exponents;
}

constexpr std::size_t wide_digit_bits = 58;

std::size_t whole_digits(std::size_t precision) {
  return (precision + wide_digit_bits - 1) / wide_digit_bits * wide_digit_bits;
}

// A row of short numbers as planes of signed digits, whose products are summed without carries.
class DigitPlanes {
 public:
  DigitPlanes(std::size_t digits, std::size_t length)
      : digits_(digits), length_(length), planes_(digits * length) {}

  void set(std::size_t position, const Integer& value) {
    std::uint64_t words[tuning::cholesky_digit_capacity + 1];
    to_words(abs(value), words);
    for (std::size_t d = 0; d < digits_; ++d) {
      const std::size_t bit = d * wide_digit_bits;
      const __uint128_t pair = __uint128_t{words[bit / 64 + 1]} << 64 | words[bit / 64];
      const auto digit = static_cast<std::int64_t>(pair >> bit % 64) & digit_mask;
      planes_[d * length_ + position] = value.sign() * digit;
    }
  }

  // rest -= the scalar product of the first `count` entries.
  void subtract_product(Integer& rest, const DigitPlanes& other, std::size_t count) const {
    constexpr std::size_t burst = 1024 / tuning::cholesky_digit_capacity / 2 * 2;
    constexpr std::size_t top = 2 * tuning::cholesky_digit_capacity;
    __int128_t sums[top + 1] = {};
    for (std::size_t first = 0; first < count; first += burst) {
      const std::size_t terms = std::min(burst, count - first);
      for (std::size_t a = 0; a < digits_; ++a) {
        for (std::size_t b = 0; b < digits_; ++b) {
          sums[a + b] +=
              dot(&planes_[a * length_ + first], &other.planes_[b * other.length_ + first], terms);
        }
      }
      for (std::size_t d = 0; d < 2 * digits_; ++d) {
        sums[d + 1] += sums[d] >> wide_digit_bits;
        sums[d] &= digit_mask;
      }
    }
    std::uint64_t words[top + 1] = {};
    for (std::size_t d = 0; d < 2 * digits_; ++d) {
      const std::size_t bit = d * wide_digit_bits;
      const __uint128_t pair = static_cast<__uint128_t>(sums[d]) << bit % 64;
      words[bit / 64] |= static_cast<std::uint64_t>(pair);
      words[bit / 64 + 1] |= static_cast<std::uint64_t>(pair >> 64);
    }
    rest -= Integer::from_words({words, 2 * digits_});
    rest -= Integer(static_cast<std::int64_t>(sums[2 * digits_])) << 2 * digits_ * wide_digit_bits;
  }

 private:
  static constexpr std::int64_t digit_mask = (std::int64_t{1} << wide_digit_bits) - 1;

  static __int128_t dot(const std::int64_t* a, const std::int64_t* b, std::size_t count) {
    __int128_t even = count % 2 == 1 ? __int128_t{a[count - 1]} * b[count - 1] : 0;
    __int128_t odd = 0;
    for (std::size_t k = 0; k + 1 < count; k += 2) {
      even += __int128_t{a[k]} * b[k];
      odd += __int128_t{a[k + 1]} * b[k + 1];
    }
    return even + odd;
  }

  std::size_t digits_;
  std::size_t length_;
  std::vector<std::int64_t> planes_;
};

// The factor M of the scaled matrix, row by row, in units of 2^-precision.
class ScaledFactor {
 public:
  ScaledFactor(const IntegerMatrix& gram, std::size_t precision, const Context& context)
      : gram_(gram),
        precision_(static_cast<long>(precision)),
        digits_(whole_digits(precision) / wide_digit_bits),
        exponents_(length_exponents(gram)),
        context_(context) {
    require_memory(context,
                   integer_matrix_bytes(gram.rows(), gram.rows(), static_cast<double>(precision)),
                   "the Gram-Schmidt coefficients");
    if (digits_ > tuning::cholesky_most_digits) digits_ = 0;
  }

  // For i = 0, 1, ... in turn. False if the pivot is not positive.
  bool complete_row(std::size_t i) {
    if (i == rows.size()) begin_rows();
    return fill_row(i, i + 1);
  }

  long exponent(std::size_t i) const { return exponents_[i]; }

  std::vector<std::vector<Integer>> rows;

 private:
  // The next rows depend on each other only in their last columns.
  void begin_rows() {
    const std::size_t first = rows.size();
    const std::size_t count = std::min(tuning::cholesky_group_rows, gram_.rows() - first);
    rows.resize(first + count);
    for (std::size_t i = first; i < first + count; ++i) planes_.emplace_back(digits_, i + 1);
    if (first < 2 * tuning::cholesky_group_rows) return;
    parallel_for(context_, count, [&](std::size_t index) { fill_row(first + index, first); });
  }

  bool fill_row(std::size_t i, std::size_t end) {
    std::vector<Integer>& row = rows[i];
    for (std::size_t j = row.size(); j < end; ++j) {
      if (j % 16 == 0) poll(context_);
      Integer rest = scaled_entry(i, j);
      if (digits_ > 0) {
        planes_[i].subtract_product(rest, planes_[j], j);
      } else {
        for (std::size_t k = 0; k < j; ++k) fmpz_submul(raw(rest), raw(row[k]), raw(rows[j][k]));
      }
      if (j < i) {
        fmpz_tdiv_q(raw(rest), raw(rest), raw(rows[j][j]));
        if (signed_bits(rest) > precision_) return false;
        if (digits_ > 0) planes_[i].set(j, rest);
      } else {
        if (rest.sign() <= 0) return false;
        fmpz_sqrt(raw(rest), raw(rest));
      }
      row.push_back(std::move(rest));
    }
    return true;
  }

  Integer scaled_entry(std::size_t i, std::size_t j) const {
    const long shift = 2 * precision_ - exponents_[i] - exponents_[j];
    return shift >= 0 ? gram_.at(i, j) << static_cast<std::size_t>(shift)
                      : gram_.at(i, j) >> static_cast<std::size_t>(-shift);
  }

  const IntegerMatrix& gram_;
  long precision_;
  std::size_t digits_;  // 0 if the entries are too long for planes.
  std::vector<DigitPlanes> planes_;
  std::vector<long> exponents_;
  const Context& context_;
};

// The next entry of the solution of M z = (+-1, ...), or of a bound on all such solutions.
Integer next_growth(const std::vector<Integer>& row, const std::vector<Integer>& growth,
                    std::size_t precision, ErrorBound bound) {
  Integer sum;
  for (std::size_t j = 0; j < growth.size(); ++j) {
    const bool adds = bound == ErrorBound::proved && row[j].sign() > 0;
    (adds ? fmpz_addmul : fmpz_submul)(raw(sum), raw(row[j]), raw(growth[j]));
  }
  const Integer size = (abs(sum) + (Integer(1) << precision)) / row.back() + 1;
  return sum.sign() < 0 ? -size : size;
}

}  // namespace

std::size_t first_cholesky_precision(const IntegerMatrix& gram, std::size_t accuracy) {
  long least = std::numeric_limits<long>::max();
  long gap = 0;
  for (const long exponent : length_exponents(gram)) {
    least = std::min(least, exponent);
    gap = std::max(gap, exponent - least);
  }
  return whole_digits(static_cast<std::size_t>(gap) + accuracy + 48);
}

FixedCholesky fixed_cholesky(const IntegerMatrix& gram, std::size_t precision, std::size_t accuracy,
                             ErrorBound bound, const Context& context) {
  const std::size_t n = gram.rows();
  const auto p = static_cast<long>(precision);
  ScaledFactor factor(gram, precision, context);
  FixedCholesky result;
  result.next_precision = 2 * precision;
  std::vector<Integer> growth;
  Integer z;
  long shortest = std::numeric_limits<long>::max();  // No sqrt(B_j) is below 2^(shortest - p).
  for (std::size_t i = 0; i < n && factor.complete_row(i); ++i) {
    growth.push_back(next_growth(factor.rows[i], growth, precision, bound));
    z = std::max(z, abs(growth[i]));
    Integer radius = z * z * 3 * n * n;
    shortest = std::min(shortest, factor.exponent(i) + signed_bits(factor.rows[i][i]) - 1);
    const long lack =
        signed_bits(radius) + factor.exponent(i) + static_cast<long>(accuracy) - shortest;
    if (lack > 0) {
      // The loss usually grows in proportion to the rows.
      const long forecast = 3 * signed_bits(z) * static_cast<long>(n - 1 - i) / long(i + 1);
      result.next_precision = static_cast<std::size_t>(p + lack + std::min(forecast, 2 * p) + 16);
      result.next_precision =
          whole_digits(std::max(result.next_precision, precision + precision / 4));
      break;
    }
    result.radii.push_back(std::move(radius));
  }

  result.rows = std::move(factor.rows);
  result.rows.resize(result.radii.size());
  long least = std::numeric_limits<long>::max();
  for (std::size_t i = 0; i < result.rows.size(); ++i) least = std::min(least, factor.exponent(i));
  for (std::size_t i = 0; i < result.rows.size(); ++i) {
    const auto shift = static_cast<std::size_t>(factor.exponent(i) - least);
    for (Integer& entry : result.rows[i]) entry <<= shift;
    result.radii[i] <<= shift;
  }
  result.unit_exponent = least - p;
  return result;
}

std::optional<FixedCholesky> accurate_cholesky(const IntegerMatrix& gram, std::size_t accuracy,
                                               std::size_t limit, const Context& context) {
  for (std::size_t precision = first_cholesky_precision(gram, accuracy);;) {
    FixedCholesky factor =
        fixed_cholesky(gram, precision, accuracy, ErrorBound::estimated, context);
    if (factor.rows.size() == gram.rows()) return factor;
    if (precision >= limit) return std::nullopt;
    precision = std::min(factor.next_precision, limit);
  }
}

// At this precision the unscaled E is below 1/2 in norm, and a pivot fails only if G - E is not
// positive definite.
bool shows_eigenvalue_below_one(const IntegerMatrix& gram, const Context& context) {
  ScaledFactor factor(gram, gram.bit_length() + std::bit_width(gram.rows()) + 8, context);
  for (std::size_t i = 0; i < gram.rows(); ++i) {
    if (!factor.complete_row(i)) return true;
  }
  return false;
}

}  // namespace exalin::detail
