#include "io/printout/latex.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/printout/line_start.hpp"
#include "io/printout/table_cells.hpp"
#include "io/printout/titles.hpp"
#include "io/stream/number_text.hpp"

namespace exalin::detail {
namespace {

// A group in braces, or else one character.
std::string_view take_argument(std::string_view& text) {
  text = trimmed(text);
  std::size_t length = 0;
  for (std::size_t depth = 0; length < text.size();) {
    if (text[length] == '{') ++depth;
    if (text[length++] == '}' && depth > 0) --depth;
    if (depth == 0) break;
  }
  const std::string_view argument = text.substr(0, length);
  text.remove_prefix(length);
  return trimmed(argument, "{} ");
}

// The text as a table would have it. A command that may change a value stays, and is refused.
std::string without_markup(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const char c = text[0];
    text.remove_prefix(1);
    if (c != '\\') {
      // The blank in 2 a + 1 multiplies.
      if (is_letter(c) && plain.size() > 1 && plain.back() == ' ' && is_digit(plain.end()[-2]))
        plain.pop_back();
      if (!contains("${}", {&c, 1})) plain += c == '~' || is_space(c) ? ' ' : c;
      continue;
    }
    const auto length =
        static_cast<std::size_t>(std::ranges::find_if_not(text, is_letter) - text.begin());
    const std::string_view command = text.substr(0, std::max<std::size_t>(length, 1));
    text.remove_prefix(command.size());
    if (is_among(command, "frac tfrac dfrac sfrac nicefrac")) {
      const std::string_view numerator = take_argument(text);
      if (!plain.empty() && is_digit(plain.back())) plain += ' ';  // 2 1/2 is not 21/2.
      plain += fmt::format("{}/{}", numerator, take_argument(text));
    } else if (is_among(command,
                        "phantom hphantom vphantom cline color textcolor cellcolor hspace label")) {
      take_argument(text);
    } else if (is_among(command, "left right big Big bigl bigr Bigl Bigr")) {
      text = trimmed(text);
      text.remove_prefix(std::min<std::size_t>(text.starts_with('\\') ? 2 : 1, text.size()));
    } else if (command == "cdot" || command.ends_with("dots")) {
      plain += command == "cdot" ? "." : "...";
    } else if (is_among(command, "top intercal")) {
      plain += 'T';
    } else if (is_variable_name(command) && command.size() > 1) {
      plain = std::string(plain.substr(0, plain.find_last_not_of(' ') + 1)).append(command);
    } else if (command != " " &&
               !is_among(command,
                         ", ; : ! quad qquad hline toprule midrule bottomrule displaystyle "
                         "mathbf mathrm mathsf text textbf bm boldsymbol mathstrut")) {
      plain.append("\\").append(command);
    }
  }
  return std::string(trimmed(plain));
}

// Like the 1/2 of "A = \frac12 \left(".
std::optional<Rational> factor_before(std::string text) {
  static const std::regex start(
      R"(^.*(?:[=$:,]|\\\[|\\\(|\\begin\{\w+\*?\}|\\end\{\w+\*?\}|\\q?quad|[A-Za-z]{3} (?!\\frac)))");
  text.erase(0, text.size() - std::min<std::size_t>(text.size(), 300));
  TextMatch match;
  const std::string_view whole = text;
  const std::string plain =
      without_markup(whole.substr(search_start(whole, match, start) ? match.length(0) : 0));
  std::string factor(trimmed(plain, " &.*(["));
  if (factor.starts_with("- ")) factor = '-' + std::string(trimmed(factor.substr(1)));
  if (factor.empty()) return std::nullopt;
  return factor == "-" ? -1 : parse_cell(factor, '.');
}

// Takes what closes the matrix, and tells whether that transposes it.
bool take_suffix(TextReader& in) {
  std::size_t ahead = 0;
  while (is_space(in.peek(ahead))) ++ahead;
  if (in.peek_line_start(ahead, 6) == "\\right") in.advance(ahead);
  static const std::regex end(R"(\$|\\\]|\\\)|\\end|\\q?quad|\\\\|[,.;%]|= *$)");
  const std::string_view line = in.peek_line_start(0, longest_line_start);
  TextMatch match;
  const std::size_t length = search_start(line, match, end) ? match.position(0) : line.size();
  const std::string plain = without_markup(line.substr(0, length));
  const std::string_view suffix = trimmed(plain, " )]");
  if (!suffix.empty() && !is_among(suffix, "^T ^t")) {
    in.fail(fmt::format("{} follows the matrix, and may change it", quoted_text(suffix)));
  }
  in.advance(length);
  return !suffix.empty();
}

// The text up to the end of the row, without comments; `is_last` if the environment ends there.
std::string take_row(TextReader& in, bool& is_last) {
  std::string row;
  for (std::size_t depth = 0; !in.looking_at("\\\\") && !in.looking_at("\\cr");) {
    is_last = in.looking_at("\\end{") || (in.peek() == '}' && depth-- == 0);
    if (is_last) break;
    if (in.peek() == '{') ++depth;
    if (in.peek() == TextReader::end) in.fail_expecting("\"\\end\"");
    if (in.peek() == '%') {
      in.skip_line();
      continue;
    }
    row += static_cast<char>(in.peek());
    in.advance(1);
  }
  const std::string_view line = in.peek_line_start(0, longest_line_start);
  std::size_t length = is_last ? line.find('}') + 1 : line[1] == 'c' ? 3 : 2;
  if (!is_last && line.substr(length, 1) == "[") length = std::max(length, line.find(']') + 1);
  in.advance(length);
  return row;
}

std::vector<std::string> cells_of(std::string_view row) {
  std::vector<std::string> cells;
  for (std::size_t start = 0, end = 0; start <= row.size(); start = end + 1) {
    end = std::min(row.find('&', start), row.size());
    cells.push_back(without_markup(row.substr(start, end - start)));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

void read_latex_rows(TextReader& in, MatrixBuilder& builder, bool may_have_labels,
                     ListScope& scope) {
  bool has_row_labels = false;
  for (bool is_last = false; !is_last;) {
    const std::vector<std::string> cells = cells_of(take_row(in, is_last));
    if (cells.empty()) continue;
    const auto is_text = [&](const std::string& cell) {
      return !cell.empty() && is_label(cell) && !cell.starts_with('\\') &&
             (cells[0].empty() || variable_of(cell).empty());
    };
    if (std::exchange(may_have_labels, false) &&
        std::all_of(cells.begin() + 1, cells.end(), is_text) &&
        (cells[0].empty() || is_text(cells[0]))) {
      has_row_labels = cells[0].empty();
      scope.job.note("skipped the labels of the table");
      continue;
    }
    for (const std::string& cell : std::span(cells).subspan(has_row_labels ? 1 : 0)) {
      if (cell.empty()) throw InvalidArgument("a cell of this row is empty; write 0 for zero");
      push_cell(cell, builder, scope);
    }
    builder.end_row();
  }
}

}  // namespace

std::optional<std::size_t> find_latex_matrix(std::string_view line) {
  for (std::size_t at = 0; (at = line.find("\\begin{", at)) != line.npos; ++at) {
    std::string_view rest = line.substr(at + 6);
    const std::string name = lower_case(trimmed(take_argument(rest), "*"));
    if (name.ends_with("matrix") || name == "array" || name == "tabular") return at;
  }
  const std::size_t at = std::min(line.find("\\pmatrix{"), line.find("\\matrix{"));
  return at != line.npos ? std::optional(at) : std::nullopt;
}

AnyMatrix read_latex_matrix(TextReader& in, std::span<const std::string> above,
                            MatrixBuilder builder, ListScope& scope) {
  const std::string_view line = in.peek_line_start(0, longest_line_start);
  const std::size_t begin = *find_latex_matrix(line);
  std::string before;
  for (const std::string& title : above) {
    before = contains(title, "\\") || contains(title, "=") ? before + title + ' ' : "";
  }
  const std::optional<Rational> factor = factor_before(before.append(line.substr(0, begin)));
  const bool is_plain_tex = !line.substr(begin).starts_with("\\begin");
  std::string_view rest = line.substr(line.find('{', begin) + (is_plain_tex ? 1 : 0));
  const std::string_view name = is_plain_tex ? "" : take_argument(rest);
  const bool is_table = name == "array" || name == "tabular";
  if (rest.starts_with('[')) rest.remove_prefix(std::min(rest.find(']'), rest.size() - 1) + 1);
  if (is_table) take_argument(rest);  // The alignment of the columns.
  in.advance(static_cast<std::size_t>(rest.data() - line.data()));

  read_latex_rows(in, builder, is_table, scope);
  AnyMatrix a = builder.finish();
  if (take_suffix(in)) a = transposed(a, scope.job.context);
  if (!factor) return a;
  return scaled(std::move(a), *factor, scope.rings, scope.job.context);
}

}  // namespace exalin::detail
