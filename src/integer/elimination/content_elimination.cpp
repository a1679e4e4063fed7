#include "integer/elimination/content_elimination.hpp"

#include <exalin/rational.hpp>

#include <algorithm>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/step.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/product/costs.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"
#include "ring/archiving.hpp"

namespace exalin::detail {
namespace {

// Finding the contents of the rows, or of the columns, takes longer than a step. So it waits for
// more steps while it gains little.
struct Schedule {
  [[nodiscard]] bool is_due() { return ++waited >= interval; }
  void note_gain(double share) {
    waited = 0;
    if (share < 0.15) interval = std::min<std::size_t>(2 * interval, 16);
    if (share > 0.4) interval = std::max<std::size_t>(interval / 2, 1);
  }
  void transfer(Archive& archive) { archive(waited, interval); }

  std::size_t waited = 0;
  std::size_t interval = 1;
};

// The determinant is that of `rows_`, times the numerators, over the denominators.
class ContentElimination {
 public:
  explicit ContentElimination(const IntegerMatrix& a) : rows_(a.to_rows()) {}

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] double spent() const { return spent_; }
  [[nodiscard]] Integer factor() const {
    return product_of(numerators_) / product_of(denominators_);
  }
  void transfer(Archive& archive) {
    archive(rows_, numerators_, denominators_, spent_, by_rows_, by_columns_);
  }

  // Moves the pivot to the last row and column, and returns the time that its step will take.
  // Among the shortest entries, that with the shortest lines is most likely the corner at which a
  // structure starts.
  double choose_pivot() {
    const std::size_t n = size();
    std::vector<double> row_bits(n);
    std::vector<double> column_bits(n);
    std::vector<std::pair<std::size_t, std::size_t>> shortest;
    std::size_t least = std::numeric_limits<std::size_t>::max();
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        const std::size_t bits = length_of(rows_[i][j]);
        row_bits[i] += static_cast<double>(bits);
        column_bits[j] += static_cast<double>(bits);
        if (bits == 0 || bits > least) continue;
        if (std::exchange(least, bits) != bits) shortest.clear();
        shortest.emplace_back(i, j);
      }
    }
    if (shortest.empty()) return 0;
    const auto [row, col] = std::ranges::min(
        shortest, {}, [&](const auto& at) { return row_bits[at.first] + column_bits[at.second]; });
    std::swap(rows_[row], rows_.back());
    for (std::vector<Integer>& each : rows_) std::swap(each[col], each.back());
    if ((row == n - 1) != (col == n - 1)) numerators_.emplace_back(-1);

    const auto lines = static_cast<double>(n);
    const auto pivot = static_cast<double>(least);
    const double mean = std::accumulate(row_bits.begin(), row_bits.end(), 0.0) / lines / lines;
    bits_per_line_ = mean * lines;
    const double update = 2 * product_nanoseconds(pivot, mean) +
                          product_nanoseconds(row_bits[row] / lines, column_bits[col] / lines);
    const auto changed = static_cast<double>(
        std::ranges::count_if(rows_, [](const auto& each) { return !each.back().is_zero(); }));
    return lines * (3 * lines + changed * (mean + pivot > 62 ? update : update / 4));
  }

  void eliminate(double nanoseconds, const Context& context) {
    spent_ += nanoseconds;
    const std::vector<Integer> top = std::move(rows_.back());
    rows_.pop_back();
    numerators_.push_back(top.back());
    if (top.back().is_zero()) return rows_.clear();
    const bool takes_rows = by_rows_.is_due();
    double gained = 0;
    for (std::vector<Integer>& row : rows_) {
      poll(context);
      const Rational ratio(std::move(row.back()), top.back());
      row.pop_back();
      if (ratio.is_zero()) continue;
      for (std::size_t j = 0; j < row.size(); ++j) {
        if (!ratio.is_integer()) fmpz_mul(raw(row[j]), raw(row[j]), raw(ratio.denominator()));
        fmpz_submul(raw(row[j]), raw(ratio.numerator()), raw(top[j]));
      }
      Integer content = 1;
      if (takes_rows) content = take_content([&](std::size_t j) -> Integer& { return row[j]; });
      gained += static_cast<double>(length_of(content) - 1);
      note({std::move(content), ratio.denominator()});
    }
    if (takes_rows) by_rows_.note_gain(gained / bits_per_line_);
    if (!by_columns_.is_due()) return;
    gained = 0;
    for (std::size_t j = 0; j < size(); ++j) {
      poll(context);
      Integer content = take_content([&](std::size_t i) -> Integer& { return rows_[i][j]; });
      gained += static_cast<double>(length_of(content) - 1);
      note(std::move(content));
    }
    by_columns_.note_gain(gained / bits_per_line_);
  }

 private:
  void note(const Rational& factor) {
    if (factor.numerator() != 1) numerators_.push_back(factor.numerator());
    if (!factor.is_integer()) denominators_.push_back(factor.denominator());
  }

  // Neighbours often share more than the whole line does, but a weighted sum hardly ever.
  template <class Line>
  Integer take_content(const Line& entry) {
    const std::size_t n = size();
    Integer common = gcd(entry(0), entry(n - 1));
    if (common == 1) return 1;
    Integer rest;
    for (std::size_t k = 1; k + 1 < n; ++k) fmpz_addmul_ui(raw(rest), raw(entry(k)), 2 * k + 1);
    common = gcd(common, rest);
    if (common.is_zero()) return 1;
    for (std::size_t k = 0; k < n && common != 1; ++k) {
      fmpz_tdiv_qr(raw(quotient_), raw(rest), raw(entry(k)), raw(common));
      if (rest.is_zero()) {
        std::swap(entry(k), quotient_);
        continue;
      }
      const Integer excess = common / gcd(common, rest);
      for (std::size_t t = 0; t < k; ++t) entry(t) *= excess;
      common /= excess;
      entry(k) /= common;
    }
    return common;
  }

  std::vector<std::vector<Integer>> rows_;
  std::vector<Integer> numerators_;
  std::vector<Integer> denominators_;
  double spent_ = 0;
  Schedule by_rows_;
  Schedule by_columns_;
  double bits_per_line_ = 0;
  Integer quotient_;
};

}  // namespace

std::optional<Integer> determinant_by_contents(const IntegerMatrix& a, double budget_nanoseconds,
                                               const Context& context) {
  const auto n = static_cast<double>(a.rows());
  if (n * n * n / 3 * product_nanoseconds(1, 1) > budget_nanoseconds) return std::nullopt;
  Step step(context, budget_nanoseconds, "determinant by contents", a, budget_nanoseconds);
  std::optional<Integer> result;
  if (step.recall(result)) return result;
  ContentElimination elimination(a);
  step.resume(elimination);
  while (elimination.size() != 0) {
    const auto left = static_cast<double>(elimination.size());
    const double next = elimination.choose_pivot();
    if (elimination.spent() + next * left / 3 > budget_nanoseconds) break;
    elimination.eliminate(next, context);
    step.reach();
  }
  if (elimination.size() == 0) result = elimination.factor();
  step.finish(result);
  return result;
}

}  // namespace exalin::detail
