#pragma once
#include <optional>

#include "io/printout/found_matrices.hpp"
#include "io/printout/line_start.hpp"
#include "io/printout/row_gaps.hpp"
#include "io/printout/table_rows.hpp"

namespace exalin::detail {

/// The rows of a matrix that has not ended yet: those of a table, or lists on lines of their own.
class OpenRows {
 public:
  /// `first` is how the line of the first row starts.
  OpenRows(LineStart first, TableRows table, bool ignores_gaps);
  OpenRows(LineStart first, ListScope& scope, std::size_t length, bool ignores_gaps);

  [[nodiscard]] bool is_table() const { return table_.has_value(); }
  [[nodiscard]] bool is_typed() const { return first_.is_typed; }
  [[nodiscard]] RowGaps& gaps() { return gaps_; }

  /// The loop that large files spend their time in. From the start of a line, takes rows for as
  /// long as nothing else is on their lines.
  void take_plain_rows(TextReader& in, const ListScope& scope);

  /// Whether a line that starts so may hold a further row.
  [[nodiscard]] bool admits(const LineStart& start) const;
  /// Whether the rest of the line is a further row of the table, or should be one.
  [[nodiscard]] bool has_further_row(std::string_view line, const ListScope& scope) const;
  void read_table_row(TextReader& in, const LineStart& start);

  /// Whether the list is a further row, or should be one.
  [[nodiscard]] bool has_further_row(const EntryRow& row) const;
  void add_list(const EntryRow& row, const LineStart& start, bool shares_line);

  void finish(FoundMatrices& found, ListScope& scope);

 private:
  LineStart first_;
  bool ignores_gaps_;
  bool has_prefix_ = false;
  RowGaps gaps_;
  std::optional<TableRows> table_;
  std::optional<EntryMatrixBuilder> lists_;
  std::size_t length_ = 0;  // Of the lists.
  bool shares_lines_ = false;
  bool spans_lines_ = false;
};

}  // namespace exalin::detail
