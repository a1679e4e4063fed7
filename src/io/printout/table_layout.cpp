#include "io/printout/table_layout.hpp"

#include <algorithm>
#include <deque>

#include "io/printout/line_start.hpp"
#include "io/printout/titles.hpp"
#include "io/stream/number_text.hpp"

namespace exalin::detail {
namespace {

using RowLabels = TableLayout::RowLabels;

constexpr std::size_t most_title_lines = 100;
constexpr std::size_t rows_compared_with_labels = 8;

struct SurveyedCell {
  std::string_view text;
  std::size_t end;  // In the line.
  bool is_quoted;
};

struct LineSurvey {
  std::string_view line;
  std::vector<SurveyedCell> cells;  // Those that are not empty.
  std::size_t first = 0;            // The positions of the first and the last of them.
  std::size_t last = 0;
  std::size_t labels = 0;
  bool starts_with_label = false;

  [[nodiscard]] std::size_t numbers() const { return cells.size() - labels; }
  [[nodiscard]] std::size_t width() const { return last - first + 1; }
  [[nodiscard]] bool has_prose() const { return labels > 0 && count_words_of_prose(line) > 0; }
  [[nodiscard]] bool is_surely_data() const {
    return numbers() > labels || (numbers() > 0 && !starts_with_label && !has_prose());
  }
  [[nodiscard]] bool is_title_above(const LineSurvey& row, bool has_gap_below) const {
    if (numbers() == 0) return true;
    if (is_surely_data()) return false;
    if (width() == row.width()) return has_gap_below && has_prose() && !row.starts_with_label;
    return !row.starts_with_label || (has_prose() && numbers() < row.numbers());
  }
};

LineSurvey survey_line(std::string_view line, char separator, const ListScope& scope) {
  LineSurvey survey{line, {}};
  CellSplitter splitter(line, separator);
  for (std::size_t index = 0; const auto cell = splitter.next(); ++index) {
    if (cell->empty()) continue;
    if (survey.cells.empty()) survey.first = index;
    survey.last = index;
    const auto start = static_cast<std::size_t>(cell->data() - line.data());
    survey.cells.push_back({*cell, start + cell->size(), start > 0 && line[start - 1] == '"'});
  }
  // Where there is a field for it, a variable is an entry. But a b c are labels.
  std::string_view variable;
  bool has_variable = scope.field && scope.field->degree() > 1;
  for (const SurveyedCell& cell : survey.cells) {
    const std::string_view own = has_variable ? variable_of(cell.text) : "";
    if (variable.empty()) variable = own;
    has_variable = has_variable && (own.empty() || own == variable);
  }
  const auto is_text = [&](const SurveyedCell& cell) {
    return is_label(cell.text) && !(has_variable && !variable_of(cell.text).empty());
  };
  survey.labels = static_cast<std::size_t>(std::ranges::count_if(survey.cells, is_text));
  survey.starts_with_label = !survey.cells.empty() && is_text(survey.cells[0]);
  return survey;
}

// The lines with content from the cursor on, as far as they can belong to one table.
class LinesAhead {
 public:
  explicit LinesAhead(TextReader& in) : in_(in), lines_{std::string(in.peek_line())} {}

  [[nodiscard]] bool has(std::size_t index) {
    while (index >= lines_.size() && !has_ended_) read_next();
    return index < lines_.size();
  }
  const std::string& operator[](std::size_t index) const { return lines_[index]; }
  /// Of the first lines, those that no empty one comes between.
  [[nodiscard]] std::size_t adjacent() const { return std::min(adjacent_, lines_.size()); }

 private:
  void read_next() {
    offset_ += in_.peek_line(offset_).size() + 1;
    const std::string_view start = in_.peek_line_start(offset_, longest_line_start);
    has_ended_ = table_header(start) || ends_table(start) || in_.peek(offset_) == TextReader::end;
    if (has_ended_) return;
    const std::string_view line = in_.peek_line(offset_);
    if (is_empty_line(line)) {
      adjacent_ = std::min(adjacent_, lines_.size());
    } else if (!is_comment_line(line) && !is_rule_line(line)) {
      lines_.emplace_back(line);
    }
  }

