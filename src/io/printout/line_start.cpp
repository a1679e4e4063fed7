#include "io/printout/line_start.hpp"

#include <algorithm>
#include <optional>

#include "io/printout/latex.hpp"
#include "io/printout/list_functions.hpp"
#include "io/printout/table_cells.hpp"
#include "io/printout/titles.hpp"
#include "io/stream/number_text.hpp"

namespace exalin::detail {
namespace {

using Content = LineStart::Content;

std::size_t match_length(std::string_view text, const std::regex& pattern) {
  TextMatch match;
  return search_start(text, match, pattern) ? static_cast<std::size_t>(match.length(0)) : 0;
}

// Of GAP, Julia, Octave, R, Magma, Python, MATLAB, PARI, a shell, Sage, IPython, Mathematica,
// Macaulay2 and Maxima.
std::size_t prompt_length(std::string_view text) {
  static const std::regex prompt(
      R"(^(?:gap>|(?:[A-Za-z][\w:]*>|gp >|>{1,3}|\?|\$|sage:|In ?\[\d+\]:=?|i+\d+ :|\(%i\d+\))(?= |$)))");
  return match_length(text, prompt);
}

std::size_t output_label_length(std::string_view text) {
  static const std::regex label(R"(^(?:Out ?\[\d+\](?://\w+)?[:=]|\(%o\d+\)(?:/\w+/)?|%\d+ ?=))");
  return match_length(text, label);
}

// Up to the first semicolon that is outside of brackets and strings.
std::string_view first_statement(std::string_view text) {
  std::size_t depth = 0;
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (is_opening_bracket(text[i])) ++depth;
    if (contains(")]}", text.substr(i, 1)) && depth > 0) --depth;
    if (text[i] == ';' && depth == 0) return text.substr(0, i);
  }
  return text;
}

// Whether the bracket at the start of the text opens entries, rather than a label or a remark.
bool opens_list(std::string_view text) {
  const std::string_view inner =
      text.substr(std::min(text.find_first_not_of("[{( \t"), text.size()));
  if (inner.empty()) return true;
  const bool has_letters = std::ranges::any_of(text.substr(0, 200), is_letter);
  if (text[0] == '(') {
    const std::string_view first = inner.substr(0, inner.find(')'));
    if (contains(text.substr(0, text.size() - inner.size()), "[")) return true;
    return first.find_first_of(" ,(") != first.npos && !first.starts_with("mod") &&
           !contains(first, " x ") && (!has_letters || count_words_of_prose(text) == 0);
  }
  // The labels of R and Macaulay2, and titles like "[7, 4, 3] Linear Code".
  const std::string_view group = text.substr(0, text.find_first_of("]}"));
  const std::string_view after = trimmed(text.substr(std::min(group.size() + 1, text.size())));
  if ((group.starts_with("[,") && is_digits(group.substr(2))) ||
      (text[0] == '{' && after.starts_with('|')) ||
      (group.ends_with(',') && is_digits(trimmed(group, "[,")) && after.find_first_of(",;[]") > 0 &&
       !after.empty())) {
    return false;
  }
  if (!has_letters) return true;
  if (contains(group, " x ") && is_heading(text)) return false;
  if (contains(lower_case(after), " code") || lower_case(after).starts_with("code"))
    return contains(after, "#");
  return std::ranges::any_of(group, is_digit) || text[0] == '{' || contains(group, "\"") ||
         count_words_of_prose(group) == 0;
}

std::string_view name_before(std::string_view text, std::size_t end) {
  std::size_t start = end;
  while (start > 0 && (starts_name(text[start - 1]) || is_digit(text[start - 1]))) --start;
  return text.substr(start, end - start);
}

// The first bracket that opens entries; not an index, as in A[0].
std::size_t find_entries(std::string_view text) {
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') is_quoted = !is_quoted;
    if (is_quoted || !is_opening_bracket(text[i])) continue;
    const std::string_view name = name_before(text, i);
    const std::string_view inner = trimmed(text.substr(i + 1, 8));
    const bool is_nested = !inner.empty() && is_opening_bracket(inner[0]);
    const bool has_number = inner.empty() || is_digit(inner[0]) || inner[0] == '-';
    if (text[i] == '(') {
      if ((name == "c" && has_number) || (is_constructor(name) && inner.starts_with('('))) return i;
      continue;
    }
    const char before = i > 0 ? text[i - 1] : ' ';
    const bool is_index = name.empty()
                              ? contains("]^", {&before, 1}) || (before == '}' && text[i] == '{')
                              : !is_constructor(name) && !is_among(name, "ZZ QQ");
    const bool is_argument = before == '(' || contains(text.substr(0, i), "(");
    if (is_nested || (!is_index && (has_number || (is_argument && text[i] == '[')))) return i;
  }
  return text.npos;
}

