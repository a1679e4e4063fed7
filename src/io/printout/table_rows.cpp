#include "io/printout/table_rows.hpp"

#include <fmt/format.h>

#include "io/stream/number_text.hpp"

namespace exalin::detail {

void TableRows::read_row(TextReader& in) {
  const std::string_view line = in.peek_line();
  CellSplitter cells(line, layout_.separator);
  try {
    if (layout_.separator == blank_separator && line.ends_with('|') &&
        (contains(line, "| |") || contains(line, "|  |") || contains(trimmed(line, " |"), "||"))) {
      refuse_side_by_side();
    }
    skip_margin(cells);
    read_entries(line, cells);
  } catch (const InvalidArgument&) {
    in.advance(cells.cell_start());
    throw;
  }
  in.advance(line.size());
  builder_.end_row();
  in.skip_line();
}

void TableRows::skip_margin(CellSplitter& cells) {
  for (std::size_t i = 0; i < layout_.margin; ++i) {
    if (cells.next().value_or("").empty()) continue;
    throw InvalidArgument(
        "this row starts further left than the first, which has an empty cell; write 0 for zero");
  }
  if (layout_.labels == TableLayout::RowLabels::none) return;
  const std::string_view label = cells.next().value_or("");
  if (const std::string word = lower_case(label); word == "total" || word == "sum") {
    scope_.job.note(fmt::format("the row {} was read as a row of the matrix", quoted_text(label)));
  }
  if (layout_.labels != TableLayout::RowLabels::text || label.empty()) return;
  if (!variable_of(label).empty() &&
      (!is_label(label) || !variable_labels_.emplace(label).second)) {
    throw InvalidArgument(
        fmt::format("{} is no label, but an entry{}", quoted_text(label), variable_hint));
  }
  if (is_label(label)) return;
  throw InvalidArgument(
      fmt::format("the first row starts with text, but this one with the number {}; correct the "
                  "first cell, or label every row{}",
                  quoted_text(label), variable_labels_.empty() ? "" : variable_hint));
}

void TableRows::read_entries(std::string_view line, CellSplitter& cells) {
  // In a line with sums, an integer may be a first term. A comment may hold integers too.
  const bool has_variable = scope_.field && scope_.field->degree() > 1;
  const bool is_plain =
      !contains(line, "#") && !(has_variable && (contains(line, " + ") || contains(line, " - ")));
  while (true) {
    if (is_plain) read_plain_entries(line, cells);
    const std::optional<std::string_view> cell = cells.next();
    if (!cell) return;
    if (cell->empty()) break;
    push_cell(*cell, builder_, scope_);
  }
  for (CellSplitter rest = cells; const auto cell = rest.next();) {
    if (!cell->empty()) throw InvalidArgument("this cell is empty; write 0 for zero");
  }
}

// The loop that large files spend their time in: short integers with nothing round them.
void TableRows::read_plain_entries(std::string_view line, CellSplitter& cells) {
  const char separator = layout_.separator;
  std::size_t at = cells.position();
  try {
    for (std::int64_t value = 0; at < line.size();) {
      if (line[at] == ' ') {
        ++at;
        continue;
      }
      const std::size_t stop = at + scan_short_integer(&line[at], value);
      if (stop == at || (stop < line.size() && line[stop] != separator)) break;
      builder_.push(value);
      at = stop + 1;
    }
  } catch (const InvalidArgument&) {
    cells.skip_to(at);
    cells.next();
    throw;
  }
  cells.skip_to(std::min(at, line.size()));
}

}  // namespace exalin::detail
