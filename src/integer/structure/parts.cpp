#include "integer/structure/parts.hpp"

#include <algorithm>

#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

// A square with more than one block has r x c zeros, where r + c is its size.
bool has_too_few_zeros_to_split(const IntegerMatrix& a) {
  const std::size_t size = a.rows();
  Indices in_column(size);
  Index most_in_row = 0;
  visit_entries(a, [&](const auto* row) {
    for (std::size_t i = 0; i < size; ++i, row += size) {
      Index in_row = 0;
      for (std::size_t j = 0; j < size; ++j) {
        const Index is_zero = word_of(row[j]) == 0 ? 1 : 0;
        in_row += is_zero;
        in_column[j] += is_zero;
      }
      most_in_row = std::max(most_in_row, in_row);
    }
  });
  return size != 0 && std::size_t{most_in_row} + std::ranges::max(in_column) < size;
}

std::vector<Lines> single_part(const IntegerMatrix& a) {
  return {{all_positions(a.rows()), all_positions(a.cols())}};
}

}  // namespace

Pattern pattern_of(const IntegerMatrix& a) {
  Pattern pattern;
  pattern.cols = a.cols();
  pattern.columns.reserve(a.count_nonzeros());
  visit_entries(a, [&](const auto* entry) {
    for (std::size_t i = 0; i < a.rows(); ++i, pattern.end_row()) {
      for (Index j = 0; j < a.cols(); ++j, ++entry) {
        if (word_of(*entry) != 0) pattern.columns.push_back(j);
      }
    }
  });
  return pattern;
}

std::vector<Lines> independent_parts(const IntegerMatrix& a) {
  const std::size_t cols = a.cols();
  ColumnClasses classes(cols);
  Indices some_column(a.rows(), no_index);
  visit_entries(a, [&](const auto* row) {
    for (std::size_t i = 0; i < a.rows(); ++i, row += cols) {
      Index first = 0;
      while (first < cols && word_of(row[first]) == 0) ++first;
      if (first == cols) continue;
      some_column[i] = first;
      for (std::size_t j = first + 1; j < cols && classes.count() > 1; ++j) {
        if (word_of(row[j]) != 0) classes.join(first, j);
      }
    }
  });
  return classes.parts(some_column);
}

std::vector<Lines> strong_components(const IntegerMatrix& a, const Context& context) {
  if (has_too_few_zeros_to_split(a)) return single_part(a);
  return strong_components(pattern_of(a), context);
}

std::optional<std::vector<Lines>> triangular_parts(const IntegerMatrix& a, const Context& context) {
  if (has_too_few_zeros_to_split(a)) return single_part(a);
  return triangular_parts(pattern_of(a), context);
}

bool is_whole(std::span<const Lines> parts, const IntegerMatrix& a) {
  return parts.size() == 1 && parts[0].rows.size() == a.rows() && parts[0].cols.size() == a.cols();
}

}  // namespace exalin::detail
