#include "sparse/integer/scaled_rounds.hpp"

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "core/limits.hpp"
#include "integer/elimination/primes.hpp"
#include "sparse/elimination/vector_lanes.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/integer/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

constexpr double any_products = std::numeric_limits<double>::infinity();

// Over GF(2) every entry may be a pivot.
Peeling peel_pattern(const Pattern& a, const Context& context) {
  Rows<Integer> ones(prime_field(2), a.cols);
  static_cast<Pattern&>(ones) = a;
  ones.values.assign(a.nonzeros(), 1);
  return peel(std::move(ones), context);
}

std::size_t core_width(const Peeling& a) {
  return std::min(a.free_cols.size(), a.other_rows.size());
}

// The lcm of the denominators of the terms of a row, but for the column `spared`.
Integer row_denominator(std::span<const Index> columns, Index spared,
                        const std::vector<Integer>& by_column) {
  Integer common = 1;
  for (const Index col : columns) {
    const Integer& next = by_column[col];
    if (col == spared || next == 1 || next == common) continue;
    common = common == 1 ? next : lcm(common, next);
  }
  return common;
}

class ScaledSubstitution {
 public:
  ScaledSubstitution(const Peeled<Integer>& a, ScaledRows x, double products,
                     const Context& context)
      : a_(a),
        context_(context),
        products_left_(products),
        solved_(std::move(x.numerators)),
        slot_of_(positions_in(a.free_cols, a.matrix.cols)),
        denominators_(a.matrix.cols, 1),
        sum_(a.matrix.ring, solved_.cols) {
    for (std::size_t j = 0; j < x.denominators.size(); ++j) {
      denominators_[a.free_cols[j]] = std::move(x.denominators[j]);
    }
  }

  std::optional<ScaledRows> run(Image image) {
    for (std::size_t t = 0; t < a_.pivots(); ++t) {
      const Index col = a_.pivot_cols[t];
      const Integer& pivot = *pivot_entry(a_, t);
      denominators_[col] = append(solved_, a_.pivot_rows[t], col, pivot > 0) * abs(pivot);
      slot_of_[col] = static_cast<Index>(solved_.rows() - 1);
      if (!may_go_on(t)) return std::nullopt;
    }
    ScaledRows result{{solved_.ring, solved_.cols}, {}};
    if (image == Image::extension) {
      for (const Index slot : slot_of_) {
        for (std::size_t k = solved_.starts[slot]; k < solved_.starts[slot + 1]; ++k) {
          result.numerators.push(solved_.columns[k], std::move(solved_.values[k]));
        }
        result.numerators.end_row();
      }
      result.denominators = std::move(denominators_);
    } else {
      for (const Index row : a_.other_rows) {
        result.denominators.push_back(append(result.numerators, row, no_index, false));
        if (!may_go_on(a_.pivots() + result.denominators.size())) return std::nullopt;
      }
    }
    if (std::ranges::all_of(result.denominators, [](auto& d) { return d == 1; })) {
      result.denominators.clear();
    }
    return result;
  }

 private:
  // Appends the sum of the terms of a row, and returns its denominator.
  Integer append(Rows<Integer>& target, Index index, Index spared, bool is_negated) {
    const RowView<Integer> row = a_.matrix.row(index);
    Integer common = row_denominator(row.columns, spared, denominators_);
    for (std::size_t k = 0; k < row.size(); ++k) {
      const Index col = row.columns[k];
      if (col == spared || solved_.length(slot_of_[col]) == 0) continue;
      Integer factor = is_negated ? -row.values[k] : row.values[k];
      if (denominators_[col] != common) factor *= common / denominators_[col];
      sum_.add_multiple(factor, solved_.row(slot_of_[col]));
      products_left_ -= static_cast<double>(solved_.length(slot_of_[col]));
    }
    const std::size_t first = target.nonzeros();
    sum_.move_to(target);
    target.end_row();
    std::size_t words = 2 * (target.nonzeros() - first) + extra_words(common);
    for (std::size_t k = first; k < target.nonzeros(); ++k) words += extra_words(target.values[k]);
    words_ += words;
    products_left_ -= static_cast<double>(words) / 2;
    return common;
  }

