#include "integer/elimination/scaling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/limits.hpp"
#include "integer/elimination/square_costs.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/product/costs.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"
#include "integer/structure/contents.hpp"

namespace exalin::detail {
namespace {

std::span<const Integer> long_row(const IntegerMatrix& a, std::size_t row) {
  return {entries<Integer>(a) + row * a.cols(), a.cols()};
}

bool has_no_entry_beyond(const IntegerMatrix& a, std::size_t bits) {
  if (entry_bytes(a) < sizeof(Integer)) return a.bit_length() <= bits;
  return std::ranges::all_of(std::span(entries<Integer>(a), a.rows() * a.cols()),
                             [&](const Integer& entry) { return length_of(entry) <= bits; });
}

// No scaling changes ad/bc, for a 2 x 2 submatrix. If it is short, that shows modulo a prime.
bool has_short_cross_ratio(const IntegerMatrix& a) {
  const Integer prime = (Integer(1) << 521) - 1;
  const Integer bound = Integer(1) << 240;
  for (std::size_t i = 0; i + 1 < a.rows(); ++i) {
    for (std::size_t j = 0; j + 1 < a.cols(); ++j) {
      const auto at = [&](std::size_t down, std::size_t right) {
        return mod(long_row(a, i + down)[j + right], prime);
      };
      const Integer main = at(0, 0) * at(1, 1);
      Integer other = at(0, 1) * at(1, 0);
      if (main.is_zero() || other.is_zero()) continue;
      fmpz_invmod(raw(other), raw(other), raw(prime));
      return reconstruct_rational(main * other, prime, bound, bound).has_value();
    }
  }
  return false;
}

// On very few rows, the gcds that find nothing would take longer than the job.
bool is_worth_searching(const IntegerMatrix& a, std::span<const Integer> denominators) {
  if (entry_bytes(a) < sizeof(Integer)) return true;
  const SquareCosts costs(a);
  const double search =
      static_cast<double>(3 * a.rows() + a.cols()) * gcd_nanoseconds(costs.mean_bits());
  if (search <= tuning::scaling_search_share * std::min(costs.fraction_free(0), costs.lifting(1))) {
    return true;
  }
  if (costs.fraction_free(0) < 3 * tuning::short_search_nanoseconds) return false;
  // Denominators that belong to the columns are in all rows.
  if (denominators.size() > 3 &&
      2 * static_cast<double>(gcd(denominators[0], denominators[1]).bit_length()) >
          costs.mean_bits()) {
    return true;
  }
  return has_short_cross_ratio(a);
}

// A multiple of the content: what the shortest entry shares with one entry of each of a few pairs.
// If the row was cleared of denominators that belong to the columns, that is nearly their multiple.
Integer near_content(std::span<const Integer> row) {
  std::vector<const Integer*> others;
  for (const Integer& entry : row) {
    if (!entry.is_zero()) others.push_back(&entry);
  }
  if (others.empty()) return 1;
  const auto shortest =
      std::ranges::min_element(others, {}, [](const Integer* x) { return length_of(*x); });
  Integer common = abs(**shortest);
  others.erase(shortest);
  const std::size_t pairs = std::min<std::size_t>(4, (others.size() + 1) / 2);
  for (std::size_t k = 0; k < pairs && common != 1; ++k) {
    const std::size_t first = k * others.size() / (2 * pairs);
    common = lcm(gcd(common, *others[first]), gcd(common, *others[first + others.size() / 2]));
  }
  return common;
}

// Divides multiples of long numbers by one of about their length. The quotient is guessed from the
// leading words, and checked by two passes, which is several times as fast as a division.
class ShortQuotients {
 public:
  // x * multiplier / divisor, for positive factors, if that is a short integer.
  std::optional<std::int64_t> find(const Integer& x, const Integer& multiplier,
                                   const Integer& divisor) {
    if (x.is_zero()) return 0;
    if (!is_long(x) || is_long(multiplier) || !is_long(divisor)) return std::nullopt;
    const std::span above = words_of(x);
    const std::span below = words_of(divisor);
    const auto shift = std::ssize(above) - std::ssize(below);
    if (std::abs(shift) > 1) return std::nullopt;
    const double guess = leading(above) * static_cast<double>(word_of(multiplier)) /
                         leading(below) *
                         (shift == 0  ? 1
                          : shift > 0 ? 0x1p64
                                      : 0x1p-64);
    if (guess > 0x1p48) return std::nullopt;
    const auto quotient =
        static_cast<std::int64_t>(guess + 0.5);  // NOLINT(bugprone-incorrect-roundings): positive
    left_.resize(std::max(above.size(), below.size()) + 1);
    right_.resize(left_.size());
    multiply(left_, above, word_of(multiplier));
    multiply(right_, below, quotient);
    if (left_ != right_) return std::nullopt;
    return COEFF_TO_PTR(*raw(x))->_mp_size < 0 ? -quotient : quotient;
  }

 private:
  using Words = std::span<const mp_limb_t>;

  static Words words_of(const Integer& x) {
    const __mpz_struct* value = COEFF_TO_PTR(*raw(x));
    return {value->_mp_d, mpz_size(value)};
  }
  static double leading(Words x) {
    return static_cast<double>(x.back()) +
           (x.size() > 1 ? 0x1p-64 * static_cast<double>(x[x.size() - 2]) : 0);
  }
  static void multiply(std::vector<mp_limb_t>& target, Words x, std::int64_t factor) {
    target.back() = 0;
    target[x.size()] =
        mpn_mul_1(target.data(), x.data(), std::ssize(x), static_cast<mp_limb_t>(factor));
  }

