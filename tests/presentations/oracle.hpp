#pragma once
#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "normal_form/form_checks.hpp"
#include "presentations/operations.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"
#include "support/schoolbook_normal_form.hpp"

// The answer to a problem over any ring, by schoolbook methods.

namespace exalin::test {

using presentations::Answer;
using presentations::Meaning;
using presentations::Problem;

/// The entries of a matrix, with the arithmetic of its ring.
class Cells {
 public:
  using Row = std::vector<Rational>;

  Cells(Ring of, std::size_t height, std::size_t width)
      : ring(std::move(of)), cols(width), rows(height, Row(width)) {}
  explicit Cells(const AnyMatrix& a)
      : Cells(presentations::ring_of(a), presentations::rows_of(a), presentations::cols_of(a)) {
    const SparseMatrix entries = presentations::as_sparse(a);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < cols; ++j) rows[i][j] = entries.at(i, j);
    }
  }
  static Cells identity(const Ring& ring, std::size_t n) {
    Cells result(ring, n, n);
    for (std::size_t k = 0; k < n; ++k) result.rows[k][k] = 1;
    return result;
  }

  [[nodiscard]] AnyMatrix matrix() const {
    SparseBuilder entries(ring, rows.size(), cols);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < cols; ++j) entries.add(i, j, rows[i][j]);
    }
    return change_storage(entries.finish(), Storage::dense);
  }

  /// Puts a matrix in, with its corner at this place.
  void put(std::size_t top, std::size_t left, const Cells& part) {
    for (std::size_t i = 0; i < part.rows.size(); ++i) {
      for (std::size_t j = 0; j < part.cols; ++j) rows[top + i][left + j] = part.rows[i][j];
    }
  }

  /// The rows that start with `zeros` zeros, or else the others, without that many columns.
  [[nodiscard]] Cells tails(std::size_t zeros, bool after_zeros) const {
    Cells result(ring, 0, cols - zeros);
    for (const Row& row : rows) {
      const auto tail = row.begin() + static_cast<std::ptrdiff_t>(zeros);
      if ((Row(row.begin(), tail) == Row(zeros)) == after_zeros) {
        result.rows.emplace_back(tail, row.end());
      }
    }
    return result;
  }

  [[nodiscard]] Rational plus_product(const Rational& sum, const Rational& x,
                                      const Rational& y) const {
    if (x.is_zero() || y.is_zero()) return sum;
    if (!ring.is_finite()) return sum + x * y;
    return ring.add(sum.numerator(), ring.multiply(x.numerator(), y.numerator()));
  }
  [[nodiscard]] Rational negated(const Rational& x) const {
    return plus_product(0, presentations::element_of(ring, -1), x);
  }

  Ring ring;
  std::size_t cols;
  std::vector<Row> rows;
};

inline AnyMatrix schoolbook_form(const AnyMatrix& any) {
  const AnyMatrix a = change_storage(any, Storage::dense);
  if (const auto* integers = std::get_if<IntegerMatrix>(&a)) return schoolbook_basis(*integers);
  if (const auto* fractions = std::get_if<RationalMatrix>(&a)) {
    return schoolbook_elimination(*fractions).echelon;
  }
  const auto& finite = std::get<Matrix>(a);
  return finite.ring().is_field() ? schoolbook_echelon(finite) : schoolbook_howell(finite);
}

inline AnyMatrix over_a_field(const AnyMatrix& a) {
  return presentations::ring_of(a) == Ring::integers() ? change_ring(a, Ring::rationals()) : a;
}

inline std::vector<std::size_t> schoolbook_pivots(const AnyMatrix& a) {
  const SparseMatrix form = presentations::as_sparse(schoolbook_form(over_a_field(a)));
  std::vector<std::size_t> pivots;
  for (std::size_t i = 0; i < form.rows(); ++i) pivots.push_back(form.row(i).columns()[0]);
  return pivots;
}

inline AnyMatrix schoolbook_any_product(const AnyMatrix& a, const AnyMatrix& b) {
  if (const auto* x = std::get_if<Matrix>(&a)) return schoolbook_product(*x, std::get<Matrix>(b));
  if (const auto* x = std::get_if<IntegerMatrix>(&a)) {
    return schoolbook_product(*x, std::get<IntegerMatrix>(b));
  }
  return schoolbook_product(std::get<RationalMatrix>(a), std::get<RationalMatrix>(b));
}

/// From the form of (A | I).
inline Cells schoolbook_relations(const Cells& a) {
  Cells both(a.ring, a.rows.size(), a.cols + a.rows.size());
  both.put(0, 0, a);
  both.put(0, a.cols, Cells::identity(a.ring, a.rows.size()));
  return Cells(schoolbook_form(both.matrix())).tails(a.cols, true);
}

/// B modulo A, from the form of (I | B) above (0 | A).
inline AnyMatrix schoolbook_remainder(const Cells& b, const Cells& a) {
  const std::size_t count = b.rows.size();
  Cells both(a.ring, count + a.rows.size(), count + a.cols);
  both.put(0, 0, Cells::identity(a.ring, count));
  both.put(0, count, b);
  both.put(count, count, a);
  return Cells(schoolbook_form(both.matrix())).tails(count, false).matrix();
}

