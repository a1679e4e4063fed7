#include "integer/elimination/small_matrix.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "integer/elimination/tuning.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

using DoubleWord = __uint128_t;  // Signed values wrap round in it.
constexpr std::size_t word_size = tuning::word_matrix_capacity;

bool has_word_shape(const IntegerMatrix& a) {
  return std::min(a.rows(), a.cols()) > 0 &&
         std::max(a.rows(), a.cols()) <= tuning::word_matrix_size;
}

Integer from_double_word(DoubleWord value) {
  Integer result;
  fmpz_set_signed_uiui(raw(result), static_cast<ulong>(value >> 64), static_cast<ulong>(value));
  return result;
}

DoubleWord inverse_of_odd(DoubleWord odd) {
  const auto low = static_cast<std::uint64_t>(odd);
  std::uint64_t inverse = 3 * low ^ 2;  // Right in 5 bits, and each Newton step doubles that.
  for (int step = 0; step < 4; ++step) inverse *= 2 - low * inverse;
  return inverse * (2 - odd * inverse);
}

// Bareiss's fraction-free elimination. All entries are minors, so each division is exact, and is a
// product modulo 2^128 and a shift. That needs the minors to leave room for the shift.
class WordElimination {
 public:
  // With `inverts`, the identity stands beside A, and rows above the pivots are cleared too.
  bool run(const IntegerMatrix& a, bool inverts) {
    if (!has_word_shape(a) || !load(a, inverts)) return false;
    const std::size_t width = inverts ? 2 * a.cols() : a.cols();
    for (std::size_t col = 0; col < a.cols() && rank_ < a.rows(); ++col) {
      std::size_t found = rank_;
      while (found < a.rows() && rows_[found][col] == 0) ++found;
      if (found == a.rows()) continue;
      auto& top = rows_[rank_];
      if (found != rank_) {
        std::swap_ranges(top.begin(), top.begin() + width, rows_[found].begin());
        is_odd_ = !is_odd_;
      }
      const int shift = std::countr_zero(static_cast<std::uint64_t>(pivot_));
      if (shift > spare_bits_) return false;
      const DoubleWord inverse = inverse_of_odd(static_cast<__int128_t>(pivot_) >> shift);
      pivot_ = top[col];
      const DoubleWord own_factor = pivot_ * inverse;
      for (std::size_t i = inverts ? 0 : rank_; i < a.rows(); ++i) {
        if (i == rank_) continue;
        auto& row = rows_[i];
        const DoubleWord top_factor = row[col] * inverse;
        for (std::size_t j = col + 1; j < width; ++j) {
          row[j] = static_cast<__int128_t>(row[j] * own_factor - top[j] * top_factor) >> shift;
        }
      }
      ++rank_;
    }
    return true;
  }

  [[nodiscard]] std::size_t rank() const { return rank_; }
  [[nodiscard]] Integer last_pivot() const { return from_double_word(pivot_); }
  [[nodiscard]] Integer signed_pivot() const {
    return from_double_word(is_odd_ ? -pivot_ : pivot_);
  }
  [[nodiscard]] Integer at(std::size_t i, std::size_t j) const {
    return from_double_word(rows_[i][j]);
  }

 private:
  bool load(const IntegerMatrix& a, bool inverts) {
    const std::size_t n = a.cols();
    double squared_bound = 1;  // Hadamard's; the margin below is far more than its rounding.
    const bool is_short = visit_entries(a, [&](const auto* entry) {
      for (std::size_t i = 0; i < a.rows(); ++i) {
        double norm = 0;
        for (std::size_t j = 0; j < n; ++j, ++entry) {
          if (is_long(*entry)) return false;
          const std::int64_t word = word_of(*entry);
          rows_[i][j] = word;
          if (inverts) rows_[i][n + j] = i == j ? 1 : 0;
          norm += static_cast<double>(word) * static_cast<double>(word);
        }
        squared_bound *= std::max(norm, 1.0);
      }
      return true;
    });
    if (!is_short || squared_bound > 0x1p248) return false;
    spare_bits_ = std::min(63, 125 - std::ilogb(squared_bound) / 2);
    return true;
  }

  std::array<std::array<DoubleWord, 2 * word_size>, word_size> rows_;
  DoubleWord pivot_ = 1;
  std::size_t rank_ = 0;
  int spare_bits_ = 0;
  bool is_odd_ = false;
};

using ShortRows = std::array<std::array<std::int16_t, word_size>, word_size>;

