#include "io/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/number_text.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t not_found = std::string_view::npos;
constexpr std::size_t most_title_lines = 100;

// What spreadsheets put in place of a value is no comment.
bool is_comment(std::string_view text) {
  constexpr std::array errors{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
  return text.starts_with('#') &&
         std::none_of(errors.begin(), errors.end(),
                      [&](const char* error) { return text.starts_with(error); });
}

struct LineSurvey {
  std::size_t first = 0;  // The first and the last cell that is not empty.
  std::size_t last = 0;
  std::size_t numbers = 0;
  std::size_t labels = 0;
  bool starts_with_label = false;

  [[nodiscard]] std::size_t width() const { return last - first + 1; }
  [[nodiscard]] bool is_surely_data() const {
    return numbers > 0 && (!starts_with_label || numbers > labels);
  }
  // A line that could be a damaged row is none: better an error than a row less.
  [[nodiscard]] bool is_title_above(const LineSurvey& row) const {
    return numbers == 0 || (!is_surely_data() && numbers < row.numbers && width() != row.width());
  }
  [[nodiscard]] bool has_empty_corner_above(const LineSurvey& row) const {
    return first == row.first + 1 && last == row.last && numbers + labels == width();
  }
};

LineSurvey survey_line(std::string_view line, char separator) {
  LineSurvey survey;
  CellSplitter cells(line, separator);
  for (std::size_t index = 0; const auto cell = cells.next(); ++index) {
    if (cell->empty()) continue;
    const bool is_text = is_label(*cell);
    if (survey.numbers + survey.labels == 0) {
      survey.first = index;
      survey.starts_with_label = is_text;
    }
    survey.last = index;
    ++(is_text ? survey.labels : survey.numbers);
  }
  return survey;
}

// Excel's first line "sep=;".
std::optional<char> take_announced_separator(TextReader& in) {
  const std::string_view line = trimmed(in.peek_line(), "\"");
  if (line.size() != 5 || lower_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  const char separator = line[4];
  if (std::string_view(",;\t |").find(separator) == not_found) {
    in.fail(fmt::format("{} cannot separate cells", quoted_text(line.substr(4))));
  }
  in.skip_line();
  return separator;
}

struct TableStart {
  std::vector<std::size_t> offsets;   // Of lines with content, from the cursor.
  std::optional<std::size_t> anchor;  // The one of them that shows best what a row looks like.
};

TableStart look_ahead(TextReader& in, const ReadJob& job, std::optional<char> separator) {
  TableStart start;
  bool is_sure = false;
  for (std::size_t ahead = 0; in.peek(ahead) != TextReader::end;) {
    const std::string_view line = in.peek_line(ahead);
    if (table_header(line)) break;
    if (!is_skipped_line(line)) {
      start.offsets.push_back(ahead);
      if (is_sure || start.offsets.size() > most_title_lines) break;
      const LineSurvey survey = survey_line(line, separator.value_or(guess_separator(line, job)));
      is_sure = survey.is_surely_data();
      if (is_sure || (!start.anchor && survey.numbers > 0)) start.anchor = start.offsets.size() - 1;
    }
    ahead += line.size() + 1;
  }
  return start;
}

}  // namespace

std::optional<std::string_view> CellSplitter::next() {
  const bool is_spaced = separator_ == blank_separator;
  const auto at = [&] { return position_ < line_.size() ? line_[position_] : '\n'; };
  while (is_blank(at()) && (is_spaced || at() != separator_)) ++position_;
  start_ = position_;
  if (position_ >= line_.size() || (is_spaced && is_comment(line_.substr(position_)))) {
    return std::nullopt;
  }
  for (bool is_quoted = false; position_ < line_.size(); ++position_) {
    if (at() == '"') is_quoted = !is_quoted;
    if (!is_quoted && (is_spaced ? is_blank(at()) : at() == separator_)) break;
  }
  std::string_view cell = trimmed(line_.substr(start_, position_ - start_));
  if (position_ < line_.size()) ++position_;
  if (cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\'')) {
    cell = trimmed(cell.substr(1, cell.size() - 2));
  }
  return cell;
}