/// Berkowitz's method, which never divides. The constant comes first.
inline Cells::Row schoolbook_characteristic(const Cells& a) {
  Cells::Row f{1};  // Of the leading k x k block, from the top down.
  for (std::size_t k = 0; k < a.cols; ++k) {
    const auto dot = [&](std::size_t i, const Cells::Row& x) {
      Rational sum;
      for (std::size_t j = 0; j < k; ++j) sum = a.plus_product(sum, a.rows[i][j], x[j]);
      return sum;
    };
    Cells::Row series{1, a.negated(a.rows[k][k])};
    Cells::Row column;
    for (std::size_t i = 0; i < k; ++i) column.push_back(a.rows[i][k]);
    for (std::size_t step = 0; step < k; ++step) {
      series.push_back(a.negated(dot(k, column)));
      Cells::Row next;
      for (std::size_t i = 0; i < k; ++i) next.push_back(dot(i, column));
      column = std::move(next);
    }
    Cells::Row longer(k + 2);
    for (std::size_t i = 0; i < k + 2; ++i) {
      for (std::size_t j = 0; j <= std::min(i, k); ++j) {
        longer[i] = a.plus_product(longer[i], series[i - j], f[j]);
      }
    }
    f = std::move(longer);
  }
  return {f.rbegin(), f.rend()};
}

/// With A^n, ..., A, I as rows, it is the last relation in echelon form.
inline Cells::Row schoolbook_minimal(const AnyMatrix& a) {
  const Ring ring = presentations::ring_of(a);
  const std::size_t n = presentations::rows_of(a);
  Cells powers(ring, n + 1, 0);
  powers.cols = n * n;
  AnyMatrix power = Cells::identity(ring, n).matrix();
  for (std::size_t k = 0; k <= n; ++k, power = schoolbook_any_product(power, a)) {
    for (const Cells::Row& row : Cells(power).rows) {
      powers.rows[n - k].insert(powers.rows[n - k].end(), row.begin(), row.end());
    }
  }
  const Cells::Row relation = schoolbook_relations(powers).rows.back();
  Cells::Row f(relation.rbegin(), relation.rend());
  while (f.back().is_zero()) f.pop_back();
  return f;
}

inline Rational schoolbook_any_determinant(const AnyMatrix& a) {
  const Cells cells(a);
  const Rational constant = schoolbook_characteristic(cells)[0];
  return cells.cols % 2 == 0 ? constant : cells.negated(constant);
}

inline bool is_unit(const Ring& ring, const Rational& x) {
  if (ring.is_finite()) return ring.inverse(x.numerator()).has_value();
  return ring.is_field() ? !x.is_zero() : abs(x) == 1;
}

inline Cells::Row schoolbook_divisor_list(const AnyMatrix& a, bool two_parts) {
  const auto* finite = std::get_if<Matrix>(&a);
  const std::vector<Integer> diagonal =
      finite != nullptr ? schoolbook_smith_diagonal(finite->to_rows(), finite->ring().size())
                        : schoolbook_divisors(std::get<IntegerMatrix>(a));
  Cells::Row list;
  for (const Integer& d : diagonal) {
    if (!d.is_zero()) list.emplace_back(two_parts ? gcd(d, Integer(1) << d.bit_length()) : d);
  }
  return list;
}

/// Of an inverse, a solution, a group and a Smith form, it tells only whether there is a matrix.
inline Answer schoolbook_answer(const presentations::Operation& operation, const Problem& problem) {
  const AnyMatrix a = change_storage(problem.a, Storage::dense);
  const auto matrix_if = [&](bool exists) { return exists ? Answer{.matrices = {a}} : Answer{}; };
  const auto remainder = [&] { return schoolbook_remainder(Cells(*problem.b), Cells(a)); };
  const auto is_solvable = [&] { return AnyMatrixView(remainder()).count_nonzeros() == 0; };
  const auto rank_over = [](const AnyMatrix& x) {
    return presentations::rows_of(schoolbook_form(x));
  };
  switch (operation.meaning) {
    case Meaning::rank:
      return {.numbers = {rank_over(over_a_field(a))}};
    case Meaning::determinant:
      return {.numbers = {schoolbook_any_determinant(a)}};
    case Meaning::inverse:
      return matrix_if(
          is_unit(presentations::ring_of(over_a_field(a)), schoolbook_any_determinant(a)));
    case Meaning::square:
      return {.matrices = {schoolbook_any_product(a, a)}};
    case Meaning::echelon:
      return {.matrices = {schoolbook_form(over_a_field(a))}};
    case Meaning::hermite:
    case Meaning::basis:
      return {.matrices = {schoolbook_form(a)}};
    case Meaning::kernel:
      return {.matrices = {schoolbook_relations(Cells(a)).matrix()}};
    case Meaning::solution:
      return matrix_if(is_solvable());
    case Meaning::remainder:
      return {.matrices = {remainder()}};
    case Meaning::membership:
      return {.numbers = {is_solvable() ? 1 : 0}};
    case Meaning::largest_divisor:
      return {.numbers = {schoolbook_divisor_list(a, false).back()}};
    case Meaning::ranks_modulo_six:
      return {.numbers = {rank_over(change_ring(a, Ring::finite_field(2))),
                          rank_over(change_ring(a, Ring::finite_field(3)))}};
    case Meaning::group:
    case Meaning::divisors:
      return {schoolbook_divisor_list(a, false), matrix_if(operation.name != "divisors").matrices};
    case Meaning::two_parts:
      return {.numbers = schoolbook_divisor_list(a, true)};
    case Meaning::characteristic_polynomial:
      return {.numbers = schoolbook_characteristic(Cells(a))};
    case Meaning::minimal_polynomial:
      return {.numbers = schoolbook_minimal(over_a_field(a))};
  }
  return {};
}

}  // namespace exalin::test
