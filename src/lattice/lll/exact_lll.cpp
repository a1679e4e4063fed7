#include "lattice/lll/exact_lll.hpp"

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {

void subtract_row_multiple(std::vector<Integer>& target, const Integer& factor,
                           const std::vector<Integer>& source) {
  for (std::size_t j = 0; j < source.size(); ++j) {
    fmpz_submul(raw(target[j]), raw(factor), raw(source[j]));
  }
}

Integer nearest_quotient(const Integer& a, const Integer& b) {
  Integer quotient = a + (b >> 1);
  fmpz_fdiv_q(raw(quotient), raw(quotient), raw(b));
  return quotient;
}

// Stops after a minor that is not positive.
IntegralGramSchmidt::IntegralGramSchmidt(const IntegerMatrix& gram, std::size_t cols,
                                         const Context& context) {
  const double typical_bits = static_cast<double>(cols * gram.bit_length()) / 3;
  require_memory(context, integer_matrix_bytes(gram.rows(), cols, typical_bits) / 2,
                 "the exact Gram-Schmidt data");
  Integer sum;
  for (std::size_t i = 0; i < gram.rows(); ++i) {
    report_progress(context, "Gram-Schmidt",
                    static_cast<double>(i) / static_cast<double>(gram.rows()));
    std::vector<Integer>& row = rows_.emplace_back(std::min(i + 1, cols));
    for (std::size_t j = 0; j < row.size(); ++j) {
      poll(context);
      row[j] = gram.at(i, j);
      for (std::size_t k = 0; k < j; ++k) {
        fmpz_mul(raw(sum), raw(row[j]), raw(minor(k + 1)));
        fmpz_submul(raw(sum), raw(row[k]), raw(rows_[j][k]));
        fmpz_divexact(raw(row[j]), raw(sum), raw(minor(k)));
      }
    }
    if (i < cols && row[i].sign() <= 0) return;
  }
}

std::optional<IntegralGramSchmidt> IntegralGramSchmidt::if_definite(const IntegerMatrix& gram,
                                                                    const Context& context) {
  IntegralGramSchmidt data(gram, gram.rows(), context);
  if (data.minor(data.rows_.size()).sign() <= 0) return std::nullopt;
  return data;
}

bool IntegralGramSchmidt::is_size_reduced(std::size_t row, std::size_t col) const {
  return abs(rows_[row][col]) << 1 <= minor(col + 1);
}

bool IntegralGramSchmidt::meets_lovasz(std::size_t k, const Rational& delta) const {
  const Integer& beside = rows_[k][k - 1];
  return (minor(k + 1) * minor(k - 1) + beside * beside) * delta.denominator() >=
         minor(k) * minor(k) * delta.numerator();
}

GramSchmidt IntegralGramSchmidt::fractions(const Context& context) const {
  GramSchmidt result;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    poll(context);
    std::vector<Rational>& row = result.mu.emplace_back();
    for (std::size_t j = 0; j < i; ++j) row.emplace_back(rows_[i][j], minor(j + 1));
    result.norms.emplace_back(minor(i + 1), minor(i));
  }
  return result;
}

void IntegralGramSchmidt::swap_with_previous(std::size_t k) {
  std::swap_ranges(rows_[k - 1].begin(), rows_[k - 1].end() - 1, rows_[k].begin());
  const Integer& beside = rows_[k][k - 1];
  Integer new_minor = (minor(k - 1) * minor(k + 1) + beside * beside) / minor(k);
  for (std::size_t i = k + 1; i < rows_.size(); ++i) {
    const Integer old = rows_[i][k];
    rows_[i][k] = (minor(k + 1) * rows_[i][k - 1] - beside * old) / minor(k);
    rows_[i][k - 1] = (new_minor * old + beside * rows_[i][k]) / minor(k + 1);
  }
  rows_[k - 1][k - 1] = std::move(new_minor);
}

IntegerMatrix IntegralGramSchmidt::reduce(const Rational& delta, const Context& context) {
  std::vector<std::vector<Integer>> transform = IntegerMatrix::identity(rows_.size()).to_rows();
  const auto reduce_entry = [&](std::size_t k, std::size_t j) {
    if (is_size_reduced(k, j)) return;
    const Integer factor = nearest_quotient(rows_[k][j], minor(j + 1));
    subtract_row_multiple(rows_[k], factor, rows_[j]);
    subtract_row_multiple(transform[k], factor, transform[j]);
  };
  for (std::size_t k = 1; k < rows_.size();) {
    poll(context);
    reduce_entry(k, k - 1);
    if (meets_lovasz(k, delta)) {
      for (std::size_t j = k - 1; j-- > 0;) reduce_entry(k, j);
      ++k;
    } else {
      swap_with_previous(k);
      std::swap(transform[k - 1], transform[k]);
      k = std::max<std::size_t>(k - 1, 1);
    }
  }
  return IntegerMatrix(transform);
}

}  // namespace exalin::detail
