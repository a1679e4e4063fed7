#pragma once
#include <exalin/integer_matrix.hpp>

#include <vector>

namespace exalin::detail {

/// How the `bit_length` of the entries is spread over a matrix, for estimates.
struct LineLengths {
  explicit LineLengths(const IntegerMatrix& a);

  std::vector<double> row_sums;
  std::vector<double> column_sums;
  /// The longest entry of each row, or of each column if their sum is less; ascending. The first k
  /// add up to about the length of the shortest k x k minors.
  std::vector<double> longest;
  double total = 0;
  double mean = 0;
};

}  // namespace exalin::detail
