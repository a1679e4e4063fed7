#include "normal_form/hermite/term_matrix.hpp"

#include <utility>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/hermite/tuning.hpp"

namespace exalin::detail::forms {
namespace {

bool dense_product_pays(std::size_t work, std::size_t m, std::size_t k, std::size_t n) {
  return work > tuning::entry_move_cost * (m * k + k * n + m * n);
}

}  // namespace

void RowSum::assign(TermRow row) {
  for (Term& term : row) {
    values_[term.col] = std::move(term.value);
    mark(term.col);
  }
}

void RowSum::add(const Integer& factor, const TermRow& row) {
  for (const Term& term : row) {
    add_times(values_[term.col], factor, term.value);
    mark(term.col);
  }
}

std::size_t RowSum::next(std::size_t col) const {
  std::size_t word = col / 64;
  std::uint64_t bits = marks_[word] >> (col % 64) << (col % 64);
  while (bits == 0) {
    if (++word == marks_.size()) return values_.size();
    bits = marks_[word];
  }
  return 64 * word + static_cast<std::size_t>(std::countr_zero(bits));
}

TermRow RowSum::take() {
  TermRow row;
  for (std::size_t col = next(0); col < values_.size(); col = next(col + 1)) {
    if (!values_[col].is_zero()) row.push_back({col, std::move(values_[col])});
  }
  std::ranges::fill(marks_, 0);
  return row;
}

IntegerMatrix widened(IntegerMatrix a) {
  if (entry_bytes(a) == sizeof(Integer)) return a;
  IntegerMatrix result = wide_zero(a.rows(), a.cols());
  visit_entries(
      a, [&](const auto* all) { std::copy_n(all, a.rows() * a.cols(), entries<Integer>(result)); });
  return result;
}

IntegerMatrix side_by_side(const IntegerMatrix& left, const IntegerMatrix& right) {
  IntegerMatrix result = wide_zero(left.rows(), left.cols() + right.cols());
  std::size_t first_col = 0;
  for (const IntegerMatrix* part : {&left, &right}) {
    visit_entries(*part, [&](const auto* all) {
      for (std::size_t i = 0; i < result.rows(); ++i) {
        std::copy_n(all + i * part->cols(), part->cols(), wide_row(result, i).data() + first_col);
      }
    });
    first_col += part->cols();
  }
  return narrowed(std::move(result));
}

TermMatrix to_terms(const IntegerMatrix& a) {
  TermMatrix result{a.cols(), std::vector<TermRow>(a.rows())};
  visit_entries(a, [&](const auto* entry) {
    for (TermRow& row : result.rows) {
      for (std::size_t j = 0; j < result.cols; ++j, ++entry) {
        if (word_of(*entry) != 0) row.push_back({j, *entry});
      }
    }
  });
  return result;
}

IntegerMatrix to_dense(TermMatrix a, std::size_t rows) {
  std::size_t bits = 0;
  for (const TermRow& row : a.rows) {
    for (const Term& term : row) bits = std::max(bits, bit_length_of(term.value));
  }
  IntegerMatrix result = zero_matrix_for_bits(std::max(rows, a.rows.size()), a.cols, bits);
  visit_entries(result, [&]<class Entry>(Entry* target) {
    for (TermRow& row : a.rows) {
      for (Term& term : row) {
        if constexpr (std::is_same_v<Entry, Integer>) {
          target[term.col] = std::move(term.value);
        } else {
          store(target[term.col], term.value);
        }
      }
      target += a.cols;
    }
  });
  return result;
}

EchelonBasis unit_basis(std::size_t size) {
  EchelonBasis basis{size, std::vector<TermRow>(size)};
  for (std::size_t i = 0; i < size; ++i) basis.rows[i].push_back({i, 1});
  return basis;
}

std::size_t count_terms(const TermMatrix& a) {
  std::size_t count = 0;
  for (const TermRow& row : a.rows) count += row.size();
  return count;
}

TermMatrix transposed_terms(TermMatrix a) {
  TermMatrix result{a.rows.size(), std::vector<TermRow>(a.cols)};
  for (std::size_t i = 0; i < a.rows.size(); ++i) {
    for (Term& term : a.rows[i]) result.rows[term.col].push_back({i, std::move(term.value)});
  }
  return result;
}

TermMatrix terms_in_columns(const TermMatrix& a, std::span<const std::size_t> cols) {
  std::vector<std::size_t> places(a.cols, cols.size());
  for (std::size_t j = 0; j < cols.size(); ++j) places[cols[j]] = j;
  TermMatrix result{cols.size(), std::vector<TermRow>(a.rows.size())};
  for (std::size_t i = 0; i < a.rows.size(); ++i) {
    for (const Term& term : a.rows[i]) {
      if (places[term.col] < cols.size()) result.rows[i].push_back({places[term.col], term.value});
    }
  }
  return result;
}

void move_columns(TermMatrix& a, std::span<const std::size_t> positions, std::size_t cols) {
  a.cols = cols;
  for (TermRow& row : a.rows) {
    for (Term& term : row) term.col = positions[term.col];
  }
}

void append_moved(TermMatrix& a, TermMatrix part, std::span<const std::size_t> positions) {
  move_columns(part, positions, a.cols);
  std::ranges::move(part.rows, std::back_inserter(a.rows));
}

void sort_by_pivots(TermMatrix& a) {
  std::ranges::sort(a.rows, {}, [](const TermRow& row) { return row.front().col; });
}

void insert_columns(TermMatrix& a, IntegerMatrix more, std::span<const std::size_t> positions) {
  more = widened(std::move(more));
  for (std::size_t i = 0; i < a.rows.size(); ++i) {
    TermRow& row = a.rows[i];
    const auto old_size = static_cast<std::ptrdiff_t>(row.size());
    const std::span<Integer> values = wide_row(more, i);
    row.reserve(row.size() + values.size() -
                static_cast<std::size_t>(std::ranges::count_if(values, &Integer::is_zero)));
    for (std::size_t j = 0; j < values.size(); ++j) {
      if (!values[j].is_zero()) row.push_back({positions[j], std::move(values[j])});
    }
    std::ranges::inplace_merge(row, row.begin() + old_size, {}, &Term::col);
  }
}

std::vector<std::size_t> pivot_columns(const EchelonBasis& basis) {
  std::vector<std::size_t> cols;
  cols.reserve(basis.rows.size());
  for (const TermRow& row : basis.rows) cols.push_back(row.front().col);
  return cols;
}

Integer pivot_product(const EchelonBasis& basis) {
  std::vector<Integer> pivots;
  for (const TermRow& row : basis.rows) {
    if (row.front().value != 1) pivots.push_back(row.front().value);
  }
  return product_of(pivots);
}

TermMatrix times(const TermMatrix& a, const TermMatrix& b, const Context& context) {
  std::size_t work = 0;
  for (const TermRow& row : a.rows) {
    for (const Term& term : row) work += b.rows[term.col].size();
  }
  if (dense_product_pays(work, a.rows.size(), a.cols, b.cols)) {
    return to_terms(multiply(to_dense(a), to_dense(b), context));
  }
  TermMatrix result{b.cols, {}};
  RowSum sum(b.cols);
  for (const TermRow& row : a.rows) {
    poll(context);
    for (const Term& term : row) sum.add(term.value, b.rows[term.col]);
    result.rows.push_back(sum.take());
  }
  return result;
}

IntegerMatrix times(const TermMatrix& a, const IntegerMatrix& b, const Context& context) {
  const std::size_t m = a.rows.size();
  const std::size_t n = b.cols();
  const std::size_t terms = count_terms(a);
  if (dense_product_pays(terms * n, m, a.cols, n)) {
    return widened(multiply(to_dense(a), b, context));
  }
  IntegerMatrix result = wide_zero(m, n);
  const std::size_t grain = rows_per_task(n * (terms / (m + 1) + 1), b.bit_length());
  parallel_ranges(context, m, grain, [&](std::size_t first, std::size_t count) {
    visit_entries(b, [&](const auto* all) {
      for (std::size_t i = first; i < first + count; ++i) {
        poll(context);
        const std::span<Integer> sums = wide_row(result, i);
        for (const Term& term : a.rows[i]) {
          const auto* row = all + term.col * n;
          for (std::size_t j = 0; j < n; ++j) add_times(sums[j], term.value, row[j]);
        }
      }
    });
  });
  return result;
}

}  // namespace exalin::detail::forms