  bool may_go_on(std::size_t done) {
    if (done % 64 != 0 && words_ < checked_words_ + (1 << 14)) return products_left_ >= 0;
    checked_words_ = words_;
    constexpr std::string_view job = "sparse substitution";
    report_progress(context_, job, static_cast<double>(done) / (a_.matrix.rows() + 1));
    require_memory(context_, a_.matrix.bytes() + 8 * static_cast<double>(words_), job);
    return products_left_ >= 0;
  }

  const Peeled<Integer>& a_;
  const Context& context_;
  double products_left_;
  Rows<Integer> solved_;
  Indices slot_of_;                    // By column: its row of `solved_`.
  std::vector<Integer> denominators_;  // By column.
  Accumulator<Integer> sum_;
  std::size_t words_ = 0;
  std::size_t checked_words_ = 0;
};

ScaledRows all_free_columns(const Peeled<Integer>& a) {
  const std::size_t cols = a.free_cols.size();
  return {unit_rows<Integer>(a.matrix.ring, cols, first_indices(cols)), {}};
}

// Pivots that add no entries, and of which no two share an entry of a pivot's row and column. They
// strip trees and paths, whose complements by `peel` can be full.
Peeling local_pivots(const Rows<Integer>& a, const std::vector<bool>& is_allowed, Pivots kind) {
  std::vector<std::size_t> heights(a.cols);
  for (const Index col : a.columns) ++heights[col];
  std::vector<std::tuple<std::size_t, Index, Index>> candidates;
  for (Index i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      const Index col = a.columns[k];
      const std::size_t fill = (a.length(i) - 1) * (heights[col] - 1);
      if (fill < a.length(i) + heights[col] - 1 && (is_allowed.empty() || is_allowed[col]) &&
          (kind == Pivots::any || is_sign(a.values[k]))) {
        candidates.emplace_back(fill, i, col);
      }
    }
  }
  std::ranges::sort(candidates);
  Peeling found;
  std::vector<bool> is_touched(a.cols);
  std::vector<bool> is_pivot(a.cols);
  std::vector<bool> is_refused(a.rows());
  for (const auto& [fill, row, col] : candidates) {
    if (is_touched[col] || is_refused[row]) continue;
    is_refused[row] = true;
    if (std::ranges::any_of(a.columns_of(row), [&](Index j) { return is_pivot[j]; })) continue;
    for (const Index j : a.columns_of(row)) is_touched[j] = true;
    is_pivot[col] = true;
    found.pivot_rows.push_back(row);
    found.pivot_cols.push_back(col);
  }
  found.other_rows = unlisted(found.pivot_rows, a.rows());
  found.free_cols = unlisted(found.pivot_cols, a.cols);
  return found;
}

}  // namespace

std::optional<Peeling> many_local_pivots(const Peeled<Integer>& a,
                                         const std::vector<bool>& is_allowed, Pivots kind) {
  if (core_width(a) <= tuning::small_core_columns || has_only_signs(a.matrix)) return std::nullopt;
  if (core_width(a) < tuning::wide_core_share * a.pivots()) return std::nullopt;
  Peeling found = local_pivots(a.matrix, is_allowed, kind);
  if (found.pivots() < tuning::local_pivot_share * std::min(a.matrix.rows(), a.matrix.cols))
    return std::nullopt;
  return found;
}

bool take_local_pivots(Peeled<Integer>& a, const std::vector<bool>& is_allowed, Pivots kind) {
  std::optional<Peeling> found = many_local_pivots(a, is_allowed, kind);
  if (found) static_cast<Peeling&>(a) = std::move(*found);
  return found.has_value();
}

std::optional<Peeling> far_better_pivots(const Peeled<Integer>& a, const Context& context) {
  if (core_width(a) <= tuning::small_core_columns || has_only_signs(a.matrix)) return std::nullopt;
  Peeling other = peel_pattern(a.matrix, context);
  if (core_width(other) > tuning::any_pivot_core_share * core_width(a)) return std::nullopt;
  return other;
}

Peeled<Integer> peel_integers(Rows<Integer> a, const std::vector<bool>& is_allowed, Pivots kind,
                              const Context& context) {
  if (std::ranges::find(is_allowed, false) == is_allowed.end()) {
    Peeled<Integer> found = peel(std::move(a), context);
    std::optional<Peeling> other;
    if (kind == Pivots::any) other = far_better_pivots(found, context);
    if (other) return {std::move(*other), std::move(found.matrix)};
    return found;
  }
  Indices allowed = first_indices(a.cols);
  std::erase_if(allowed, [&](Index col) { return !is_allowed[col]; });
  Peeling found = peel_integers(selected(a, first_indices(a.rows()), allowed), {}, kind, context);
  found.pivot_cols = composed(allowed, found.pivot_cols);
  found.free_cols = composed(allowed, found.free_cols);
  for (const Index col : unlisted(allowed, a.cols)) found.free_cols.push_back(col);
  return {std::move(found), std::move(a)};
}

