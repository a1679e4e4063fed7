#include "io/printout/remarks.hpp"

#include <fmt/format.h>

#include "io/formats/triples.hpp"
#include "io/printout/line_start.hpp"
#include "io/printout/table_cells.hpp"
#include "io/printout/titles.hpp"

namespace exalin::detail {
namespace {

bool is_macaulay_type(std::string_view line) {
  return line.starts_with('o') && is_digits(line.substr(1, line.find(' ') - 1)) &&
         contains(line, " : ");
}

}  // namespace

bool is_remark(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with('%')) {
    if (starts_market_banner(line))
      throw InvalidArgument("a Matrix Market file must start with its banner");
    return line.size() == 1 || !is_digit(line[1]) || !contains(line, "=");
  }
  return is_comment_line(line) || line.starts_with("//") || line.starts_with("\\\\") ||
         (line.starts_with("-- ") && count_words_of_prose(line) > 0) ||
         (line.starts_with("(*") && line.ends_with("*)")) ||
         (line.starts_with("/*") && line.ends_with("*/"));
}

bool is_name_comment(std::string_view comment) {
  comment = trimmed(comment, "#% \t:");
  const std::string word = lower_case(take_word(comment));
  return !word.empty() && is_letter(word[0]) && !word.starts_with("row") &&
         (comment.empty() || is_digits(trimmed(comment)));
}

bool is_block_rule(std::string_view line) {
  line = trimmed(line);
  return line.size() > 2 && line.starts_with('[') && line.ends_with(']') &&
         trimmed(line.substr(1, line.size() - 2), "-+").empty();
}

bool starts_with_number(std::string_view line) {
  line = trimmed(line, " \t|\"+-");
  return !line.empty() && (is_digit(line[0]) || line[0] == '.');
}

std::optional<char> announced_separator(std::string_view line) {
  line = trimmed(line, "\"");
  if (line.size() != 5 || lower_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  if (contains(",;\t |", line.substr(4))) return line[4];
  throw InvalidArgument(fmt::format("{} cannot separate cells", quoted_text(line.substr(4))));
}

bool starts_octave_variable(std::string_view comment) {
  constexpr std::string_view key = "# type: ";
  const std::string_view type = comment.starts_with(key) ? trimmed(comment.substr(key.size())) : "";
  const bool is_unread =
      type.ends_with("range") || type == "cell" || type.ends_with("struct") ||
      (type.ends_with(" matrix") &&
       (contains(type, "int") || is_among(type.substr(0, type.find(' ')),
                                          "sparse diagonal permutation bool complex float")));
  if (is_unread) {
    throw InvalidArgument(fmt::format(
        "Octave does not store the type {} by rows; save full(double(A))", quoted_text(type)));
  }
  return comment.starts_with("# name: ");
}

bool is_at_part_title(TextReader& in) {
  const std::string_view line = trimmed(in.peek_line_start(0, longest_line_start));
  if (line.ends_with('=') && contains(line, ":,")) return true;
  return line.starts_with("[[") && is_digits(trimmed(line, "[]")) &&
         contains(line_below(in), "[,1]");
}

bool starts_column(TextReader& in, std::size_t offset) {
  if (!starts_with_number(in.peek_line_start(offset, longest_line_start))) return false;
  const std::string_view below = line_below(in);
  return below.starts_with("  ") && starts_with_number(below) && !contains(trimmed(below), " ");
}

bool starts_macaulay_type(TextReader& in) {
  const std::string_view line = in.peek_line_start(0, longest_line_start);
  return is_macaulay_type(line) || (line.starts_with("      ") && is_macaulay_type(line_below(in)));
}

std::optional<Ring> take_macaulay_type(TextReader& in) {
  std::string above;
  if (!is_macaulay_type(in.peek_line())) {
    above = trimmed(in.peek_line());
    in.skip_line();
  }
  const std::string type(in.peek_line());
  in.skip_line();
  if (contains(type, "Matrix QQ")) return Ring::rationals();
  if (!contains(type, "(--")) return std::nullopt;
  std::string_view below = in.peek_line();  // The denominator of ZZ/7.
  const std::string modulus(take_word(below));
  in.skip_line();
  if (!above.starts_with("ZZ") || !contains(type, "Matrix")) return std::nullopt;
  return Ring::integers_mod(parse_integer(modulus));
}

bool is_lone_answer(TextReader& in) {
  const std::string_view line = trimmed(in.peek_line_start(0, longest_line_start));
  if (line.find_first_of(" \t,;|") != line.npos || count_words_of_prose(line) > 0) return false;
  std::size_t ahead = 0;
  do {
    ahead += in.peek_line(ahead).size() + 1;
  } while (in.peek(ahead) != TextReader::end &&
           is_empty_line(in.peek_line_start(ahead, longest_line_start)));
  return in.peek(ahead) == TextReader::end ||
         ends_table(in.peek_line_start(ahead, longest_line_start));
}

TableHeader parse_table_header(std::string_view header) {
  const auto expect = [&](std::string_view word) {
    if (lower_case(take_word(header)) == word) return;
    throw InvalidArgument("the header should read like \"# exalin table v1: 2 x 3 over GF(5)\"");
  };
  expect("v1:");
  const std::size_t rows = parse_dimension(take_word(header));
  expect("x");
  const std::size_t cols = parse_dimension(take_word(header));
  expect("over");
  return {rows, cols, Ring::parse(trimmed(header))};
}

bool starts_listed_entries(std::string_view line) {
  return !line.empty() && is_digit(line[0]) && contains(line, " over ") &&
         (contains(line, " {(") || line.ends_with(" {}"));
}

SparseMatrix read_listed_entries(TextReader& in, ReadJob& job) {
  const std::string_view line = in.peek_line_start(0, longest_line_start);
  const std::size_t open = line.find('{');
  const auto [rows, cols, ring] = parse_table_header("v1: " + std::string(line.substr(0, open)));
  in.advance(open);
  TripleBuilder builder(job, rows, cols, ring, Meaning::number);
  ListLexer lexer(in);
  lexer.open();
  while (lexer.accept("(")) {
    const Integer row = lexer.take_number().numerator();
    lexer.expect(",");
    const Integer col = lexer.take_number().numerator();
    lexer.expect("):");
    const bool is_negative = lexer.accept("-");
    Rational value = lexer.take_number();
    if (lexer.accept("/")) value /= lexer.take_number();
    builder.add(row + 1, col + 1, value, is_negative);
    lexer.accept(",");
  }
  lexer.close();
  return builder.finish();
}

}  // namespace exalin::detail
