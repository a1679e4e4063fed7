#pragma once
#include <exalin/integer_matrix.hpp>

#include <optional>
#include <vector>

// One pass of LLL in doubles over exact rows of any length.

namespace exalin::detail {

/// The lattice of the rows (2^gain * rows | anchor). The anchor may have no columns.
struct AnchoredRows {
  IntegerMatrix rows;
  IntegerMatrix anchor;
  long gain = 0;
};

/// What `row_bit_lengths` gives for a zero row: so low that no gain matters.
inline constexpr long no_bits = -(1L << 60);
[[nodiscard]] std::vector<long> row_bit_lengths(const IntegerMatrix& a);

/// The unimodular matrix with the entries matrix_ij * 2^(scale_i - scale_j). The scales ascend, and
/// `matrix` is zero where that exponent is negative. Without scales, all are equal.
struct ScaledTransform {
  IntegerMatrix matrix;
  std::vector<long> scales = {};

  /// The product with A, at the cost of one by the short `matrix`.
  [[nodiscard]] IntegerMatrix times(const IntegerMatrix& a, const Context& context) const;
};

struct LllPass {
  /// Nothing if it is the identity.
  std::optional<ScaledTransform> transform;
  /// The bits by which rows are longer than Gram-Schmidt vectors afterwards.
  long loss = 0;
  bool has_swapped = false;
  bool is_complete = true;
};

/// Nothing if the rows are too skew for doubles. Rows that are far longer than earlier ones are
/// size-reduced against those only relative to their own length. `finishes` is as for `float_lll`.
[[nodiscard]] std::optional<LllPass> lll_pass(const AnchoredRows& lattice, double delta,
                                              bool finishes, const Context& context);

}  // namespace exalin::detail
