#pragma once
#include <exalin/integer_matrix.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"

// Integer matrices as lists of their nonzero entries. A Hermite basis is the identity outside the
// columns of its pivots above 1, which are mostly few, so this is its natural storage.

namespace exalin::detail::forms {

struct Term {
  void transfer(Archive& archive) { archive(col, value); }

  std::size_t col;
  Integer value;
};

/// By ascending column, without zeros.
using TermRow = std::vector<Term>;

struct TermMatrix {
  void transfer(Archive& archive) { archive(cols, rows); }

  std::size_t cols = 0;
  std::vector<TermRow> rows;
};

/// No row is empty, and the first terms are positive and move strictly to the right.
using EchelonBasis = TermMatrix;

/// sum += a * b, without a call if all are short.
inline void add_times(Integer& sum, const Integer& a, const Integer& b) {
  std::int64_t word = 0;
  if (is_long(sum) || is_long(a) || is_long(b) ||
      __builtin_mul_overflow(word_of(a), word_of(b), &word) ||
      __builtin_add_overflow(word, word_of(sum), &word) || word > COEFF_MAX || word < COEFF_MIN) {
    fmpz_addmul(raw(sum), raw(a), raw(b));
  } else {
    *raw(sum) = word;
  }
}

inline void flip_sign(Integer& value) { fmpz_neg(raw(value), raw(value)); }
inline void divide_exactly(Integer& value, const Integer& divisor) {
  fmpz_divexact(raw(value), raw(value), raw(divisor));
}

/// A row that sums are collected in. Emptying it costs little more than its nonzero entries.
class RowSum {
 public:
  explicit RowSum(std::size_t cols) : values_(cols), marks_(cols / 64 + 1) {}

  [[nodiscard]] const Integer& operator[](std::size_t col) const { return values_[col]; }
  /// The sum is zero before.
  void assign(TermRow row);
  void add(const Integer& factor, const TermRow& row);
  /// The first column from `col` on that may be nonzero, or the width.
  [[nodiscard]] std::size_t next(std::size_t col) const;
  /// Leaves zero.
  [[nodiscard]] TermRow take();

 private:
  void mark(std::size_t col) { marks_[col / 64] |= std::uint64_t{1} << (col % 64); }

  std::vector<Integer> values_;
  std::vector<std::uint64_t> marks_;
};

// A *wide* IntegerMatrix stores Integers, which can be changed in place.

[[nodiscard]] inline IntegerMatrix wide_zero(std::size_t rows, std::size_t cols) {
  return IntegerMatrixAccess::zero(rows, cols, sizeof(Integer));
}
[[nodiscard]] IntegerMatrix widened(IntegerMatrix a);
[[nodiscard]] inline std::span<Integer> wide_row(IntegerMatrix& a, std::size_t row) {
  return {entries<Integer>(a) + row * a.cols(), a.cols()};
}

[[nodiscard]] IntegerMatrix side_by_side(const IntegerMatrix& left, const IntegerMatrix& right);

[[nodiscard]] TermMatrix to_terms(const IntegerMatrix& a);
/// Padded with zero rows to at least `rows`.
[[nodiscard]] IntegerMatrix to_dense(TermMatrix a, std::size_t rows = 0);
[[nodiscard]] EchelonBasis unit_basis(std::size_t size);
[[nodiscard]] std::size_t count_terms(const TermMatrix& a);
[[nodiscard]] TermMatrix transposed_terms(TermMatrix a);
/// The submatrix in ascending columns.
[[nodiscard]] TermMatrix terms_in_columns(const TermMatrix& a, std::span<const std::size_t> cols);
/// Column j becomes column positions[j] of `cols`. They ascend.
void move_columns(TermMatrix& a, std::span<const std::size_t> positions, std::size_t cols);
/// Appends the rows of `part`, whose column j goes to positions[j]. They ascend.
void append_moved(TermMatrix& a, TermMatrix part, std::span<const std::size_t> positions);
/// For rows whose first terms are in different columns.
void sort_by_pivots(TermMatrix& a);
/// Adds the entries of a dense matrix, whose column j goes to positions[j]. There A is zero.
void insert_columns(TermMatrix& a, IntegerMatrix more, std::span<const std::size_t> positions);

[[nodiscard]] std::vector<std::size_t> pivot_columns(const EchelonBasis& basis);
[[nodiscard]] Integer pivot_product(const EchelonBasis& basis);

/// Products, entry by entry or dense, whichever is cheaper. The dense result is wide.
[[nodiscard]] TermMatrix times(const TermMatrix& a, const TermMatrix& b, const Context& context);
[[nodiscard]] IntegerMatrix times(const TermMatrix& a, const IntegerMatrix& b,
                                  const Context& context);

}  // namespace exalin::detail::forms
