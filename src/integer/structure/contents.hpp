#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <span>
#include <vector>

// Common factors and repetitions of rows and columns. A content is the gcd of some entries; here
// that of zeros is 1. It mostly takes one or two gcds, which for long entries are some twenty
// products each.

namespace exalin::detail {

[[nodiscard]] Integer content_of(const IntegerMatrix& a, const Context& context);
[[nodiscard]] std::vector<Integer> row_contents(const IntegerMatrix& a, const Context& context);
[[nodiscard]] std::vector<Integer> column_contents(const IntegerMatrix& a, const Context& context);

/// Entry (i, j) over row_factors[i] * column_factors[j], which divides it. An empty list stands
/// for ones.
[[nodiscard]] IntegerMatrix divided_by(const IntegerMatrix& a, std::span<const Integer> row_factors,
                                       std::span<const Integer> column_factors,
                                       const Context& context);

[[nodiscard]] bool are_all_one(std::span<const Integer> factors);

/// The first of each set of nonzero rows that are equal up to sign.
[[nodiscard]] std::vector<std::size_t> distinct_rows(const IntegerMatrix& a);

struct DistinctLines {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> cols;
  bool has_lone_entry;  ///< Whether some row or column has just one entry.
};
/// Those rows, and the same of the columns. Lines are read only until they differ.
[[nodiscard]] DistinctLines distinct_lines(const IntegerMatrix& a);

}  // namespace exalin::detail
