#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <optional>
#include <vector>

// Small matrices with short entries, in machine words on the stack, since setting up any other
// method costs more than the whole job. Each function gives nothing for a matrix that is too large.

namespace exalin::detail {

[[nodiscard]] std::optional<IntegerMatrix> product_in_words(const IntegerMatrix& a,
                                                            const IntegerMatrix& b);
[[nodiscard]] std::optional<std::size_t> rank_in_words(const IntegerMatrix& a);
/// Of a square matrix.
[[nodiscard]] std::optional<Integer> determinant_in_words(const IntegerMatrix& a);

/// The coefficients of that of a square matrix, constant first.
[[nodiscard]] std::optional<std::vector<Integer>> characteristic_in_words(const IntegerMatrix& a);

/// Up to one sign, the adjugate and the determinant.
struct ScaledInverse {
  IntegerMatrix numerators;
  Integer denominator;
};

/// Also nothing unless A is square and invertible.
[[nodiscard]] std::optional<ScaledInverse> inverse_in_words(const IntegerMatrix& a);

}  // namespace exalin::detail
