#include <fmt/format.h>

#include "io/formats.hpp"
#include "io/matrix_builder.hpp"
#include "io/number_text.hpp"
#include "io/text_writer.hpp"

// Rows in brackets, without commas. fplll, NTL and FLINT put brackets round the whole as well:
// [[1 2] [3 4]]. Magma, Sage and PARI's prompt print the rows alone: [1 2] [3 4].

namespace exalin::detail {
namespace {

bool ends_bracketed_entry(int c) {
  return is_space(c) || c == ']' || c == '[' || c == '|' || c == '#' || c == TextReader::end;
}

// Magma breaks long lines with a backslash, even inside a number.
int skip_space_and_breaks(TextReader& in) {
  while (in.skip_space() == '\\' && in.looking_at("\\\n")) in.advance(2);
  return in.peek();
}

void read_bracketed_entry(TextReader& in, MatrixBuilder& builder) {
  std::int64_t value = 0;
  const std::string_view window = in.window();
  std::size_t length = scan_short_integer(window.data(), value);
  if (length > 0 && ends_bracketed_entry(window.data()[length])) {
    builder.push(value);
  } else {
    std::string text;
    for (length = 0; !ends_bracketed_entry(in.peek(length)); ++length) {
      if (in.peek(length) == '\\' && in.peek(length + 1) == '\n') {
        ++length;
      } else {
        text += static_cast<char>(in.peek(length));
      }
    }
    builder.push(parse_fraction(text));
  }
  in.advance(length);
}

// Sage marks the blocks of a matrix by bars in its rows, and by rules like [---+-] between them.
bool skip_block_rule(TextReader& in) {
  std::size_t length = 1;
  while (in.peek(length) == '-' || in.peek(length) == '+') ++length;
  if (length == 1 || in.peek(length) != ']') return false;
  in.advance(length + 1);
  return true;
}

void read_bracketed_rows(TextReader& in, MatrixBuilder& builder) {
  while (skip_space_and_breaks(in) == '[') {
    if (skip_block_rule(in)) continue;
    in.advance(1);
    for (int c = skip_space_and_breaks(in); c != ']'; c = skip_space_and_breaks(in)) {
      if (c == '[' || c == TextReader::end) in.fail_expecting("an entry or \"]\"");
      c == '|' ? in.advance(1) : read_bracketed_entry(in, builder);
    }
    builder.end_row();
    in.advance(1);
  }
}

// The length of PARI's "%1 =" at the start of a text, or 0.
std::size_t pari_label_length(std::string_view text) {
  const std::size_t end = text.find(" =");
  return text.starts_with('%') && end != text.npos && is_digits(text.substr(1, end - 1)) ? end + 2
                                                                                         : 0;
}

bool is_flint_heading(std::string_view line) {
  return line.starts_with('<') && line.find(" integer matrix mod ") != line.npos;
}

// Below a line like "<2 x 3 integer matrix mod 7>".
void read_flint_residues(TextReader& in, ReadJob& job) {
  std::string_view heading = trimmed(in.peek_line(), "<> \t");
  const Integer modulus = parse_integer(heading.substr(heading.rfind(' ') + 1));
  const std::size_t rows = parse_dimension(take_word(heading));
  take_word(heading);
  const std::size_t cols = parse_dimension(take_word(heading));
  MatrixBuilder builder(job, Ring::integers_mod(modulus), Meaning::number);
  builder.expect_shape(rows, cols);
  in.skip_line();
  read_bracketed_rows(in, builder);
  job.matrices.push_back(builder.finish());
}

void read_bracketed_matrix(TextReader& in, ReadJob& job) {
  if (in.peek() == '%') in.advance(pari_label_length(in.peek_line()));
  if (in.skip_space() != '[') in.fail_expecting("\"[\"");
  std::size_t second = 1;
  while (is_space(in.peek(second))) ++second;
  const bool has_outer_brackets = in.peek(second) == '[' || in.peek(second) == ']';
  MatrixBuilder builder(job);
  if (has_outer_brackets) in.advance(1);
  read_bracketed_rows(in, builder);
  if (has_outer_brackets) {
    if (in.peek() != ']') in.fail_expecting("\"[\" or \"]\"");
    in.advance(1);
  }
  job.matrices.push_back(builder.finish());
}

void read_brackets(TextReader& in, ReadJob& job) {
  while (in.skip_space() != TextReader::end) {
    const bool has_heading = in.peek() == '<' && is_flint_heading(in.peek_line());
    has_heading ? read_flint_residues(in, job) : read_bracketed_matrix(in, job);
  }
}

// Two entries or rows with only space between them are in no other format, although GAP would
// take [1 -2] for a difference. A single entry, as in [[5]], means the same in JSON.
Match probe_brackets(const Head& head) {
  if (is_flint_heading(head.line)) return Match::certain;
  const std::size_t label = pari_label_length(head.line);
  const std::string_view text = trimmed(head.content.substr(label), " \t\n");
  if (!text.starts_with('[')) return Match::no;
  bool lacks_a_comma = label > 0;
  char last = '[';  // That is no space.
  for (std::size_t i = 1; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '#') {
      i = std::min(text.find('\n', i), text.size());
      continue;
    }
    if (std::string_view(",;(*{\"").find(c) != std::string_view::npos) return Match::no;
    if (is_space(c)) continue;
    const bool starts_number =
        is_digit(c) || (c == '-' && i + 1 < text.size() && is_digit(text[i + 1]));
    lacks_a_comma |= (last == ']' && c == '[') || c == '|' ||
                     (is_digit(last) && is_space(text[i - 1]) && starts_number);
    last = c;
  }
  if (lacks_a_comma) return Match::certain;
  const bool ends_in_first_entry = head.bytes.size() >= ByteSource::chunk_size && is_digit(last);
  return ends_in_first_entry ? Match::possible : Match::no;
}

void write_printed_rows(TextWriter& out, AnyMatrixView a) {
  RowText text(a);
  std::size_t width = 0;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    text.load(i);
    for (std::size_t j = 0; j < a.cols(); ++j) width = std::max(width, text.entry(j).size());
    out.finish_row(0, a.rows());
  }
  for (std::size_t i = 0; i < a.rows(); ++i) {
    text.load(i);
    for (std::size_t j = 0; j < a.cols(); ++j) {
      out.put(fmt::format("{}{:>{}}", j == 0 ? '[' : ' ', text.entry(j), width));
    }
    out.put("]\n");
    out.finish_row(i, a.rows());
  }
}

// Without a title, as fplll and NTL know no comments.
void write_brackets(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  if (!a.ring() || a.ring()->is_finite()) refuse_to_write(a, format, "it holds ZZ and QQ only");
  if (a.rows() == 0 && a.cols() > 0) refuse_to_write(a, format, "it has no width without rows");
  if (format == Format::printed_rows && a.rows() > 0 && a.cols() > 0)
    return write_printed_rows(out, a);
  out.put('[');
  RowText text(a);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    out.put('[');
    text.write(out, i, " ");
    out.put("]\n");
    out.finish_row(i, a.rows());
  }
  out.put("]\n");
}

}  // namespace

const Codec brackets_codec{.description = "rows in brackets",
                           .probe = probe_brackets,
                           .read_text = read_brackets,
                           .write = write_brackets};

}  // namespace exalin::detail
