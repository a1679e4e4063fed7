#pragma once
#include <exalin/context.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

// Where the nonzero entries of a matrix are, and the parts that it falls into under permutations.

namespace exalin::detail {

using Index = std::uint32_t;
using Indices = std::vector<Index>;
inline constexpr Index no_index = 0xffffffff;

/// The entries of row i are numbered from starts[i] to starts[i + 1].
struct Pattern {
  [[nodiscard]] std::size_t rows() const { return starts.size() - 1; }
  [[nodiscard]] std::size_t nonzeros() const { return columns.size(); }
  [[nodiscard]] std::size_t length(std::size_t row) const { return starts[row + 1] - starts[row]; }
  [[nodiscard]] std::span<const Index> columns_of(std::size_t row) const {
    return {columns.data() + starts[row], length(row)};
  }
  void end_row() { starts.push_back(columns.size()); }

  std::size_t cols = 0;
  std::vector<std::size_t> starts{0};
  Indices columns;
};

/// The rows and columns of a submatrix. Both ascend.
struct Lines {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> cols;
};

/// Columns that rows connect, directly or through other columns.
class ColumnClasses {
 public:
  explicit ColumnClasses(std::size_t cols);

  void join(std::size_t a, std::size_t b);
  /// The first column of its class.
  [[nodiscard]] Index first_of(std::size_t col);
  [[nodiscard]] std::size_t count() const { return count_; }
  /// A part for each class that has rows, by its first column. Row i has an entry in column
  /// some_column[i], or is zero if that is `no_index`.
  [[nodiscard]] std::vector<Lines> parts(std::span<const Index> some_column);

 private:
  Indices parent_;
  std::size_t count_;
};

[[nodiscard]] ColumnClasses column_classes(const Pattern& a);

/// The blocks of the finest block diagonal form. Zero rows and columns are in none.
[[nodiscard]] std::vector<Lines> independent_parts(const Pattern& a);

/// The same for a square under the same permutation of rows and columns, and a block triangular
/// form: the rows of each block are zero in the columns of all later ones.
[[nodiscard]] std::vector<Lines> strong_components(const Pattern& a, const Context& context);

/// The square blocks of the finest such form under any two permutations (Dulmage and Mendelsohn).
/// Nothing if every matrix with this square pattern is singular.
[[nodiscard]] std::optional<std::vector<Lines>> triangular_parts(const Pattern& a,
                                                                 const Context& context);

/// For square parts that cover a square: whether its determinant is minus the product of theirs.
[[nodiscard]] bool is_odd_arrangement(std::span<const Lines> parts);

}  // namespace exalin::detail