bool has_unit_pivots(const Peeled<Integer>& a) {
  for (std::size_t t = 0; t < a.pivots(); ++t) {
    if (!is_sign(*pivot_entry(a, t))) return false;
  }
  return true;
}

bool has_many_pivots(const Peeled<Integer>& a, std::size_t rank_bound) {
  return a.pivots() != 0 && a.pivots() >= tuning::least_pivot_share * rank_bound;
}

double core_cost(std::size_t rows, std::size_t cols, double bits) {
  return static_cast<double>(rows) * static_cast<double>(cols) *
         (1 + bits / tuning::core_digit_bits);
}

double core_cost(const Rows<Integer>& a) { return core_cost(a.rows(), a.cols, mean_bits(a)); }

double complement_cost(const Peeled<Integer>& a, const Context& context) {
  std::vector<Integer> denominators(a.matrix.cols, 1);
  for (std::size_t t = 0; t < a.pivots(); ++t) {
    if (t % 64 == 0) poll(context);
    const Index col = a.pivot_cols[t];
    denominators[col] = abs(*pivot_entry(a, t)) *
                        row_denominator(a.matrix.columns_of(a.pivot_rows[t]), col, denominators);
  }
  double bits = 0;
  for (const Index row : a.other_rows) {
    poll(context);
    bits += bits_of(row_denominator(a.matrix.columns_of(row), no_index, denominators));
  }
  bits /= static_cast<double>(std::max<std::size_t>(a.other_rows.size(), 1));
  return core_cost(a.other_rows.size(), a.free_cols.size(), bits + mean_bits(a.matrix));
}

ScaledRows scaled_images(const Peeled<Integer>& a, ScaledRows x, Image image,
                         const Context& context) {
  const auto is_short = [](const Integer& value) { return is_word(value); };
  if (x.denominators.empty() && std::ranges::all_of(x.numerators.values, is_short) &&
      has_unit_pivots(a)) {
    const Rows<Integer> vectors = moved_to_transpose(std::move(x.numerators));
    return {moved_to_transpose(images_of(a, vectors, image, context)), {}};
  }
  return *ScaledSubstitution(a, std::move(x), any_products, context).run(image);
}

std::optional<ScaledRows> cheap_complement(const Peeled<Integer>& a, const Context& context) {
  if (a.other_rows.empty() || a.free_cols.empty() || has_unit_pivots(a)) {
    std::optional<Rows<Integer>> complement = sparse_complement(a, context);
    if (!complement) return std::nullopt;
    return ScaledRows{std::move(*complement), {}};
  }
  if (!has_many_pivots(a, std::min(a.matrix.rows(), a.matrix.cols))) return std::nullopt;
  const double products = tuning::cheap_complement_products * a.matrix.nonzeros();
  return ScaledSubstitution(a, all_free_columns(a), products, context).run(Image::residual);
}

ScaledRows local_complement(const Peeled<Integer>& a, const Context& context) {
  return *ScaledSubstitution(a, all_free_columns(a), any_products, context).run(Image::residual);
}

ScaledRows scaled_complement(const Peeled<Integer>& a, const Context& context) {
  if (a.other_rows.size() < a.free_cols.size() && has_unit_pivots(a)) {
    const Indices rows = first_indices(a.other_rows.size());
    return {complement_columns(transposed(a, context), rows, context), {}};
  }
  return scaled_images(a, all_free_columns(a), Image::residual, context);
}

Rows<Integer> moved_to_transpose(Rows<Integer> a) {
  Rows<Integer> result(a.ring, a.rows());
  static_cast<Pattern&>(result) = transposed_pattern(a);
  result.values.resize(a.nonzeros());
  std::vector<std::size_t> next = result.starts;
  for (std::size_t k = 0; k < a.nonzeros(); ++k) {
    result.values[next[a.columns[k]]++] = std::move(a.values[k]);
  }
  return result;
}

}  // namespace exalin::detail::sparse
