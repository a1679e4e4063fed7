#pragma once
#include <exalin/rational_matrix.hpp>

#include <optional>
#include <span>

// Arithmetic over Z and Q that only the library needs.

namespace exalin::detail {

/// Row i, or column i, times factors[i].
[[nodiscard]] IntegerMatrix scale_rows(const IntegerMatrix& a, std::span<const Integer> factors,
                                       const Context& context);
[[nodiscard]] IntegerMatrix scale_columns(const IntegerMatrix& a, std::span<const Integer> factors,
                                          const Context& context);

/// The common denominator, unless it is much longer than those of the rows.
[[nodiscard]] std::optional<Integer> short_common_denominator(const RationalMatrix& a);

/// Row i of A times denominators[i], which is a multiple of that row's denominator.
[[nodiscard]] IntegerMatrix numerators_over(const RationalMatrix& a,
                                            std::span<const Integer> denominators,
                                            const Context& context);

/// The matrix of width `cols` whose column positions[j] is column j of A; the others are zero.
[[nodiscard]] IntegerMatrix spread_columns(const IntegerMatrix& a,
                                           std::span<const std::size_t> positions, std::size_t cols,
                                           const Context& context);
[[nodiscard]] RationalMatrix spread_columns(const RationalMatrix& a,
                                            std::span<const std::size_t> positions,
                                            std::size_t cols, const Context& context);

/// Appends the rows of A, spread to the width of `all`.
void append_spread(IntegerMatrix& all, const IntegerMatrix& a,
                   std::span<const std::size_t> positions, const Context& context);

/// The squared Euclidean length of each row.
[[nodiscard]] std::vector<Integer> squared_row_lengths(const IntegerMatrix& a,
                                                       const Context& context);

/// By a tree of products; 1 for no factors.
[[nodiscard]] Integer product_of(std::span<const Integer> factors);

}  // namespace exalin::detail
