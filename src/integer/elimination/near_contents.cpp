#include "integer/elimination/near_contents.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"

namespace exalin::detail {
namespace {

// So many entries hardly share a factor by chance.
constexpr std::size_t run_length = 20;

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

// The multiple of the gcds of up to four runs of nonzero entries.
template <class Entry>
Integer majority_content(const Entry* line, std::size_t count, std::size_t stride) {
  const std::size_t runs = std::min<std::size_t>(4, count / run_length);
  Integer multiple = 1;
  for (std::size_t run = 0; run < runs; ++run) {
    Integer common;
    std::size_t read = 0;
    for (std::size_t k = run * count / runs; k < count && read < run_length && common != 1; ++k) {
      if (word_of(line[k * stride]) == 0) continue;
      common = gcd(common, line[k * stride]);
      ++read;
    }
    if (read == run_length) multiple = lcm(multiple, common);
  }
  return multiple;
}

std::vector<Integer> if_worthwhile(std::vector<Integer> factors) {
  std::size_t bits = 0;
  for (const Integer& factor : factors) bits += length_of(factor) - 1;
  if (2 * bits <= factors.size()) factors.clear();
  return factors;
}

}  // namespace

std::vector<Integer> near_contents(const IntegerMatrix& a, const Context& context) {
  if (entry_bytes(a) < sizeof(Integer)) return {};
  std::vector<Integer> factors(a.rows());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    poll(context);
    factors[i] = near_content({entries<Integer>(a) + i * a.cols(), a.cols()});
    if (factors[i].bit_length() < 32) factors[i] = 1;
  }
  return if_worthwhile(std::move(factors));
}

std::vector<Integer> majority_contents(const IntegerMatrix& a, bool by_rows,
                                       const Context& context) {
  const std::size_t n = a.cols();
  if ((by_rows ? n : a.rows()) < 2 * run_length) return {};
  std::vector<Integer> factors(by_rows ? a.rows() : n);
  visit_entries(a, [&](const auto* all) {
    for (std::size_t k = 0; k < factors.size(); ++k) {
      poll(context);
      factors[k] =
          by_rows ? majority_content(all + k * n, n, 1) : majority_content(all + k, a.rows(), n);
    }
  });
  return if_worthwhile(std::move(factors));
}

std::optional<ClearedColumns> clear_by_columns(const IntegerMatrix& a,
                                               std::vector<Integer> row_factors,
                                               const Context& context) {
  if (row_factors.empty()) return std::nullopt;
  const std::size_t m = a.rows();
  const std::size_t n = a.cols();
  std::vector<double> heights(n);
  double room = 0;
  visit_entries(a, [&](const auto* entry) {
    for (const Integer& factor : row_factors) {
      const auto saved = static_cast<double>(factor.bit_length() - 1);
      for (double& height : heights) {
        if (word_of(*entry++) == 0) continue;
        ++height;
        room += 0.75 * saved;
      }
    }
  });
  ClearedColumns result{std::move(row_factors), IntegerMatrixAccess::zero(m, n, sizeof(Integer)),
                        std::vector<Integer>(n, 1)};
  Integer* target = entries<Integer>(result.matrix);
  std::size_t changes_left = 12 * n;
  ShortQuotients guesses;
  Integer product;
  Integer rest;
  const auto clear = [&](const Integer& entry, std::size_t i, std::size_t j) {
    const Integer& factor = result.row_factors[i];
    if (const auto found = guesses.find(entry, result.column_divisors[j], factor)) {
      target[i * n + j] = *found;
      return true;
    }
    fmpz_mul(raw(product), raw(entry), raw(result.column_divisors[j]));
    fmpz_tdiv_qr(raw(target[i * n + j]), raw(rest), raw(product), raw(factor));
    if (rest.is_zero()) return true;
    const Integer more = factor / gcd(factor, rest);
    room -= heights[j] * static_cast<double>(more.bit_length() - 1);
    if (room < 0 || changes_left-- == 0) return false;
    result.column_divisors[j] *= more;
    for (std::size_t above = 0; above < i; ++above) target[above * n + j] *= more;
    target[i * n + j] = product * more / factor;
    return true;
  };
  const bool is_cleared = visit_entries(a, [&](const auto* entry) {
    for (std::size_t i = 0; i < m; ++i) {
      poll(context);
      for (std::size_t j = 0; j < n; ++j) {
        if (!clear(*entry++, i, j)) return false;
      }
    }
    return true;
  });
  if (!is_cleared) return std::nullopt;
  result.matrix = narrowed(std::move(result.matrix));
  return result;
}

}  // namespace exalin::detail
