#include <fmt/format.h>

#include <algorithm>

#include "io/formats.hpp"
#include "io/gap_lexer.hpp"
#include "io/gap_value.hpp"
#include "io/number_text.hpp"
#include "io/text_writer.hpp"

// Matrices as PARI/GP prints and reads them: [1, 2; 3, 4], Mat([1, 2]), matrix(0, 3), Mod(1, 7).
// As in MATLAB and Julia, blanks may stand for the commas.

namespace exalin::detail {
namespace {

// The length of "? ", "A = " or "%1 = " at the start of a statement.
std::size_t pari_prefix_length(std::string_view text) {
  const std::size_t prompt = text.starts_with("? ") ? 2 : 0;
  const auto is_in_name = [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '%' || is_blank(c);
  };
  const auto end = std::find_if_not(text.begin() + prompt, text.end(), is_in_name);
  return end != text.end() && *end == '=' ? end + 1 - text.begin() : prompt;
}

class PariReader {
 public:
  PariReader(TextReader& in, ReadJob& job) : in_(in), job_(job), lexer_(in, job) {}

  void read() {
    while (next() != TextReader::end) {
      if (lexer_.accept(";")) continue;
      in_.peek(longest_prefix);
      in_.advance(pari_prefix_length(in_.window().substr(0, longest_prefix)));
      for (AnyMatrix& a : parse_value(0)) {
        job_.matrices.push_back(with_asked_ring(std::move(a), job_));
      }
    }
  }

 private:
  using Matrices = std::vector<AnyMatrix>;
  static constexpr std::size_t longest_prefix = 200;
  static constexpr std::size_t deepest = 4;

  int next() {
    while (lexer_.next() == '\\' && in_.looking_at("\\\\")) in_.skip_line();
    return lexer_.next();
  }

  bool starts_matrix() { return next() == '[' || in_.looking_at("Mat") || in_.looking_at("mat"); }

  static Matrices one(AnyMatrix a) {
    Matrices list;
    list.push_back(std::move(a));
    return list;
  }

  Matrices parse_value(std::size_t depth) {
    if (depth > deepest) in_.fail("the brackets nest too deeply for matrices");
    Matrices list = parse_bare_value(depth);
    while (next() == '~' || next() == '*') {
      if (lexer_.accept("~")) {
        for (AnyMatrix& a : list) a = transposed(a, job_.context);
      } else {
        lexer_.expect("*");
        multiply(list, parse_entry());
      }
    }
    return list;
  }

  void multiply(Matrices& list, const GapScalar& factor) {
    for (AnyMatrix& a : list) a = scaled(std::move(a), factor, rings_, job_.context);
  }

  Matrices parse_bare_value(std::size_t depth) {
    if (lexer_.accept("[")) return parse_brackets(depth);
    const bool is_residue = lexer_.accept("Mod");
    if (!is_residue && !lexer_.accept("Mat") && !lexer_.accept("matrix")) {
      in_.fail_expecting("a matrix");
    }
    lexer_.expect("(");
    Matrices list;
    if (starts_matrix()) {
      list = parse_value(depth + 1);
    } else if (GapScalar entry = parse_entry(); !is_residue && lexer_.accept(",")) {
      const std::size_t rows = checked_dimension(integer_of(entry));
      const std::size_t cols = checked_dimension(integer_of(parse_entry()));
      require_dense_memory(job_, std::nullopt, rows, cols);
      list = one(IntegerMatrix(rows, cols));
    } else {
      GapRow row;
      row.push(std::move(entry));
      GapMatrixBuilder builder(job_, rings_);
      builder.add(row);
      list = one(builder.finish());
    }
    if (is_residue) multiply(list, FiniteElement{parse_modulus(), 1});
    lexer_.expect(")");
    return list;
  }

  // After the opening bracket.
  Matrices parse_brackets(std::size_t depth) {
    GapMatrixBuilder builder(job_, rings_);
    if (lexer_.accept(";") || next() == ']') {
      lexer_.expect("]");
      return one(builder.finish());
    }
    if (starts_matrix() && !starts_vector()) return parse_list(depth);
    const bool is_nested = next() == '[';
    do {
      if (is_nested) lexer_.expect("[");
      builder.add(parse_row());
      if (is_nested) lexer_.expect("]");
    } while (lexer_.accept(is_nested ? "," : ";"));
    lexer_.expect("]");
    return one(builder.finish());
  }

  // A vector of vectors is a matrix by rows, as in every other format.
  bool starts_vector() {
    std::size_t ahead = 1;
    for (int c = in_.peek(1); c != TextReader::end && c != ';' && c != '[' && c != ']';) {
      c = in_.peek(++ahead);
    }
    return in_.peek() == '[' && in_.peek(ahead) == ']';
  }

