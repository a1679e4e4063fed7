#pragma once
#include <vector>

#include "sparse/storage/rows.hpp"

// The common factors and the sizes of the lines of a matrix over Z.

namespace exalin::detail::sparse {

/// Each divides by the gcds of some entries, and returns them. That of no entries is 1.
Integer divide_by_content(Rows<Integer>& a);
std::vector<Integer> divide_by_row_contents(Rows<Integer>& a);
std::vector<Integer> divide_by_column_contents(Rows<Integer>& a);

[[nodiscard]] bool has_only_signs(const Rows<Integer>& a);
[[nodiscard]] double mean_bits(const Rows<Integer>& a);
/// Hadamard's bound on the binary logarithm of every minor.
[[nodiscard]] double hadamard_bits(const Rows<Integer>& a);
/// Whether another such bound is so much lower that the dense code should be told.
[[nodiscard]] bool beats_hadamard(const Rows<Integer>& a, double bits);
/// The binary logarithm of a positive number, within 2^-20.
[[nodiscard]] double bits_of(const Integer& value);

/// The independent blocks of an A without zero lines, with all small ones in a single part. None if
/// there are not two large ones.
[[nodiscard]] std::vector<Part<Integer>> large_blocks(const Rows<Integer>& a);

/// One of each set of rows that are equal up to sign, and no zero row.
[[nodiscard]] Rows<Integer> without_repeated_rows(Rows<Integer> a);

}  // namespace exalin::detail::sparse
