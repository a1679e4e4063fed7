#include "dense/small/tiny_elimination.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "dense/small/tuning.hpp"
#include "dense/storage/plane.hpp"

namespace exalin::detail {
namespace {

// Gauss-Jordan on [A | I] over GF(2), where both halves of a row fit one word.
constexpr std::size_t half_word = 32;

std::optional<Matrix> inverse_in_words(const ConstBlock& a) {
  std::array<std::uint64_t, half_word> rows{};
  for (std::size_t i = 0; i < a.rows; ++i) {
    rows[i] = *typed<std::uint64_t>(a.row_data(i)) | std::uint64_t{1} << (half_word + i);
  }
  for (std::size_t col = 0; col < a.rows; ++col) {
    std::size_t found = col;
    while (found < a.rows && (rows[found] >> col & 1) == 0) ++found;
    if (found == a.rows) return std::nullopt;
    const std::uint64_t pivot = std::exchange(rows[found], rows[col]);
    for (std::size_t i = 0; i < a.rows; ++i) rows[i] ^= pivot & -(rows[i] >> col & 1);
    rows[col] = pivot;
  }
  Matrix result = zero_matrix(*a.ring, a.rows, a.rows);
  for (std::size_t i = 0; i < a.rows; ++i) {
    *typed<std::uint64_t>(block_of(result).row_data(i)) = rows[i] >> half_word;
  }
  return result;
}

// The same for a few rows over a prime field of bytes.
std::optional<Matrix> inverse_in_bytes(const ConstBlock& a) {
  const std::size_t n = a.rows;
  const auto p = static_cast<std::uint32_t>(a.ring->modulus.value);
  std::array<std::array<std::uint32_t, 2 * tuning::tiny_inverse_capacity>,
             tuning::tiny_inverse_capacity>
      rows{};
  for (std::size_t i = 0; i < n; ++i) {
    std::copy_n(typed<std::uint8_t>(a.row_data(i)), n, rows[i].begin());
    rows[i][n + i] = 1;
  }
  for (std::size_t col = 0; col < n; ++col) {
    std::size_t found = col;
    while (found < n && rows[found][col] == 0) ++found;
    if (found == n) return std::nullopt;
    std::swap(rows[found], rows[col]);
    const std::uint32_t scale = a.ring->inverses[rows[col][col]];
    for (std::size_t j = col; j < 2 * n; ++j) rows[col][j] = rows[col][j] * scale % p;
    for (std::size_t i = 0; i < n; ++i) {
      if (i == col) continue;
      const std::uint32_t factor = p - rows[i][col];
      for (std::size_t j = col; j < 2 * n; ++j)
        rows[i][j] = (rows[i][j] + factor * rows[col][j]) % p;
    }
  }
  Matrix result = zero_matrix(*a.ring, n, n);
  for (std::size_t i = 0; i < n; ++i) {
    std::copy_n(&rows[i][n], n, typed<std::uint8_t>(block_of(result).row_data(i)));
  }
  return result;
}

// The lowest bit of a row is its pivot. Two pivots share each pass over the later rows.
template <std::size_t Words>
std::size_t rank_in_words(const ConstBlock& a) {
  if constexpr (Words > 1) {
    if (a.cols <= 64 * (Words - 1)) return rank_in_words<Words - 1>(a);
  }
  using Row = std::array<std::uint64_t, Words>;
  struct Pivot {
    explicit Pivot(const Row& entries) : row(entries) {
      while (word + 1 < Words && row[word] == 0) ++word;
      bit = std::countr_zero(row[word]) % 64;
    }
    [[nodiscard]] std::uint64_t mask(const Row& other) const { return -(other[word] >> bit & 1); }
    void clear(Row& other) const {
      const std::uint64_t chosen = mask(other);
      for (std::size_t w = 0; w < Words; ++w) other[w] ^= row[w] & chosen;
    }

    Row row;
    std::size_t word = 0;
    int bit = 0;
  };
  std::array<Row, tuning::small_binary_capacity + 1> rows;
  for (std::size_t i = 0; i < a.rows; ++i) std::memcpy(&rows[i], a.row_data(i), sizeof(Row));
  rows[a.rows] = {};
  std::size_t rank = 0;
  for (std::size_t i = 0; i < a.rows; i += 2) {
    Pivot(rows[i]).clear(rows[i + 1]);
    const Pivot second(rows[i + 1]);
    second.clear(rows[i]);
    const Pivot first(rows[i]);
    rank += (first.mask(first.row) & 1) + (second.mask(second.row) & 1);
    for (std::size_t k = i + 2; k < a.rows; ++k) {
      const std::uint64_t takes_first = first.mask(rows[k]);
      const std::uint64_t takes_second = second.mask(rows[k]);
#pragma GCC unroll 8
      for (std::size_t w = 0; w < Words; ++w) {
        rows[k][w] ^= (first.row[w] & takes_first) ^ (second.row[w] & takes_second);
      }
    }
  }
  return rank;
}

}  // namespace

bool has_word_rows(const ConstBlock& a) {
  return a.ring->layout == Layout::bits && a.ring->degree == 1 &&
         std::max(a.rows, a.cols) <= tuning::small_binary_size;
}

std::size_t rank_of_word_rows(const ConstBlock& a) {
  return a.empty() ? 0 : rank_in_words<(tuning::small_binary_capacity + 63) / 64>(a);
}

bool has_tiny_inverse(const ConstBlock& a) {
  if (a.ring->degree != 1) return false;
  if (a.ring->layout == Layout::bits) return a.rows <= half_word;
  return a.ring->layout == Layout::u8 && a.rows <= tuning::tiny_inverse_size;
}

std::optional<Matrix> tiny_inverse(const ConstBlock& a) {
  return a.ring->layout == Layout::bits ? inverse_in_words(a) : inverse_in_bytes(a);
}

}  // namespace exalin::detail
