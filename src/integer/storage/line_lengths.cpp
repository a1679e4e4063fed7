#include "integer/storage/line_lengths.hpp"

#include <algorithm>
#include <numeric>

#include "integer/storage/entries.hpp"

namespace exalin::detail {

LineLengths::LineLengths(const IntegerMatrix& a)
    : row_sums(a.rows()), column_sums(a.cols()), longest(a.rows()) {
  std::vector<double> by_columns(a.cols());
  visit_entries(a, [&](const auto* entry) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      for (std::size_t j = 0; j < a.cols(); ++j) {
        const auto bits = static_cast<double>(length_of(*entry++));
        row_sums[i] += bits;
        column_sums[j] += bits;
        longest[i] = std::max(longest[i], bits);
        by_columns[j] = std::max(by_columns[j], bits);
      }
    }
  });
  const auto sum = [](const auto& list) { return std::accumulate(list.begin(), list.end(), 0.0); };
  const auto rank = static_cast<std::ptrdiff_t>(std::min(a.rows(), a.cols()));
  for (std::vector<double>* list : {&longest, &by_columns}) {
    std::ranges::sort(*list);
    list->erase(list->begin(), list->end() - rank);
  }
  if (sum(by_columns) < sum(longest)) longest = std::move(by_columns);
  total = sum(row_sums);
  mean = total / std::max(1.0, static_cast<double>(a.rows() * a.cols()));
}

}  // namespace exalin::detail