// Where the list starts that the text ends with, counting its constructor or factor to it.
std::optional<std::size_t> find_list(std::string_view text, bool is_typed) {
  if (is_opening_bracket(text[0]) && opens_list(text)) return 0;
  if (text.find_first_of("([{") == text.npos) return std::nullopt;
  static const std::regex call(R"(^([A-Za-z_][\w.]*)(?:\(|\[|\{| +[\[{(]))");
  TextMatch match;
  const bool is_call = search_start(text, match, call);
  const bool is_known = is_call && is_constructor(match.str(1));
  const bool is_attached = is_call && match.length(0) == match.length(1) + 1;
  const std::size_t list = is_opening_bracket(text[0]) ? text.npos : find_entries(text);
  if (list == text.npos) {
    if (!is_attached || text[match.length(1)] != '(') return std::nullopt;
    const bool goes_on = is_known && std::ranges::count(text, '(') > std::ranges::count(text, ')');
    const bool needs_no_list = !is_typed && is_among(match.str(1), "Mat Mod matrix Matrix") &&
                               count_words_of_prose(text) == 0;
    return goes_on || needs_no_list ? std::optional(0) : std::nullopt;
  }
  if (is_known || is_attached) return 0;
  if (list == 2 &&
      (text.starts_with("- ") || text.starts_with("* "))) {  // An item in YAML or Markdown.
    if (text[0] == '*' || !trimmed(text.substr(list + 1)).starts_with(text[list])) return list;
    throw InvalidArgument(
        "the dash may negate the matrix, or mark an item; remove it or its blank");
  }

  static const std::regex label(R"(^(?:[\w ]+: *|[A-Za-z]\w* +)$)");
  const std::string_view before = text.substr(0, list);
  const std::string_view group = text.substr(list, text.find_first_of("]}", list) - list);
  const bool is_nested = group.find_first_of("[{", 1) != group.npos;
  if (search_start(before, label) || count_words_of_prose(before) > 0) {
    if (before.ends_with('(')) return 0;
    const bool is_row = search_start(before, label) && group.find_first_of(" ,") != group.npos;
    return is_nested || is_row ? std::optional(list) : std::nullopt;
  }
  return 0;
}

// Whether what is assigned could be a row of a table, which must not be lost.
bool may_be_row(std::string_view text, bool is_typed) {
  if (!is_typed && text.ends_with('|')) return true;
  if (trimmed(text, " \t,;").find_first_of(" \t,") == text.npos) return false;
  if (is_typed) return text.find_first_not_of("0123456789-./, \t") == text.npos;
  return text.find_first_of("=(\"'\\#") == text.npos && !contains(text, " * ") &&
         std::ranges::any_of(text, is_digit) && count_words_of_prose(text) == 0;
}