// Returns a bound on the size of the entries, which take one or two bytes.
std::int64_t load_short_rows(ShortRows& rows, const IntegerMatrix& a) {
  const auto copy = [&](const auto* entry) {
    int bits = 0;
    for (std::size_t i = 0; i < a.rows(); ++i) {
      for (std::size_t j = 0; j < a.cols(); ++j, ++entry) {
        rows[i][j] = *entry;
        bits |= *entry ^ (*entry >> 15);
      }
    }
    return bits + 1;
  };
  return entry_bytes(a) == 1 ? copy(entries<std::int8_t>(a)) : copy(entries<std::int16_t>(a));
}

}  // namespace

std::optional<IntegerMatrix> product_in_words(const IntegerMatrix& a, const IntegerMatrix& b) {
  if (!has_word_shape(a) || !has_word_shape(b) || std::max(entry_bytes(a), entry_bytes(b)) > 2) {
    return std::nullopt;
  }
  ShortRows left;
  ShortRows right{};
  const auto bound =
      static_cast<std::uint64_t>(load_short_rows(left, a) * load_short_rows(right, b)) * a.cols();
  if (std::bit_width(bound) > 31) return std::nullopt;
  IntegerMatrix c = zero_matrix_for_bits(a.rows(), b.cols(), std::bit_width(bound));
  visit_entries(c, [&, depth = a.cols(), cols = b.cols()](auto* target) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      std::array<std::int32_t, word_size> sums{};  // A fixed width is vectorised at -O2.
      for (std::size_t t = 0; t < depth; ++t) {
        for (std::size_t j = 0; j < word_size; ++j) sums[j] += left[i][t] * right[t][j];
      }
      for (std::size_t j = 0; j < cols; ++j) store(*target++, sums[j]);
    }
  });
  return c;
}

std::optional<std::size_t> rank_in_words(const IntegerMatrix& a) {
  WordElimination elimination;
  if (!elimination.run(a, false)) return std::nullopt;
  return elimination.rank();
}

std::optional<Integer> determinant_in_words(const IntegerMatrix& a) {
  WordElimination elimination;
  if (!elimination.run(a, false)) return std::nullopt;
  return elimination.rank() == a.rows() ? elimination.signed_pivot() : 0;
}

// Berkowitz's method never divides, so only the result has to fit. A coefficient is a sum of at
// most 2^n minors.
std::optional<std::vector<Integer>> characteristic_in_words(const IntegerMatrix& a) {
  const std::size_t n = a.rows();
  if (!has_word_shape(a)) return std::nullopt;
  const std::size_t bits = a.bit_length();
  if (bits > 62 || n * (2 * bits + std::bit_width(n) + 2) > 2 * 126) return std::nullopt;
  using Words = std::array<DoubleWord, word_size + 1>;
  Words f{1};  // Of the leading k x k block, from the top down.
  visit_entries(a, [&](const auto* all) {
    const auto row_times = [&](std::size_t i, const Words& column, std::size_t count) {
      DoubleWord sum = 0;
      for (std::size_t j = 0; j < count; ++j) sum += column[j] * word_of(all[i * n + j]);
      return sum;
    };
    for (std::size_t k = 0; k < n; ++k) {
      Words walks;  // From position k back to it, through the block, by their length.
      Words column;
      Words next;
      walks[1] = word_of(all[k * n + k]);
      for (std::size_t i = 0; i < k; ++i) column[i] = word_of(all[i * n + k]);
      for (std::size_t length = 2; length <= k + 1; ++length) {
        walks[length] = row_times(k, column, k);
        for (std::size_t i = 0; i < k; ++i) next[i] = row_times(i, column, k);
        std::copy_n(next.begin(), k, column.begin());
      }
      for (std::size_t d = k + 1; d > 0; --d) {
        for (std::size_t length = 1; length <= d; ++length) f[d] -= walks[length] * f[d - length];
      }
    }
  });
  std::vector<Integer> coefficients(n + 1);
  for (std::size_t d = 0; d <= n; ++d) coefficients[n - d] = from_double_word(f[d]);
  return coefficients;
}

std::optional<ScaledInverse> inverse_in_words(const IntegerMatrix& a) {
  const std::size_t n = a.rows();
  WordElimination elimination;
  if (n != a.cols() || !elimination.run(a, true) || elimination.rank() < n) return std::nullopt;
  IntegerMatrix numerators = IntegerMatrixAccess::zero(n, n, sizeof(Integer));
  Integer* target = entries<Integer>(numerators);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) *target++ = elimination.at(i, n + j);
  }
  return ScaledInverse{narrowed(std::move(numerators)), elimination.last_pivot()};
}

}  // namespace exalin::detail
