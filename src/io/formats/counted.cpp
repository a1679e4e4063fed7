#include <fmt/format.h>

#include <algorithm>

#include "io/formats/formats.hpp"
#include "io/formats/matrix_builder.hpp"
#include "io/formats/triples.hpp"
#include "io/stream/number_text.hpp"
#include "io/stream/text_writer.hpp"

// "rows cols" and then the entries: on one line from FLINT, and by rows from 4ti2 and LinBox.

namespace exalin::detail {
namespace {

std::size_t count_words(std::string_view line) {
  line = line.substr(0, line.find('#'));
  std::size_t count = 0;
  while (!take_word(line).empty()) ++count;
  return count;
}

void read_counted(TextReader& in, ReadJob& job) {
  // A table with two columns would often pass for a run of small matrices.
  bool may_hold_several = job.is_named;
  while (in.skip_space() != TextReader::end) {
    if (!job.matrices.empty() && !may_hold_several) {
      in.fail("there are more entries than the sizes announce");
    }
    if (!job.matrices.empty() && !job.is_named && count_words(in.peek_line()) != 2) {
      in.fail("there are more entries than the sizes announce");
    }
    const std::size_t rows = checked_dimension(take_number(in, "the rows", parse_integer));
    const std::size_t cols = checked_dimension(take_number(in, "the columns", parse_integer));
    const bool has_own_line = in.peek() == '\n';
    if (in.skip_space() != TextReader::end && has_own_line && count_words(in.peek_line()) != 2) {
      may_hold_several = true;
    }
    MatrixBuilder builder(job);
    builder.expect_shape(rows, cols);
    for (std::size_t i = 0; i < rows && cols > 0; ++i) {
      for (std::size_t j = 0; j < cols; ++j) {
        if (in.skip_space() == TextReader::end) {
          in.fail(fmt::format("the file ends in row {} of a {} x {} matrix", i + 1, rows, cols));
        }
        builder.push_word(in);
      }
      builder.end_row();
    }
    job.matrices.push_back(builder.finish());
  }
}

Match probe_counted(const Head& head) {
  std::string_view rest = head.line;
  const std::string_view rows = take_word(rest);
  const std::string_view cols = take_word(rest);
  if (!is_digits(rows) || !is_digits(cols)) return Match::no;
  if (trimmed(rest).empty() && rest != "  ") return Match::possible;
  if (trimmed(rest).empty() && trimmed(head.content, " \t\n") != trimmed(head.line))
    return Match::possible;
  if (trimmed(head.content, " \t\n") != trimmed(head.line)) return Match::no;
  // FLINT has two blanks after the sizes, and single ones elsewhere.
  if (!rest.starts_with("  ") || head.line.rfind("  ") != rows.size() + 1 + cols.size()) {
    return Match::possible;
  }
  const Integer unseen = Integer(rows) * Integer(cols) - count_words(rest);
  const bool is_whole = head.bytes.size() < ByteSource::chunk_size;
  return unseen == 0 || (!is_whole && unseen > 0) ? Match::certain : Match::possible;
}

void write_counted(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  if (a.integers() == nullptr) refuse_to_write(a, format, "it holds integers only");
  // In FLINT's single line, these shapes cannot pass for a table of two columns.
  const bool is_one_line = a.cols() == 2 || a.rows() == 0 || a.cols() == 0;
  out.put(fmt::format("{} {}{}", a.rows(), a.cols(), is_one_line ? "  " : "\n"));
  RowText text(a);
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    if (i > 0) out.put(is_one_line ? ' ' : '\n');
    text.write(out, i, " ");
    out.finish_row(i, a.rows());
  }
  out.put('\n');
}

}  // namespace

const Codec counted_codec{.description = "sizes and entries",
                          .probe = probe_counted,
                          .read_text = read_counted,
                          .write = write_counted};

}  // namespace exalin::detail
