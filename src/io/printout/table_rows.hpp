#pragma once
#include <set>
#include <string>
#include <string_view>

#include "io/printout/table_layout.hpp"

namespace exalin::detail {

/// Reads the rows of one table, a line at a time.
class TableRows {
 public:
  TableRows(ListScope& scope, const TableLayout& layout, MatrixBuilder builder)
      : scope_(scope), layout_(layout), builder_(std::move(builder)) {}

  /// Takes the rest of the line, with its end.
  void read_row(TextReader& in);
  [[nodiscard]] const TableLayout& layout() const { return layout_; }
  [[nodiscard]] AnyMatrix finish() { return builder_.finish(); }

 private:
  void skip_margin(CellSplitter& cells);
  void read_entries(std::string_view line, CellSplitter& cells);
  void read_plain_entries(std::string_view line, CellSplitter& cells);

  ListScope& scope_;
  TableLayout layout_;
  MatrixBuilder builder_;
  std::set<std::string, std::less<>> variable_labels_;
};

}  // namespace exalin::detail