  TextReader& in_;
  std::deque<std::string> lines_;
  std::size_t offset_ = 0;
  std::size_t adjacent_ = most_title_lines;
  bool has_ended_ = false;
};

using Texts = std::vector<std::string_view>;

bool is_ascending(const Texts& numbers) {
  const auto is_out_of_order = [](std::string_view a, std::string_view b) {
    return std::pair(a.size(), a) >= std::pair(b.size(), b);
  };
  return std::ranges::all_of(numbers, is_digits) &&
         std::ranges::adjacent_find(numbers, is_out_of_order) == numbers.end();
}

// Like 0 1 2 or 1 2 3.
bool counts(const Texts& numbers) {
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    if (numbers[k] != std::to_string(k + (numbers[0] == "1" ? 1 : 0))) return false;
  }
  return true;
}

// Like a b c or V1 V2 V3.
bool is_series(const Texts& labels) {
  const std::string_view stem = labels[0].substr(0, labels[0].size() - 1);
  return labels.size() > 1 && std::ranges::all_of(labels, [&](std::string_view label) {
           return label.starts_with(stem) &&
                  (label.size() == stem.size() + 1 || is_digits(label.substr(stem.size())));
         });
}

// Whether each label ends with the second, third, ... cell of the row; or only lies above it.
bool is_aligned_above(const LineSurvey& header, const LineSurvey& row, bool must_end_alike) {
  if (row.cells.size() != header.cells.size() + 1) return false;
  for (std::size_t k = 0; k < header.cells.size(); ++k) {
    const SurveyedCell& label = header.cells[k];
    const bool lies_above =
        label.end - label.text.size() > row.cells[k].end && label.end < row.cells[k + 1].end;
    if (label.end != row.cells[k + 1].end && (must_end_alike || !lies_above)) return false;
  }
  return true;
}

// Whether `header` labels all columns of the rows but the first, which then labels the rows.
bool labels_later_columns(const LineSurvey& header, std::span<const LineSurvey> rows) {
  const LineSurvey& row = rows[0];
  const bool has_empty_corner = header.first == row.first + 1 && header.last == row.last;
  const bool is_one_short = header.first == row.first && header.last + 1 == row.last;
  if (header.cells.size() != header.width() || (!has_empty_corner && !is_one_short)) return false;
  Texts top;
  Texts left;
  for (const SurveyedCell& cell : header.cells) top.push_back(cell.text);
  for (const LineSurvey& each : rows) {
    if (each.cells.empty() || each.width() != row.width() || each.first != row.first) break;
    left.push_back(each.cells[0].text);
  }
  const bool is_above = has_empty_corner || is_aligned_above(header, row, !is_ascending(left));
  if (header.labels == 0) {
    if (!is_above) return row.starts_with_label && counts(top) && top.size() + 1 == row.width();
    const bool are_alike = is_ascending(top) && top.size() > 1 && left.size() > 1 &&
                           std::ranges::mismatch(top, left).in2 == left.end();
    const bool is_of_pandas =
        top[0] == "0" && is_ascending(left) && left[0] != "1" && top.size() > 2;
    return row.starts_with_label || are_alike || (counts(top) && (counts(left) || is_of_pandas));
  }
  if (has_empty_corner) return true;
  if (header.numbers() > 0) return false;
  if (is_above) return top.size() > 1 || counts(left);
  return (is_series(top) && is_ascending(left)) ||
         (contains(trimmed(header.line), "  ") && counts(left));
}

// R quotes the names of rows, and no entries.
bool has_quoted_labels(const LineSurvey& row) {
  return row.cells.size() > 1 && row.cells[0].is_quoted &&
         std::none_of(row.cells.begin() + 1, row.cells.end(),
                      [](const SurveyedCell& cell) { return cell.is_quoted; });
}

class LayoutSearch {
 public:
  LayoutSearch(TextReader& in, const ListScope& scope, std::optional<char> separator)
      : lines_(in), scope_(scope), separator_(separator) {}

  std::optional<TableLayout> find(std::span<const std::string> titles) {
    const std::optional<std::size_t> anchor = find_sure_row();
    separator_ = separator_of(lines_[anchor.value_or(0)]);
    const LineSurvey row = survey(0);
    if (anchor ? row.is_title_above(survey(*anchor), lines_.adjacent() == 1)
               : !is_unsure_row(row)) {
      return std::nullopt;
    }
    std::vector<LineSurvey> rows{row};
    for (std::size_t k = 1; k <= rows_compared_with_labels && lines_.has(k); ++k) {
      if (k > 1 && titles.empty() && rows[1].width() == row.width() && !row.cells[0].is_quoted)
        break;
      if (k > 1 && k >= lines_.adjacent() && lines_.adjacent() > 1) break;
      rows.push_back(survey(k));
    }
    if (rows.size() > 1 && labels_later_columns(row, std::span(rows).subspan(1)))
      return std::nullopt;

    const auto labels_rows = [&](const std::string& title) {
      return labels_later_columns(survey_line(title, *separator_, scope_), rows);
    };
    const bool has_labels = std::ranges::any_of(titles, labels_rows) ||
                            (rows.size() + titles.size() > 1 && !row.starts_with_label &&
                             is_digits(row.cells[0].text) &&
                             (std::ranges::all_of(rows, has_quoted_labels)) && counts_rows(rows));
    const RowLabels labels = has_labels              ? RowLabels::any
                             : row.starts_with_label ? RowLabels::text
                                                     : RowLabels::none;
    // Between blanks, the words of any title could be as many as the columns.
    const bool has_column_labels =
        has_labels || (*separator_ != blank_separator && !titles.empty() && row.width() > 1 &&
                       survey_line(titles.back(), *separator_, scope_).labels == row.width());
    return TableLayout{*separator_, row.first, labels, row.width(), has_column_labels};
  }

