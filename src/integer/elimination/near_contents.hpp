#pragma once
#include <exalin/integer_matrix.hpp>

#include <optional>
#include <vector>

// Factors that most entries of a line have. Contents miss those if the columns had denominators, or
// a few of them were not scaled. An empty list says that there is nothing to gain.

namespace exalin::detail {

/// Long factors, from a few entries of each row.
[[nodiscard]] std::vector<Integer> near_contents(const IntegerMatrix& a, const Context& context);
/// Factors of any length, from a few runs of entries in each row, or in each column.
[[nodiscard]] std::vector<Integer> majority_contents(const IntegerMatrix& a, bool by_rows,
                                                     const Context& context);

/// Entry (i, j) of A is that of `matrix`, times row_factors[i], over column_divisors[j].
struct ClearedColumns {
  std::vector<Integer> row_factors;
  IntegerMatrix matrix;
  std::vector<Integer> column_divisors;
};

/// Divides each row by its factor, and clears the columns of the fractions that arise. Nothing if
/// those grow about as much as the rows have shrunk.
[[nodiscard]] std::optional<ClearedColumns> clear_by_columns(const IntegerMatrix& a,
                                                             std::vector<Integer> row_factors,
                                                             const Context& context);

}  // namespace exalin::detail
