#include "io/printout/digit_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/formats/matrix_builder.hpp"
#include "io/printout/line_start.hpp"
#include "io/stream/number_text.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t most_lines_surveyed = 64;
constexpr std::string_view all_symbols = ".0123456789abcdefghijklmnopqrstuvwxyz";

std::int64_t symbol_value(char c) { return c == '.' ? 0 : is_digit(c) ? c - '0' : c - 'a' + 10; }

// The line this far past the cursor, with those that GAP has broken off it by a backslash. `ahead`
// moves to the next.
std::string take_joined_line(TextReader& in, std::size_t& ahead) {
  std::string line;
  do {
    if (!line.empty()) line.pop_back();
    const std::string_view part = in.peek_line(ahead);
    line += part;
    ahead += part.size();
  } while (in.peek(ahead) != TextReader::end && ++ahead > 0 && line.ends_with('\\'));
  return line;
}

// The symbols of a line that has nothing else but brackets; else it is empty.
std::string_view symbols_of(std::string_view line, bool is_bracketed) {
  line = trimmed(line);
  if (is_bracketed && !line.ends_with(']')) return {};
  if (is_bracketed) line = trimmed(line.substr(0, line.size() - 1), "[");
  const std::string_view allowed = all_symbols.substr(0, is_bracketed ? all_symbols.size() : 11);
  return line.find_first_not_of(allowed) == line.npos ? line : std::string_view();
}

struct DigitSurvey {
  std::size_t rows = 0;
  std::size_t length = 0;
  std::int64_t largest = 0;
  bool has_leading_zero = false;
  bool has_zero = false;
  bool has_dot = false;
  bool is_regular = true;
};

DigitSurvey survey_digits(TextReader& in, bool is_bracketed) {
  DigitSurvey survey;
  const bool is_nested = in.looking_at("[[");
  for (std::size_t ahead = 0; survey.rows < most_lines_surveyed; ++survey.rows) {
    const std::string line = take_joined_line(in, ahead);
    const std::string_view symbols = symbols_of(line, is_bracketed);
    if (symbols.empty()) {
      // cvec closes the whole on a line of its own, and indents the rows. fplll does not indent.
      if (is_nested) survey.is_regular = survey.is_regular && trimmed(line) == "]";
      break;
    }
    if (survey.rows == 0) survey.length = symbols.size();
    if (symbols.size() != survey.length ||
        (is_bracketed && survey.rows > 0 && !(is_nested && line.starts_with(" [")))) {
      survey.is_regular = false;
      break;
    }
    for (const char c : symbols) survey.largest = std::max(survey.largest, symbol_value(c));
    survey.has_leading_zero = survey.has_leading_zero || symbols[0] == '0';
    survey.has_zero = survey.has_zero || contains(symbols, "0");
    survey.has_dot = survey.has_dot || contains(symbols, ".");
  }
  return survey;
}

AnyMatrix read_symbols(TextReader& in, ReadJob& job, const Ring& ring, bool is_bracketed) {
  const bool is_nested = in.looking_at("[[");
  MatrixBuilder builder(job, ring, Meaning::number);
  for (std::size_t length = 0;; in.advance(std::exchange(length, 0))) {
    const std::string line = take_joined_line(in, length);
    const std::string_view symbols = symbols_of(line, is_bracketed);
    if (symbols.empty()) break;
    for (const char c : symbols) builder.push(symbol_value(c));
    builder.end_row();
  }
  if (is_nested) {
    if (trimmed(in.peek_line()) != "]") in.fail_expecting("a row or \"]\"");
    in.skip_line();
  }
  return builder.finish();
}

}  // namespace

std::optional<AnyMatrix> read_digit_rows(TextReader& in, ReadJob& job,
                                         const std::optional<Ring>& ring) {
  const bool is_bracketed = in.peek() == '[';
  const std::string_view start = trimmed(in.peek_line_start(0, longest_line_start), "[] \t\\");
  if (start.find_first_not_of(all_symbols) != start.npos) return std::nullopt;
  const DigitSurvey lines = survey_digits(in, is_bracketed);
  if (!lines.is_regular || lines.length < 2 ||
      (lines.has_zero && (is_bracketed || lines.has_dot))) {
    return std::nullopt;
  }
  const bool is_finite = ring && ring->is_finite();
  const bool fits =
      is_finite && lines.largest < ring->size() && ring->size() <= (is_bracketed ? 36 : 10);
  // Of equally long integers in a table, only so many make a pattern.
  const bool is_block = job.format == Format::table && lines.rows > 1 && lines.length > 2;
  const bool is_plain = is_bracketed
                            ? lines.rows > 1 || ((lines.has_dot || lines.largest > 9) && fits)
                            : lines.has_leading_zero || (lines.has_dot && is_block && fits) ||
                                  (is_block && fits && ring->size() == 2);
  if (is_plain && fits) return read_symbols(in, job, *ring, is_bracketed);
  if (!is_plain &&
      !(is_bracketed ? fits : is_block && (fits || (lines.largest < 2 && !lines.has_dot)))) {
    return std::nullopt;
  }
  throw MalformedInput(fmt::format(
      "{}: the lines may be one column of integers (--from {}), or rows of single digits ({})",
      in.place(), is_bracketed ? "fplll" : "table",
      is_finite ? "put blanks between them"
                : "name their field with --ring, or put blanks between them"));
}

}  // namespace exalin::detail