// Takes "A =", "m :=", "x <-", "int a[2][2] =", "return", and Maxima's "A:".
bool take_assignment(std::string_view& text, LineStart& start) {
  static const std::regex entry(R"(^\w+(?:(?:\[[\d, ]+\])+|\(\d+, ?\d+\)) *(?::?=|<-) *[-\d])");
  static const std::regex assignment(
      R"(^(?:return\b|([^\d\s\[({|.+"'<-][^=,;"#]*?) *(:=|=(?![=>])|<-)))");
  static const std::regex label(R"(^(\w[\w ]*): *(?=[A-Za-z_][\w.]*\())");
  if (search_start(text, entry)) {
    throw InvalidArgument("entries are assigned one by one; save the whole matrix");
  }
  TextMatch match;
  if (!search_start(text, match, assignment) &&
      !(search_start(text, match, label) && find_list(text.substr(match.length(0)), true))) {
    return false;
  }
  const std::string target = match[1].matched ? match.str(1) : "return";
  const std::string_view rest = text.substr(match.length(0));
  const bool is_in_call = std::ranges::count(target, '(') != std::ranges::count(target, ')');
  const bool is_label_of_cells =
      !rest.empty() && !is_blank(rest[0]) && !start.is_typed && may_be_row(rest, true);
  if (is_in_call || is_label_of_cells || contains(target, "[[") || contains(target, "\\begin"))
    return false;
  start.target = target;
  start.is_gap = start.is_gap || target == "return" || (match.size() > 2 && match.str(2) == ":=");
  text = trimmed(rest);
  return true;
}

// Most lines are rows, and cost no search.
bool may_have_prefix(std::string_view text) {
  if (text.empty() || is_digit(text[0]) || contains("-[{|.\"", text.substr(0, 1))) return false;
  return text.substr(0, 200).find_first_of(">?$:=%<") != text.npos || text.starts_with("return");
}

}  // namespace

LineStart analyse_line_start(std::string_view line, bool is_typed) {
  LineStart start{.is_typed = is_typed};
  std::string_view text = trimmed(line, " \t`");
  if (find_latex_matrix(text)) {
    start.content = Content::latex;
    return start;
  }
  const auto offset_of = [&](std::string_view part) {
    return part.empty() ? line.size() : static_cast<std::size_t>(part.data() - line.data());
  };
  const std::size_t indent = offset_of(text);
  if (may_have_prefix(text)) {
    const std::size_t prompt = prompt_length(text);
    start.is_typed = is_typed || prompt > 0;
    start.is_gap = text.starts_with("gap>") || text.starts_with("brk>");
    text = trimmed(text.substr(prompt > 0 ? prompt : output_label_length(text)));
    while (may_have_prefix(text) && take_assignment(text, start)) {
    }
  }
  start.offset = offset_of(text);
  start.has_prefix = start.offset > indent;
  const bool is_code = start.has_prefix || is_typed || text.starts_with("local ");
  if (is_code) text = first_statement(text);

  if (trimmed(text, "[ ").starts_with('<') && std::ranges::any_of(text, is_letter) &&
      (text.ends_with('>') || count_words_of_prose(text) > 0)) {
    start.content = Content::angled;
  } else if (const auto list = text.empty()     ? std::nullopt
                               : text[0] == '<' ? 0
                                                : find_list(text, start.is_typed)) {
    start.content = Content::list;
    start.is_label = *list > 0 && !start.has_prefix;
    start.offset += *list;
    start.has_prefix = start.offset > indent;
  } else if (is_code && (text.empty() || !may_be_row(trimmed(line.substr(start.offset)),
                                                     start.is_typed || start.is_gap))) {
    start.content = Content::statement;
  }
  return start;
}

bool ends_table(std::string_view line) {
  if (is_fence(line)) return true;
  const std::string_view text = trimmed(line);
  if (text.empty() || is_comment_line(text) || text.starts_with('%')) return false;
  try {
    return analyse_line_start(line).content != Content::text;
  } catch (const InvalidArgument&) {
    return true;  // It is reported once the cursor is there.
  }
}

std::string_view line_below(TextReader& in) {
  const std::size_t length = in.peek_line_start(0, longest_line_start).size();
  return length < longest_line_start ? in.peek_line_start(length + 1, longest_line_start) : "";
}

bool is_fence(std::string_view line) {
  line = trimmed(line);
  if (line == "\\[" || line == "\\]") return true;
  return (line.starts_with("```") || line.starts_with("~~~")) &&
         line.find_first_of("[{(") == line.npos;
}

}  // namespace exalin::detail