bool is_skipped_line(std::string_view line) {
  return line.find_first_not_of(" \t,;\"") == not_found || is_comment(trimmed(line, " \t\""));
}

std::optional<std::string_view> table_header(std::string_view line) {
  constexpr std::string_view start = "# exalin table ";
  line = trimmed(line, " \t,;\"");
  if (lower_case(line.substr(0, start.size())) != start) return std::nullopt;
  return line.substr(start.size());
}

bool is_label(std::string_view cell) {
  const auto is_word_character = [](char c) { return is_letter(c) || (c & 0x80) != 0; };
  if (std::none_of(cell.begin(), cell.end(), is_word_character)) {
    return cell.size() > 2 && cell.find_first_of("0123456789") == not_found;  // A rule.
  }
  if (cell.starts_with('#') || looks_like_date(cell)) return false;
  if (!is_letter(cell[0]) && cell.find_first_not_of("0123456789+-.,eE") == not_found) return false;
  constexpr std::string_view no_values = " nan inf infinity na n/a none null true false ";
  return no_values.find(' ' + lower_case(trimmed(cell, "+-")) + ' ') == not_found;
}

char guess_separator(std::string_view line, const ReadJob& job) {
  if (job.format == Format::tsv) return '\t';
  std::string bare;  // The line without quoted text and comment.
  bool is_quoted = false;
  for (const char c : line.substr(0, line.find(" # "))) {
    if (c == '"') is_quoted = !is_quoted;
    if (!is_quoted) bare += c;
  }
  const std::string_view inner = trimmed(bare);
  const auto has = [](std::string_view text, auto part) { return text.find(part) != not_found; };
  if (has(inner, ';')) return ';';
  if (has(inner, '\t') && !has(inner, ",\t")) return '\t';
  if (job.format == Format::csv || (has(inner, ',') && job.options.decimal_mark != ',')) return ',';
  return has(bare, '\t') && !has(inner, ' ') ? '\t' : blank_separator;
}

TableLayout find_table_layout(TextReader& in, ReadJob& job) {
  const std::optional<char> announced = take_announced_separator(in);
  const auto [offsets, anchor] = look_ahead(in, job, announced);
  TableLayout layout;
  if (offsets.empty()) return layout;
  if (!anchor) {
    in.advance(offsets[0]);
    in.fail(fmt::format("found no matrix in a known format, but the text {}",
                        quoted_text(in.peek_line())));
  }
  layout.separator = announced.value_or(guess_separator(in.peek_line(offsets[*anchor]), job));
  std::vector<LineSurvey> lines;
  for (const std::size_t offset : offsets) {
    lines.push_back(survey_line(in.peek_line(offset), layout.separator));
  }

  std::size_t top = 0;
  while (top < *anchor && lines[top].is_title_above(lines[*anchor])) ++top;
  if (top > 0 && lines[top - 1].has_empty_corner_above(lines[top])) {
    layout.labels = TableLayout::RowLabels::any;
  } else if (top + 1 < lines.size() && lines[top].has_empty_corner_above(lines[top + 1])) {
    layout.labels = TableLayout::RowLabels::any;
    ++top;
  } else if (lines[top].starts_with_label) {
    layout.labels = TableLayout::RowLabels::text;
  }
  layout.margin = lines[top].first;

  if (top > 0) {
    job.note(fmt::format("skipped {} above the numbers, starting {}",
                         top == 1 ? "a line" : fmt::format("{} lines", top),
                         quoted_text(in.peek_line(offsets[0]))));
  }
  if (layout.labels != TableLayout::RowLabels::none) job.note("skipped a column of row labels");
  in.advance(offsets[top]);
  return layout;
}

}  // namespace exalin::detail