  Matrices parse_list(std::size_t depth) {
    Matrices list;
    do {
      for (AnyMatrix& a : parse_value(depth + 1)) list.push_back(std::move(a));
    } while (lexer_.accept(","));
    lexer_.expect("]");
    return list;
  }

  GapRow parse_row() {
    GapRow row;
    do {
      lexer_.take_plain_entries(row.words);
      row.push(parse_entry());
    } while (lexer_.accept(",") || is_followed_by_entry());
    return row;
  }

  // A minus needs a blank before it and none after it, or it might subtract.
  bool is_followed_by_entry() {
    return has_blank_after_entry_ &&
           (is_digit(in_.peek()) || (in_.peek() == '-' && is_digit(in_.peek(1))));
  }

  GapScalar parse_entry() {
    if (!lexer_.accept("Mod")) return parse_number();
    lexer_.expect("(");
    const Rational value = parse_number();
    const Ring ring = parse_modulus();
    lexer_.expect(")");
    has_blank_after_entry_ = false;
    return FiniteElement{ring, rings_.number_in(ring, value)};
  }

  Ring parse_modulus() {
    lexer_.expect(",");
    return rings_.residues(integer_of(parse_number()));
  }

  Rational parse_number() {
    const bool is_negative = lexer_.accept("-");
    Rational value = parse_unsigned();
    if (lexer_.accept("/")) value /= parse_unsigned();
    if (lexer_.next() == '*' && is_letter(in_.peek(1)) && !in_.looking_at("*Mod"))
      refuse_variable();
    return is_negative ? -value : value;
  }

  Rational parse_unsigned() {
    if (is_letter(next())) refuse_variable();
    if (!is_digit(next())) in_.fail_expecting("an entry");
    Rational value = lexer_.take_number();
    has_blank_after_entry_ = is_blank(in_.peek());
    return value;
  }

  [[noreturn]] void refuse_variable() {
    in_.fail("a variable stands for an element whose field the text does not give");
  }

  TextReader& in_;
  ReadJob& job_;
  GapLexer lexer_;
  GapRings rings_;
  bool has_blank_after_entry_ = false;
};

void read_pari(TextReader& in, ReadJob& job) { PariReader(in, job).read(); }

Match probe_pari(const Head& head) {
  if (head.content.starts_with("\\\\")) return Match::certain;
  const std::size_t prefix = pari_prefix_length(head.content);
  const std::string_view text = trimmed(head.content.substr(prefix), " \t\n");
  for (const std::string_view opening : {"Mat(", "matrix(", "Mod("}) {
    if (text.starts_with(opening)) return Match::certain;
  }
  if (!text.starts_with('[')) return Match::no;
  if (prefix > 0) return Match::certain;
  std::size_t depth = 0;
  for (std::size_t i = 0; i < text.size() && text[i] != '"' && text[i] != '{'; ++i) {
    if (text[i] == '#') i = std::min(text.find('\n', i), text.size() - 1);
    if (text[i] == '~' || (text[i] == ';' && depth > 0)) return Match::certain;
    if (text.substr(i, 4) == "Mod(" || text.substr(i, 4) == "Mat(") return Match::certain;
    depth += text[i] == '[' ? 1 : 0;
    depth -= text[i] == ']' && depth > 0 ? 1 : 0;
  }
  // The first row is longer than the head. If no semicolon comes, it is a vector in any format.
  const bool is_open_row = head.bytes.size() >= ByteSource::chunk_size &&
                           text.find_first_not_of("0123456789-/, ", 1) == std::string_view::npos &&
                           text.find(',') != std::string_view::npos;
  return is_open_row ? Match::certain : Match::no;
}

// On one line, since for gp the end of a line ends the statement.
void write_pari(TextWriter& out, AnyMatrixView a, Format format, std::string_view title) {
  const std::optional<Ring> ring = a.ring();
  if (!ring || ring->degree() > 1) {
    refuse_to_write(a, format, "it is for integers, fractions and residues");
  }
  if (!title.empty()) out.put(fmt::format("\\\\ {}\n", title));
  if (a.rows() == 0 || a.cols() == 0) {
    out.put(fmt::format("matrix({}, {})", a.rows(), a.cols()));
  } else {
    out.put(a.rows() == 1 ? "Mat([" : "[");
    RowText text(a);
    for (std::size_t i = 0; i < a.rows(); ++i) {
      if (i > 0) out.put("; ");
      text.write(out, i, ", ");
      out.finish_row(i, a.rows());
    }
    out.put(a.rows() == 1 ? "])" : "]");
  }
  if (ring->is_finite()) out.put(" * Mod(1, " + ring->characteristic().to_string() + ')');
  out.put('\n');
}

}  // namespace

const Codec pari_codec{
    .description = "PARI/GP", .probe = probe_pari, .read_text = read_pari, .write = write_pari};

}  // namespace exalin::detail
