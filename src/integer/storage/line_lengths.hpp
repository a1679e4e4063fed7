#pragma once
#include <exalin/integer_matrix.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <vector>

#include "integer/storage/entries.hpp"

namespace exalin::detail {

/// As `bit_length`, without a call.
[[nodiscard]] inline std::size_t length_of(const Integer& entry) {
  if (!is_long(entry)) return bit_length_of(entry);
  const __mpz_struct* value = COEFF_TO_PTR(*raw(entry));
  const auto top = static_cast<std::size_t>(std::abs(value->_mp_size)) - 1;
  return 64 * top + std::bit_width(value->_mp_d[top]);
}
[[nodiscard]] std::size_t length_of(std::integral auto entry) { return bit_length_of(entry); }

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
