#pragma once
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/printout/table_cells.hpp"

// Where the numbers of a table are, among its titles, labels and margins. What could be a damaged
// row or column is no label: better an error than a cell less.

namespace exalin::detail {

struct TableLayout {
  enum class RowLabels { none, text, any };

  char separator = blank_separator;
  std::size_t margin = 0;  ///< The empty columns at the left.
  RowLabels labels = RowLabels::none;
  std::size_t width = 0;  ///< The cells of the first row, with its label.
  bool has_column_labels = false;
};

/// The layout of the table whose first row is at the cursor, or nothing if that line is a title.
/// `titles` are the lines just above it.
[[nodiscard]] std::optional<TableLayout> find_table_layout(TextReader& in, const ListScope& scope,
                                                           std::span<const std::string> titles,
                                                           std::optional<char> separator);

enum class LineBelowTable { row, row_of_other_width, text };

[[nodiscard]] LineBelowTable classify_line_below(std::string_view line, const TableLayout& layout,
                                                 bool follows_gap, const ListScope& scope);

}  // namespace exalin::detail