  std::vector<mp_limb_t> left_;
  std::vector<mp_limb_t> right_;
};

// Entry (i, j) of A is that of `matrix`, times row_factors[i], over column_divisors[j].
struct ClearedColumns {
  std::vector<Integer> row_factors;
  IntegerMatrix matrix;
  std::vector<Integer> column_divisors;
};

// Divides each row by its near content, and clears the columns of the fractions that arise.
// Nothing if those grow about as long as the rows have shrunk.
std::optional<ClearedColumns> clear_by_columns(const IntegerMatrix& a, const Context& context) {
  const std::size_t m = a.rows();
  const std::size_t n = a.cols();
  ClearedColumns result{std::vector<Integer>(m), {}, std::vector<Integer>(n, 1)};
  std::vector<double> heights(n);
  double room = 0;
  for (std::size_t i = 0; i < m; ++i) {
    poll(context);
    result.row_factors[i] = near_content(long_row(a, i));
    if (result.row_factors[i].bit_length() < 32) result.row_factors[i] = 1;
    const auto saved = static_cast<double>(result.row_factors[i].bit_length() - 1);
    for (std::size_t j = 0; j < n; ++j) {
      if (long_row(a, i)[j].is_zero()) continue;
      ++heights[j];
      room += 0.75 * saved;
    }
  }
  if (room == 0) return std::nullopt;
  result.matrix = IntegerMatrixAccess::zero(m, n, sizeof(Integer));
  Integer* target = entries<Integer>(result.matrix);
  std::size_t changes_left = 12 * n;
  ShortQuotients guesses;
  Integer product;
  Integer rest;
  for (std::size_t i = 0; i < m; ++i) {
    poll(context);
    const Integer& factor = result.row_factors[i];
    for (std::size_t j = 0; j < n; ++j) {
      if (const auto found = guesses.find(long_row(a, i)[j], result.column_divisors[j], factor)) {
        target[i * n + j] = *found;
        continue;
      }
      fmpz_mul(raw(product), raw(long_row(a, i)[j]), raw(result.column_divisors[j]));
      fmpz_tdiv_qr(raw(target[i * n + j]), raw(rest), raw(product), raw(factor));
      if (rest.is_zero()) continue;
      const Integer more = factor / gcd(factor, rest);
      room -= heights[j] * static_cast<double>(more.bit_length() - 1);
      if (room < 0 || changes_left-- == 0) return std::nullopt;
      result.column_divisors[j] *= more;
      for (std::size_t above = 0; above < i; ++above) target[above * n + j] *= more;
      target[i * n + j] = product * more / factor;
    }
  }
  result.matrix = narrowed(std::move(result.matrix));
  return result;
}

// Empty lists stand for ones.
LineFactors quotients(std::vector<Integer> numerators, std::span<const Integer> denominators) {
  if (are_all_one(numerators) && are_all_one(denominators)) return {};
  numerators.resize(std::max(numerators.size(), denominators.size()), 1);
  LineFactors result;
  result.reserve(numerators.size());
  for (std::size_t k = 0; k < numerators.size(); ++k) {
    result.emplace_back(std::move(numerators[k]), denominators.empty() ? 1 : denominators[k]);
  }
  return result;
}

}  // namespace

Unscaled::Unscaled(const IntegerMatrix& a, const Context& context, std::size_t short_bits)
    : Unscaled(a, {}, context, short_bits) {}

Unscaled::Unscaled(const RationalMatrix& a, const Context& context, std::size_t short_bits)
    : Unscaled(a.row_numerators(), a.row_denominators(), context, short_bits) {}

Unscaled::Unscaled(const IntegerMatrix& numerators, std::span<const Integer> denominators,
                   const Context& context, std::size_t short_bits)
    : given_(&numerators) {
  const IntegerMatrix& a = numerators;
  const bool is_short = 8 * entry_bytes(a) <= short_bits + 1 ||
                        (short_bits != 0 && has_no_entry_beyond(a, short_bits));
  if (is_short || a.rows() == 0 || !is_worth_searching(a, denominators)) {
    row_factors = quotients({}, denominators);
    return;
  }
  std::optional<ClearedColumns> cleared;
  if (entry_bytes(a) == sizeof(Integer)) cleared = clear_by_columns(a, context);
  if (cleared) shorter_ = std::move(cleared->matrix);
  std::vector<Integer> rows = row_contents(matrix(), context);
  if (!are_all_one(rows)) shorter_ = divided_by(matrix(), rows, {}, context);
  std::vector<Integer> columns = column_contents(matrix(), context);
  if (!are_all_one(columns)) shorter_ = divided_by(matrix(), {}, columns, context);
  // A little gain would not pay for scaling the answer.
  if (shorter_ && short_bits != 0 && entry_bytes(*shorter_) == entry_bytes(a) &&
      LineLengths(*shorter_).total > 0.9 * LineLengths(a).total) {
    shorter_.reset();
    row_factors = quotients({}, denominators);
    return;
  }
  for (std::size_t i = 0; cleared && i < rows.size(); ++i) rows[i] *= cleared->row_factors[i];
  row_factors = quotients(std::move(rows), denominators);
  column_factors = quotients(std::move(columns),
                             cleared ? std::span(cleared->column_divisors) : std::span<Integer>());
}

}  // namespace exalin::detail
