#include "normal_form/hermite/echelon_division.hpp"

#include <utility>

#include "core/limits.hpp"
#include "core/step.hpp"
#include "integer/product/tuning.hpp"
#include "normal_form/hermite/tuning.hpp"

namespace exalin::detail::forms {
namespace {

// Divides some dense rows in place. A quotient depends on all earlier ones, as in a triangular
// solve, so the pivots are halved recursively. That leaves most work in products.
class BlockDivider {
 public:
  BlockDivider(IntegerMatrix& wide_rows, std::span<const TermRow> basis, Remainder remainder,
               const Context& context)
      : rows_(wide_rows),
        basis_(basis),
        remainder_(remainder),
        context_(context),
        factors_(basis.size()) {
    if (!basis.empty()) divide(0, basis.size());
  }

  /// For each pivot, the rows with a nonzero quotient, and its negative.
  [[nodiscard]] std::vector<TermRow>& factors() { return factors_; }
  /// The multiply-adds that the division would take entry by entry.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  [[nodiscard]] std::size_t start_of(std::size_t pivot) const {
    return pivot < basis_.size() ? basis_[pivot].front().col : rows_.cols();
  }

  [[nodiscard]] std::span<const Term> terms_between(std::size_t pivot, std::size_t first_col,
                                                    std::size_t end_col) const {
    return {std::ranges::lower_bound(basis_[pivot], first_col, {}, &Term::col),
            std::ranges::lower_bound(basis_[pivot], end_col, {}, &Term::col)};
  }

  // Finishes the columns from that of pivot `first` to before that of pivot `end`.
  void divide(std::size_t first, std::size_t end) {
    if (end - first <= tuning::division_leaf_pivots) {
      for (std::size_t pivot = first; pivot < end; ++pivot) {
        find_factors(pivot);
        add_by_entries(pivot, start_of(pivot), start_of(end));
      }
      return;
    }
    const std::size_t middle = first + (end - first) / 2;
    divide(first, middle);
    add_multiples(first, middle, start_of(middle), start_of(end));
    divide(middle, end);
  }

  void find_factors(std::size_t pivot) {
    const auto& [col, divisor] = basis_[pivot].front();
    for (std::size_t i = 0; i < rows_.rows(); ++i) {
      const Integer& value = wide_row(rows_, i)[col];
      if (value.is_zero()) continue;
      Integer factor = negated_quotient(value, divisor, remainder_);
      if (!factor.is_zero()) factors_[pivot].push_back({i, std::move(factor)});
    }
    work_ += factors_[pivot].size() * basis_[pivot].size();
  }

  void add_by_entries(std::size_t pivot, std::size_t first_col, std::size_t end_col) {
    if (factors_[pivot].empty()) return;
    const std::span<const Term> terms = terms_between(pivot, first_col, end_col);
    if (terms.empty()) return;
    poll(context_);
    for (const auto& [row, factor] : factors_[pivot]) {
      const std::span<Integer> sums = wide_row(rows_, row);
      for (const Term& term : terms) add_times(sums[term.col], factor, term.value);
    }
  }

  void add_multiples(std::size_t first, std::size_t end, std::size_t first_col,
                     std::size_t end_col) {
    std::vector<std::size_t> used;
    std::size_t work = 0;
    std::size_t moves = 0;
    std::size_t width = 0;
    for (std::size_t pivot = first; pivot < end; ++pivot) {
      const std::size_t count = factors_[pivot].size();
      const std::size_t terms = count == 0 ? 0 : terms_between(pivot, first_col, end_col).size();
      if (terms == 0) continue;
      used.push_back(pivot);
      work += count * terms;
      moves += count + terms;
      width = std::max(width, terms);
    }
    if (work > tuning::entry_move_cost * (moves + rows_.rows() * width)) {
      return add_by_product(used, first_col, end_col);
    }
    for (const std::size_t pivot : used) add_by_entries(pivot, first_col, end_col);
  }

