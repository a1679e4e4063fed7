#include <fmt/format.h>

#include <limits>

#include "io/formats/formats.hpp"
#include "io/formats/triples.hpp"
#include "io/stream/text_writer.hpp"
#include "ring/integer_access.hpp"

// SMS: "rows cols M", then triples "row column value" in any order, then "0 0 0". Bare
// triples have neither end, and their largest positions give the shape. A comment of our own tells
// them from a table, and holds the ring.

namespace exalin::detail {
namespace {

constexpr std::string_view triples_banner = "# exalin triples v1: over ";

Match probe_sms(const Head& head) {
  std::string_view rest = head.line;
  const std::string_view rows = take_word(rest);
  if (!is_digits(rows) || !is_digits(take_word(rest))) return Match::no;
  const std::string letter = lower_case(trimmed(rest));
  return letter.size() == 1 && letter.find_first_of("mirp") == 0 ? Match::certain : Match::no;
}

void read_sms(TextReader& in, ReadJob& job) {
  while (in.skip_space() != TextReader::end) {
    const std::string_view line = in.peek_line().substr(0, in.peek_line().find('#'));
    if (probe_sms({line, line, line, line}) == Match::no) in.fail_expecting("\"rows cols M\"");
    const std::size_t rows = checked_dimension(take_number(in, "the rows", parse_integer));
    const std::size_t cols = checked_dimension(take_number(in, "the columns", parse_integer));
    in.skip_line();
    TripleBuilder builder(job, rows, cols);
    while (true) {
      const Integer row = take_number(in, "a triple or the closing \"0 0 0\"", parse_integer);
      const Integer col = take_number(in, "a column", parse_integer);
      const Rational value = take_number(in, "a value", parse_fraction);
      if (row.is_zero() && col.is_zero() && value.is_zero()) break;
      builder.add(row, col, value);
      builder.add_plain_lines(in, std::numeric_limits<std::uint64_t>::max());
    }
    job.matrices.emplace_back(builder.finish());
  }
}

void write_sms(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  if (!a.ring() || a.ring()->degree() > 1) {
    refuse_to_write(a, format, "it is for integers, fractions and residues");
  }
  const bool is_bare = format == Format::triples;
  if (is_bare && (a.rows() == 0 || a.cols() == 0))
    refuse_to_write(a, format, "it has no empty shape");
  if (is_bare) out.put(fmt::format("{}{}\n", triples_banner, a.ring_name()));
  out.put(fmt::format("{} {} {}\n", a.rows(), a.cols(), is_bare ? '0' : 'M'));
  write_triples(out, a);
  if (!is_bare) out.put("0 0 0\n");
}

Match probe_triples(const Head& head) {
  return contains(head.comments(), triples_banner) ? Match::certain : Match::no;
}

// Skips white space and comments; true at our own comment, which starts a matrix, and at the end.
bool ends_triples(TextReader& in) {
  while (is_space(in.peek()) || (in.peek() == '#' && !in.looking_at(triples_banner)) ||
         in.peek() == '%') {
    is_space(in.peek()) ? in.advance(1) : in.skip_line();
  }
  return in.peek() == '#' || in.peek() == TextReader::end;
}

SparseMatrix read_one_list_of_triples(TextReader& in, ReadJob& job) {
  constexpr std::size_t most = SparseMatrix::max_dimension;
  std::optional<Ring> ring;
  if (ends_triples(in) && in.peek() == '#') {
    ring = Ring::parse(trimmed(in.peek_line().substr(triples_banner.size())));
    in.skip_line();
  }
  TripleBuilder builder =
      ring ? TripleBuilder(job, most, most, ring, Meaning::number) : TripleBuilder(job, most, most);
  Integer rows;
  Integer cols;
  while (!ends_triples(in)) {
    const Integer row = take_number(in, "a row", parse_integer);
    const Integer col = take_number(in, "a column", parse_integer);
    builder.add(row, col, take_number(in, "a value", parse_fraction));
    if (!trimmed(in.peek_line().substr(0, in.peek_line().find('#'))).empty()) {
      in.fail("a line should have three numbers");
    }
    rows = std::max(rows, row);
    cols = std::max(cols, col);
  }
  const SparseMatrix entries = builder.finish();
  TripleBuilder fitted(job, to_word(rows), to_word(cols), entries.ring(), Meaning::number);
  fitted.add_all(entries);
  return fitted.finish();
}

void read_bare_triples(TextReader& in, ReadJob& job) {
  do {
    job.matrices.push_back(with_asked_ring(read_one_list_of_triples(in, job), job));
  } while (in.peek() != TextReader::end);
}

}  // namespace

const Codec sms_codec{.description = "SMS",
                      .probe = probe_sms,
                      .read_text = read_sms,
                      .write = write_sms,
                      .writes_sparse = true};

const Codec triples_codec{.description = "triples",
                          .probe = probe_triples,
                          .read_text = read_bare_triples,
                          .write = write_sms,
                          .writes_sparse = true};

}  // namespace exalin::detail
