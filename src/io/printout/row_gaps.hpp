#pragma once
#include <exalin/any_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "io/formats/formats.hpp"

namespace exalin::detail {

/// What lies between rows that each have a line, and so where one matrix ends and the next begins.
class RowGaps {
 public:
  void add_empty_line();
  /// `is_name` for one like "# left" or "# solution 2".
  void add_comment(bool is_name) {
    next_.has_comment = true;
    next_.has_name = next_.has_name || is_name;
  }
  /// The empty row with which SymPy, Maple and Maxima space the others.
  void add_spacer() { next_.has_spacer = true; }
  /// To be called for each row.
  void add_row();

  [[nodiscard]] bool has_empty_line() const { return next_.empty_lines > 0; }
  /// Whether more has come since the last row than between those before.
  [[nodiscard]] bool may_end_here() const;
  /// The matrices that the rows make up.
  [[nodiscard]] std::vector<AnyMatrix> split(AnyMatrix rows, ReadJob& job) const;

 private:
  struct Gap {
    std::uint8_t empty_lines = 0;
    bool has_comment = false;
    bool has_name = false;
    bool has_spacer = false;
  };

  template <class Predicate>
  std::vector<std::size_t> heights_between(const Predicate& is_boundary) const;
  [[nodiscard]] std::vector<std::size_t> heights(std::size_t cols, ReadJob& job) const;

  std::vector<Gap> gaps_;  // Above each row.
  Gap next_;
  std::uint8_t spacing_ = 0;  // The fewest empty lines between two rows.
};

/// Matrices of one height and of rings that fit, side by side.
[[nodiscard]] AnyMatrix side_by_side(std::vector<AnyMatrix> parts, ReadJob& job);

}  // namespace exalin::detail
