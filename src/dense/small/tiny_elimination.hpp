#pragma once
#include <optional>

#include "dense/small/tuning.hpp"
#include "dense/storage/block.hpp"

// Elimination on the stack, for matrices over a field so small that setting up blocks costs more.

namespace exalin::detail {

/// Whether A is over GF(2), with at most `tuning::small_binary_size` rows and columns.
[[nodiscard]] bool has_word_rows(const ConstBlock& a);
[[nodiscard]] std::size_t rank_of_word_rows(const ConstBlock& a);

/// Whether the square matrix A is fit for `tiny_inverse`.
[[nodiscard]] bool has_tiny_inverse(const ConstBlock& a);
[[nodiscard]] std::optional<Matrix> tiny_inverse(const ConstBlock& a);

}  // namespace exalin::detail