 private:
  [[nodiscard]] char separator_of(std::string_view line) const {
    return separator_ ? *separator_ : guess_separator(line, scope_.job.options);
  }
  [[nodiscard]] LineSurvey survey(std::size_t index) const {
    return survey_line(lines_[index], separator_of(lines_[index]), scope_);
  }

  // Quotes are also put round entries too long for a spreadsheet.
  static bool counts_rows(std::span<const LineSurvey> rows) {
    Texts left;
    for (const LineSurvey& row : rows) left.push_back(row.cells[0].text);
    return is_ascending(left) && left.back().size() < 10;
  }

  // The line that shows best what a row looks like.
  std::optional<std::size_t> find_sure_row() {
    for (std::size_t k = 0; k < most_title_lines && lines_.has(k); ++k) {
      if (!is_heading(lines_[k]) && survey(k).is_surely_data()) return k;
    }
    return std::nullopt;
  }

  // Like "r 1", in a table of one column.
  bool is_unsure_row(const LineSurvey& row) {
    if (row.numbers() == 0 || row.labels > 1) return false;
    if (!row.has_prose()) return true;
    return lines_.has(1) && lines_.adjacent() > 1 && survey(1).numbers() == row.numbers() &&
           survey(1).labels == 1;
  }

  LinesAhead lines_;
  const ListScope& scope_;
  std::optional<char> separator_;
};

// Labels differ from each other, but the entries of a row like "a a" need not.
bool repeats_variable(const LineSurvey& line) {
  return line.cells.size() > 1 && std::ranges::all_of(line.cells, [&](const SurveyedCell& cell) {
           return !variable_of(cell.text).empty() && cell.text == line.cells[0].text;
         });
}

}  // namespace

std::optional<TableLayout> find_table_layout(TextReader& in, const ListScope& scope,
                                             std::span<const std::string> titles,
                                             std::optional<char> separator) {
  const std::string_view line = in.peek_line();
  if (is_heading(line)) return std::nullopt;
  const char own = separator.value_or(guess_separator(line, scope.job.options));
  const LineSurvey survey = survey_line(line, own, scope);
  if (repeats_variable(survey))
    return TableLayout{own, survey.first, RowLabels::none, survey.width()};
  if (survey.numbers() == 0 && std::ranges::none_of(line, is_digit)) return std::nullopt;
  return LayoutSearch(in, scope, separator).find(titles);
}

LineBelowTable classify_line_below(std::string_view line, const TableLayout& layout,
                                   bool follows_gap, const ListScope& scope) {
  if (is_heading(line)) return LineBelowTable::text;
  const LineSurvey survey = survey_line(line, layout.separator, scope);
  const bool is_as_wide = survey.width() == layout.width;
  const bool has_labels = layout.labels != RowLabels::none;
  if (follows_gap) {
    if (!is_as_wide) return LineBelowTable::row_of_other_width;
    const bool is_row = survey.is_surely_data() || (has_labels && survey.numbers() > 0);
    return is_row ? LineBelowTable::row : LineBelowTable::text;
  }
  if (survey.is_surely_data()) return LineBelowTable::row;
  if (survey.numbers() == 0 && survey.labels + 1 == layout.width && has_labels &&
      survey.labels > 1) {
    return LineBelowTable::text;  // The labels of further columns.
  }
  const std::size_t words = count_words_of_prose(line);
  const bool is_text = has_labels ? words > 2 && (!is_as_wide || survey.numbers() == 0)
                                  : words > 0 && (!is_as_wide || survey.numbers() == 0);
  return is_text ? LineBelowTable::text : LineBelowTable::row;
}

}  // namespace exalin::detail
