#include "sparse/integer/contents.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "sparse/integer/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

void include_in_gcd(Integer& common, const Integer& value) {
  if (common != 1) fmpz_gcd(raw(common), raw(common), raw(value));
}

Integer divide_by_gcd(std::span<Integer> values) {
  if (values.empty() || std::ranges::any_of(values, [](auto& x) { return is_sign(x); })) return 1;
  Integer common;
  for (const Integer& value : values) include_in_gcd(common, value);
  if (common == 1) return common;
  for (Integer& value : values) fmpz_divexact(raw(value), raw(value), raw(common));
  return common;
}

// A sum of fewer than 2^32 squares of integers, as a double times 4^exponent.
class SquareSum {
 public:
  void add(double mantissa, slong exponent) {
    if (exponent > exponent_) sum_ = lowered(sum_, exponent - std::exchange(exponent_, exponent));
    sum_ += lowered(mantissa * mantissa, exponent_ - exponent);
  }
  /// Raised by far more than the rounding errors.
  [[nodiscard]] double root_bits() const {
    return sum_ == 0 ? 0 : std::log2(sum_) / 2 + static_cast<double>(exponent_) + 0x1p-16;
  }

 private:
  static double lowered(double value, slong steps) {
    return steps == 0 ? value
                      : std::ldexp(value, -2 * static_cast<int>(std::min<slong>(steps, 400)));
  }

  double sum_ = 0;
  slong exponent_ = 0;
};

}  // namespace

Integer divide_by_content(Rows<Integer>& a) { return divide_by_gcd(a.values); }

std::vector<Integer> divide_by_row_contents(Rows<Integer>& a) {
  std::vector<Integer> contents(a.rows());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    contents[i] = divide_by_gcd(std::span(a.values).subspan(a.starts[i], a.length(i)));
  }
  return contents;
}

std::vector<Integer> divide_by_column_contents(Rows<Integer>& a) {
  std::vector<Integer> contents(a.cols);
  for (std::size_t k = 0; k < a.nonzeros(); ++k) {
    include_in_gcd(contents[a.columns[k]], a.values[k]);
  }
  std::ranges::replace(contents, Integer(0), Integer(1));
  for (std::size_t k = 0; k < a.nonzeros(); ++k) {
    const Integer& content = contents[a.columns[k]];
    if (content != 1) fmpz_divexact(raw(a.values[k]), raw(a.values[k]), raw(content));
  }
  return contents;
}

bool has_only_signs(const Rows<Integer>& a) {
  return std::ranges::all_of(a.values, [](const Integer& value) { return is_sign(value); });
}

double mean_bits(const Rows<Integer>& a) {
  double bits = 0;
  for (const Integer& value : a.values) bits += static_cast<double>(value.bit_length());
  return bits / static_cast<double>(std::max<std::size_t>(a.nonzeros(), 1));
}

double bits_of(const Integer& value) {
  slong exponent = 0;
  const double mantissa = fmpz_get_d_2exp(&exponent, raw(value));
  return std::log2(mantissa) + static_cast<double>(exponent);
}

double hadamard_bits(const Rows<Integer>& a) {
  std::vector<SquareSum> by_row(a.rows());
  std::vector<SquareSum> by_column(a.cols);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      slong exponent = 0;
      const double mantissa = is_word(a.values[k]) ? static_cast<double>(*raw(a.values[k]))
                                                   : fmpz_get_d_2exp(&exponent, raw(a.values[k]));
      by_row[i].add(mantissa, exponent);
      by_column[a.columns[k]].add(mantissa, exponent);
    }
  }
  const auto bound = [](const std::vector<SquareSum>& sums) {
    double bits = 0;
    for (const SquareSum& sum : sums) bits += sum.root_bits();
    return bits;
  };
  return std::min(bound(by_row), bound(by_column));
}

bool beats_hadamard(const Rows<Integer>& a, double bits) {
  return std::min(a.rows(), a.cols) > tuning::small_core_columns &&
         bits < tuning::useful_bound_share * hadamard_bits(a);
}

std::vector<Part<Integer>> large_blocks(const Rows<Integer>& a) {
  ColumnClasses classes = column_classes(a);
  if (classes.count() <= 1) return {};
  std::vector<std::size_t> entries(a.cols);
  for (std::size_t i = 0; i < a.rows(); ++i)
    entries[classes.first_of(a.columns_of(i)[0])] += a.length(i);
  std::vector<Part<Integer>> parts(1, {{a.ring, 0}, {}, {}});
  Indices part_of(a.cols);
  for (Index col = 0; col < a.cols; ++col) {
    if (entries[col] > tuning::large_block_share * a.nonzeros()) {
      part_of[col] = static_cast<Index>(parts.size());
      parts.push_back({{a.ring, 0}, {}, {}});
    }
    part_of[col] = part_of[classes.first_of(col)];
    parts[part_of[col]].col_of.push_back(col);
  }
  if (parts.size() < 3) return {};
  for (Index i = 0; i < a.rows(); ++i) parts[part_of[a.columns_of(i)[0]]].row_of.push_back(i);
  std::erase_if(parts, [](const Part<Integer>& part) { return part.row_of.empty(); });
  for (Part<Integer>& part : parts) part.matrix = selected(a, part.row_of, part.col_of);
  return parts;
}

Rows<Integer> without_repeated_rows(Rows<Integer> a) {
  sort_rows(a);
  std::vector<std::pair<std::uint64_t, Index>> keys;
  for (Index i = 0; i < a.rows(); ++i) {
    if (a.length(i) == 0) continue;
    const bool is_negated = a.values[a.starts[i]] < 0;
    std::uint64_t key = 0;
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      Integer& value = a.values[k];
      if (is_negated) value = -value;
      key = key * 0x9e3779b97f4a7c15 + (is_word(value) ? *raw(value) << 32 : 0) + a.columns[k];
    }
    keys.emplace_back(key, i);
  }
  std::sort(keys.begin(), keys.end());
  Indices kept;
  for (const auto& [key, i] : keys) {
    const RowView<Integer> row = a.row(i);
    if (kept.empty() || !std::ranges::equal(row.columns, a.columns_of(kept.back())) ||
        !std::equal(row.values, row.values + row.size(), a.row(kept.back()).values)) {
      kept.push_back(i);
    }
  }
  if (kept.size() == a.rows()) return a;
  std::sort(kept.begin(), kept.end());
  return selected(a, kept, first_indices(a.cols));
}

}  // namespace exalin::detail::sparse
