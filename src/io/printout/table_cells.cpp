#include "io/printout/table_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/stream/number_text.hpp"

namespace exalin::detail {
namespace {

constexpr std::string_view no_values = "nan inf infinity na n/a none null true false missing";

// What spreadsheets put in place of a value is no comment.
bool is_comment(std::string_view text) {
  constexpr std::array errors{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"};
  if (text.size() > 2 && text.starts_with("% ")) return is_letter(text[2]);
  return text.starts_with('#') &&
         std::none_of(errors.begin(), errors.end(),
                      [&](const char* error) { return text.starts_with(error); });
}

bool is_word_character(char c) { return is_letter(c) || (c & 0x80) != 0; }

// Like Z(3)^0 and Mod(1,7).
bool has_element_call(std::string_view cell) {
  const std::string_view start =
      cell.substr(std::min(cell.find_first_not_of("+-0123456789*"), cell.size()));
  const std::size_t open = start.find('(');
  return open != start.npos && is_among(start.substr(0, open), "Z E Mod ZmodnZObj ZmodpZObj");
}

// Like sqrt(2), or with a symbol such as a root, a half or a wide digit.
bool is_of_mathematics(std::string_view cell) {
  const std::string_view start = trimmed(cell, "+-0123456789*");
  const auto starts_between = [&](std::string_view first, std::string_view last) {
    return start.substr(0, first.size()) >= first && start.substr(0, last.size()) <= last;
  };
  return lower_case(start).starts_with("sqrt") || starts_between("\u2150", "\u22ff") ||
         starts_between("\u00bc", "\u00be") || starts_between("\uff10", "\uff19");
}

// The length of a label like "Row 1:" at the start of a line, or 0.
std::size_t numbered_label_length(std::string_view line) {
  std::string_view rest = line;
  const std::string_view word = take_word(rest);
  if (word.empty() || !is_letter(word[0])) return 0;
  const std::string_view number = take_word(rest);
  const bool is_numbered = number.ends_with(':') && is_digits(number.substr(0, number.size() - 1));
  return is_numbered ? line.size() - rest.size() : 0;
}

// A bar separates cells if no two entries share one; else it only frames them or marks blocks.
bool bars_separate(std::string_view line) {
  if (!contains(trimmed(line, " \t|"), "|")) return false;
  CellSplitter cells(line, '|');
  while (const auto cell = cells.next()) {
    CellSplitter words(*cell, blank_separator);
    const auto first = words.next();
    if (first && words.next() && !is_label(*first)) return false;
    if (first && !variable_of(*first).empty() && *first != *cell) return false;
  }
  return true;
}

}  // namespace

// MATLAB and LaTeX end rows by ; and \\, and pandas ends labels by \ if more will follow.
CellSplitter::CellSplitter(std::string_view line, char separator)
    : line_(line.substr(0, line.find_last_not_of(separator == '&'         ? " \t;\\"
                                                 : line.ends_with("  \\") ? " \\"
                                                                          : " ;") +
                               1)),
      separator_(separator) {
  const std::size_t start = line_.find_first_not_of(' ');  // Tall parentheses drawn by / and \.
  if (start != line_.npos &&
      (line_[start] == '/' ? line.ends_with('\\') : line_[start] == '\\' && line.ends_with('/')) &&
      line.size() > start + 1) {
    line_ = line.substr(0, line.size() - 1);
    position_ = start + 1;
  }
}

// A single blank on each side of an operator lies inside a polynomial, as in a + 1.
bool CellSplitter::joins_terms() const {
  const std::string_view rest = line_.substr(position_);
  if (!rest.starts_with(" + ") && !rest.starts_with(" - ")) return false;
  const std::size_t end = std::min(line_.find_first_of(" \t|", position_ + 3), line_.size());
  return end > position_ + 3 && !variable_of(line_.substr(start_, end - start_)).empty();
}

std::optional<std::string_view> CellSplitter::next() {
  const bool is_spaced = separator_ == blank_separator;
  const auto at = [&] { return position_ < line_.size() ? line_[position_] : '\n'; };
  const auto is_filler = [&] {
    return (is_blank(at()) || at() == '|') && (is_spaced || at() != separator_);
  };
  const std::size_t label_end = position_ == 0 && is_spaced ? numbered_label_length(line_) : 0;
  while (is_filler()) ++position_;
  start_ = position_;
  if (position_ >= line_.size() || (is_spaced && is_comment(line_.substr(position_)))) {
    return std::nullopt;
  }
  for (bool is_quoted = false; position_ < line_.size(); ++position_) {
    if (at() == '"') is_quoted = !is_quoted;
    if (is_quoted || position_ < label_end) continue;
    if (is_spaced && joins_terms()) {
      position_ += 2;
    } else if (is_spaced ? is_filler() : at() == separator_) {
      break;
    } else if (at() == ' ' && line_.substr(position_, 3) == " # ") {
      line_ = line_.substr(0, position_);
      break;
    }
  }
  std::string_view cell = trimmed(line_.substr(start_, position_ - start_), " \t|");
  if (position_ < line_.size()) ++position_;
  if (cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\'')) {
    cell = trimmed(cell.substr(1, cell.size() - 2));
  }
  return cell;
}

char guess_separator(std::string_view line, const ReadOptions& options) {
  if (options.format == Format::tsv) return '\t';
  std::string bare;  // The line without quoted text, R's labels like [1,] and comment.
  bool is_quoted = false;
  bool is_bracketed = false;
  for (const char c : line.substr(0, line.find(" # "))) {
    if (c == '"') is_quoted = !is_quoted;
    if (c == '[' || c == ']' || c == '{' || c == '}') is_bracketed = c == '[' || c == '{';
    if (!is_quoted && !is_bracketed) bare += c;
  }
  const std::string_view inner = trimmed(bare);
  const std::size_t semicolon = inner.find(';');
  if (semicolon != inner.npos && (semicolon + 1 < inner.size() || !contains(inner, " ")))
    return ';';
  if (contains(inner, "\t") && !contains(inner, ",\t") && !contains(inner, "|") &&
      !contains(inner, "&")) {
    return '\t';
  }
  if (options.format == Format::csv) return ',';
  if (contains(inner, ",") && options.decimal_mark != ',') return ',';
  if (contains(inner, "&")) return '&';
  if (bars_separate(inner)) return '|';
  return contains(bare, "\t") && !contains(inner, " ") ? '\t' : blank_separator;
}

bool is_empty_line(std::string_view line) { return line.find_first_not_of(" \t,;\"") == line.npos; }

bool is_comment_line(std::string_view line) { return is_comment(trimmed(line, " \t\"")); }

bool is_rule_line(std::string_view line) {
  if (line.find_first_not_of(" \t-+=_|:*") != line.npos) return false;
  return contains(line, "--") || contains(line, "==") || contains(line, "__") ||
         contains(line, "-+") || contains(line, "***") || contains(line, "|-") ||
         contains(line, ":-") || contains(line, "-:") || trimmed(line, " \t|+").empty();
}

std::optional<std::string_view> table_header(std::string_view line) {
  constexpr std::string_view start = "# exalin table ";
  line = trimmed(line, " \t,;\"");
  if (lower_case(line.substr(0, start.size())) != start) return std::nullopt;
  return line.substr(start.size());
}

std::string_view variable_of(std::string_view cell) {
  constexpr std::string_view operators = " +-*^";
  std::string_view variable;
  for (std::string_view rest = cell; !rest.empty();) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" +-*^0123456789"), rest.size()));
    const std::string_view word = rest.substr(0, rest.find_first_of(operators));
    if (word.empty()) break;
    if (!is_variable_name(word) || (!variable.empty() && word != variable)) return {};
    variable = word;
    rest.remove_prefix(word.size());
  }
  const bool is_decimal = (variable == "e" || variable == "E") && is_digit(trimmed(cell, "+-")[0]);
  return is_decimal ? std::string_view() : variable;
}

