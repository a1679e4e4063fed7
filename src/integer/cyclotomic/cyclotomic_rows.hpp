#pragma once
#include <exalin/cyclotomic.hpp>
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

// Rational linear algebra on rows of cyclotomics.

namespace exalin::detail {

/// The length of the rows, or 0 if there are none. Errors: InvalidArgument if they are ragged.
[[nodiscard]] std::size_t common_width(const CyclotomicRows& a);

/// The least n for which Q(E(n)) holds a whole column. Errors: LimitExceeded.
[[nodiscard]] std::uint64_t column_conductor(const CyclotomicRows& a, std::size_t col);

/// A one-to-one linear map to rational rows, from a space that holds the rows of A: the
/// coefficients of those roots of unity that occur in each column of A, on its field's basis.
class RootCoordinates {
 public:
  RootCoordinates(const CyclotomicRows& a, const Context& context);

  /// Nothing for a row outside that space.
  [[nodiscard]] std::optional<std::vector<Rational>> of_row(
      const std::vector<Cyclotomic>& row) const;
  /// For rows inside that space.
  [[nodiscard]] RationalMatrix of_rows(const CyclotomicRows& rows, const Context& context) const;
  /// The row with these coordinates.
  [[nodiscard]] std::vector<Cyclotomic> to_row(std::span<const Rational> coordinates) const;

 private:
  struct Column {
    std::uint64_t order;
    std::vector<std::uint64_t> exponents;  // Ascending.
  };

  std::vector<Column> columns_;
  std::size_t size_ = 0;
};

/// For each row b of B, the rational x with xA = b if there is one.
using RowSolutions = std::vector<std::optional<std::vector<Rational>>>;

/// Nothing if the rows of A are dependent over Q. The widths are equal.
[[nodiscard]] std::optional<RowSolutions> solve_each_row(const RationalMatrix& a,
                                                         const RationalMatrix& b,
                                                         const Context& context);
[[nodiscard]] std::optional<RowSolutions> solve_each_row(const CyclotomicRows& a,
                                                         const CyclotomicRows& b,
                                                         const Context& context);

}  // namespace exalin::detail