  void add_by_product(std::span<const std::size_t> pivots, std::size_t first_col,
                      std::size_t end_col) {
    std::vector<std::size_t> places(end_col - first_col);
    for (const std::size_t pivot : pivots) {
      for (const Term& term : terms_between(pivot, first_col, end_col)) {
        places[term.col - first_col] = 1;
      }
    }
    std::vector<std::size_t> cols;
    for (std::size_t col = first_col; col < end_col; ++col) {
      if (std::exchange(places[col - first_col], cols.size()) != 0) cols.push_back(col);
    }
    IntegerMatrix left = wide_zero(rows_.rows(), pivots.size());
    IntegerMatrix right = wide_zero(pivots.size(), cols.size());
    for (std::size_t k = 0; k < pivots.size(); ++k) {
      for (const auto& [row, factor] : factors_[pivots[k]]) wide_row(left, row)[k] = factor;
      for (const Term& term : terms_between(pivots[k], first_col, end_col)) {
        wide_row(right, k)[places[term.col - first_col]] = term.value;
      }
    }
    const IntegerMatrix change =
        multiply(narrowed(std::move(left)), narrowed(std::move(right)), context_);
    visit_entries(change, [&](const auto* entry) {
      for (std::size_t i = 0; i < rows_.rows(); ++i) {
        for (const std::size_t col : cols) wide_row(rows_, i)[col] += *entry++;
      }
    });
  }

  IntegerMatrix& rows_;
  std::span<const TermRow> basis_;
  Remainder remainder_;
  const Context& context_;
  std::vector<TermRow> factors_;
  std::size_t work_ = 0;
};

// Works upwards, so that the rows that it subtracts are reduced already, and short. It takes one
// row at a time while that is cheap, and blocks of rows otherwise.
class BasisReducer {
 public:
  BasisReducer(EchelonBasis& basis, Remainder remainder, const Context& context)
      : rows_(basis.rows),
        cols_(basis.cols),
        remainder_(remainder),
        context_(context),
        quiet_(without_progress(context)),
        row_of_pivot_(cols_, rows_.size()),
        sum_(cols_) {
    for (std::size_t i = 0; i < rows_.size(); ++i) row_of_pivot_[rows_[i].front().col] = i;
  }

  void run() {
    bool is_costly = false;
    std::size_t end = rows_.size();
    const auto products =
        static_cast<double>(count_terms_between(0, end)) * static_cast<double>(end);
    Step step(context_, tuning::integer_product_nanoseconds * products, "reduction above pivots",
              rows_, remainder_);
    if (step.recall(rows_)) return;
    step.resume(rows_, end, is_costly);
    for (; end > 0; step.reach()) {
      report_progress(context_, "reduction",
                      1 - static_cast<double>(end) / static_cast<double>(rows_.size()));
      const std::size_t first = is_costly ? block_start(end) : end - 1;
      std::size_t terms = count_terms_between(first, end);
      const std::size_t work =
          first + 1 == end ? reduce_row(first, rows_.size()) : reduce_block(first, end);
      terms = std::max(terms, count_terms_between(first, end));
      is_costly = work > tuning::reduction_work_per_term * terms;
      end = first;
    }
    step.finish(rows_);
  }

 private:
  [[nodiscard]] std::size_t count_terms_between(std::size_t first, std::size_t end) const {
    std::size_t count = 0;
    for (std::size_t i = first; i < end; ++i) count += rows_[i].size();
    return count;
  }

  // Within a block, the lengths of the quotients add up in the columns that are not reduced yet.
  [[nodiscard]] std::size_t block_start(std::size_t end) const {
    const auto has_short_quotient = [&](const Term& term) {
      const std::size_t row = row_of_pivot_[term.col];
      return row >= end || bit_length_of(term.value) <= bit_length_of(rows_[row].front().value) +
                                                            tuning::reduction_quotient_bits;
    };
    std::size_t first = end - 1;
    while (first > 0 && end - first < tuning::reduction_rows &&
           std::ranges::all_of(rows_[first - 1], has_short_quotient)) {
      --first;
    }
    return first;
  }

