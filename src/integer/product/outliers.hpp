#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <optional>
#include <vector>

namespace exalin::detail {

struct Outlier {
  std::size_t row;
  std::size_t col;
  Integer value;
};

/// A matrix as the sum of its bulk, which is multiplied as a dense matrix of digits, and a list of
/// the entries that are cheaper to multiply one by one. It refers to the matrix it was made from.
class BulkAndOutliers {
 public:
  /// A caller that multiplies outliers of up to `word_bits` in words takes more of those.
  explicit BulkAndOutliers(const IntegerMatrix& a, std::size_t word_bits = 0);

  [[nodiscard]] const IntegerMatrix& bulk() const { return shortened_ ? *shortened_ : *whole_; }
  /// The `bit_length` of the bulk.
  [[nodiscard]] std::size_t bulk_bits() const { return bulk_bits_; }
  /// Row by row.
  [[nodiscard]] const std::vector<Outlier>& outliers() const { return outliers_; }

 private:
  const IntegerMatrix* whole_;
  std::optional<IntegerMatrix> shortened_;
  std::size_t bulk_bits_;
  std::vector<Outlier> outliers_;
};

}  // namespace exalin::detail