bool is_label(std::string_view cell) {
  if (std::none_of(cell.begin(), cell.end(), is_word_character)) {
    // R's [1,] and [,1], Macaulay2's degrees {1}, and 1:
    const bool is_index = (cell.starts_with('[') && cell.ends_with(']') && contains(cell, ",")) ||
                          (cell.starts_with('{') && cell.ends_with('}')) ||
                          (cell.ends_with(':') && is_digits(cell.substr(0, cell.size() - 1)));
    return is_index || (cell.size() > 2 && cell.find_first_of("0123456789.?") == cell.npos);
  }
  if (is_of_mathematics(cell)) return false;
  if (cell.starts_with('#') || looks_like_date(cell) || has_element_call(cell)) return false;
  if (!is_letter(cell[0]) && cell.find_first_not_of("0123456789+-.,eE") == cell.npos) return false;
  if (cell.find_first_of("+*^") != cell.npos && !variable_of(cell).empty()) return false;
  return !is_among(lower_case(trimmed(cell, "+-")), no_values);
}

std::size_t count_words_of_prose(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::find_if_not(text.begin() + start, text.end(), is_word_character) - text.begin();
    const std::string_view word = text.substr(start, end - start);
    const std::string_view after = text.substr(end, 2);
    const bool is_code =
        (start > 0 && contains("\\._", text.substr(start - 1, 1))) ||
        (!after.empty() && (contains("([{=_", after.substr(0, 1)) || is_digit(after[0]))) ||
        (after.size() == 2 && after[0] == '.' && is_letter(after[1]));
    if (word.size() < 3 || is_code || is_variable_name(word)) continue;
    if (!is_among(lower_case(word), no_values) && word != "mod") ++count;
  }
  return count;
}

void push_cell(std::string_view cell, MatrixBuilder& builder, ListScope& scope) {
  if (cell == ".") return builder.push(0);
  if (cell == ":" || contains(cell, "..")) refuse_ellipsis();
  const bool is_expression = !is_digits(cell) && (!variable_of(cell).empty() || truth_value(cell) ||
                                                  has_element_call(cell) || contains(cell, "//") ||
                                                  cell.starts_with("- "));
  if (!is_expression) return builder.push(parse_cell(cell, scope.job.options.decimal_mark));
  const EntryValue value = ListParser::parse_entry(cell, scope);
  if (const auto* fraction = std::get_if<Rational>(&value)) return builder.push(*fraction);
  const auto* element = std::get_if<FiniteElement>(&value);
  const std::optional<Ring>& ring = builder.ring();
  if (element == nullptr || !ring || !ring->is_finite() ||
      scope.rings.join(*ring, element->ring) != *ring) {
    throw InvalidArgument(fmt::format(
        "{} is outside the ring of the table; name that with --ring, or put the rows in brackets",
        quoted_text(cell)));
  }
  builder.push_number(scope.rings.number_in(*ring, value));
}

}  // namespace exalin::detail