  // By the later rows before `end`.
  std::size_t reduce_row(std::size_t index, std::size_t end) {
    const std::size_t start = rows_[index].front().col + 1;
    const std::size_t last = rows_[end - 1].front().col;
    std::size_t work = 0;
    sum_.assign(std::move(rows_[index]));
    for (std::size_t col = sum_.next(start); col <= last; col = sum_.next(col + 1)) {
      if (row_of_pivot_[col] >= end || sum_[col].is_zero()) continue;
      const TermRow& other = rows_[row_of_pivot_[col]];
      const Integer factor = negated_quotient(sum_[col], other.front().value, remainder_);
      if (factor.is_zero()) continue;
      sum_.add(factor, other);
      work += other.size();
    }
    rows_[index] = sum_.take();
    return work;
  }

  std::size_t reduce_block(std::size_t first, std::size_t end) {
    for (std::size_t i = end - 1; i-- > first;) reduce_row(i, end);
    IntegerMatrix block = wide_zero(end - first, cols_);
    for (std::size_t i = first; i < end; ++i) {
      for (Term& term : rows_[i]) wide_row(block, i - first)[term.col] = std::move(term.value);
    }
    const std::size_t work =
        BlockDivider(block, std::span(rows_).subspan(end), remainder_, quiet_).work();
    std::ranges::move(to_terms(block).rows, std::span(rows_).subspan(first).begin());
    return work;
  }

  std::vector<TermRow>& rows_;
  std::size_t cols_;
  Remainder remainder_;
  const Context& context_;
  Context quiet_;
  std::vector<std::size_t> row_of_pivot_;  // The number of rows, for a column without a pivot.
  RowSum sum_;
};

}  // namespace

Integer negated_quotient(const Integer& value, const Integer& divisor, Remainder remainder) {
  const bool is_centred = remainder == Remainder::centred;
  if (!is_long(value) && !is_long(divisor)) {
    const std::int64_t size = word_of(divisor);
    const std::int64_t shifted = word_of(value) + (is_centred ? (size - 1) / 2 : 0);
    if (shifted >= 0 && shifted < size) return 0;
    return size == 1 ? -shifted : (shifted % size < 0 ? 1 : 0) - shifted / size;
  }
  Integer quotient;
  if (is_centred) {
    fmpz_fdiv_q(raw(quotient), raw(((divisor - 1) >> 1) + value), raw(divisor));
  } else {
    fmpz_fdiv_q(raw(quotient), raw(value), raw(divisor));
  }
  flip_sign(quotient);
  return quotient;
}

Division divide_rows(const IntegerMatrix& a, const EchelonBasis& basis, Remainder remainder,
                     const Context& context) {
  const std::size_t m = a.rows();
  require_memory(context,
                 stored_bytes(a) + integer_matrix_bytes(m, a.cols() + basis.rows.size(), 62),
                 "the division by a basis");
  const Context quiet = without_progress(context);
  Division result{wide_zero(m, basis.rows.size()), wide_zero(m, a.cols())};
  for (std::size_t first = 0; first < m; first += tuning::division_rows) {
    report_progress(context, "division", static_cast<double>(first) / static_cast<double>(m));
    IntegerMatrix rows =
        widened(rows_between(a, first, std::min(m, first + tuning::division_rows)));
    BlockDivider divider(rows, basis.rows, remainder, quiet);
    for (std::size_t pivot = 0; pivot < basis.rows.size(); ++pivot) {
      for (auto& [row, factor] : divider.factors()[pivot]) {
        flip_sign(factor);
        wide_row(result.quotients, first + row)[pivot] = std::move(factor);
      }
    }
    std::ranges::move(std::span(entries<Integer>(rows), rows.rows() * rows.cols()),
                      wide_row(result.remainders, first).data());
  }
  return {narrowed(std::move(result.quotients)), narrowed(std::move(result.remainders))};
}

IntegerMatrix lattice_coordinates(const IntegerMatrix& a, const EchelonBasis& basis,
                                  const Context& context) {
  const std::vector<std::size_t> pivots = pivot_columns(basis);
  const EchelonBasis square = terms_in_columns(basis, pivots);
  if (count_terms(square) == pivots.size() && pivot_product(square) == 1) {
    return select_columns(a, pivots);
  }
  return divide_rows(select_columns(a, pivots), square, Remainder::nonnegative, context).quotients;
}

void reduce_above_pivots(EchelonBasis& basis, Remainder remainder, const Context& context) {
  BasisReducer(basis, remainder, context).run();
}

}  // namespace exalin::detail::forms
