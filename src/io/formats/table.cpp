#include <fmt/format.h>

#include "io/printout/printout.hpp"
#include "io/printout/table_cells.hpp"
#include "io/stream/text_writer.hpp"

// Tables: a row to a line. Our own header, "# exalin table v1: 2 x 3 over GF(5)", is a comment to
// other programs.

namespace exalin::detail {
namespace {

Match probe_table(const Head& head) {
  for (std::string_view comments = head.comments(); !comments.empty();) {
    const std::string_view line = comments.substr(0, comments.find('\n'));
    if (table_header(line)) return Match::certain;
    comments.remove_prefix(std::min(line.size() + 1, comments.size()));
  }
  return Match::possible;
}

bool may_be_rows_of_bits(const IntegerMatrix& a) {
  const auto is_bits = [&](std::size_t row) {
    const std::string text = a.at(row, 0).to_string();
    return text.size() > 2 && text.find_first_not_of("01") == text.npos;
  };
  return a.cols() == 1 && a.rows() > 1 && is_bits(0) && is_bits(1);
}

// A table of integers goes without a header, unless it would then read back as something else.
bool needs_header(AnyMatrixView a, Format format) {
  const IntegerMatrix* const integers = a.integers();
  if (integers == nullptr || a.rows() == 0 || a.cols() == 0) return true;
  if (may_be_rows_of_bits(*integers)) return true;
  if (format == Format::csv || a.cols() != 4) return false;
  std::string line;
  for (const Integer& entry : integers->row(0)) line += entry.to_string() + ' ';
  return meataxe_codec.probe({line, line, line, line}) != Match::no;
}

void write_table(TextWriter& out, AnyMatrixView a, Format format, std::string_view title) {
  if (!a.ring()) refuse_to_write(a, format, "cyclotomics need gap or json");
  out.put_comment(title);
  if (!title.empty() || needs_header(a, format)) {
    out.put_comment(
        fmt::format("exalin table v1: {} x {} over {}", a.rows(), a.cols(), a.ring_name()));
  }
  const std::string_view separator = format == Format::csv   ? ","
                                     : format == Format::tsv ? "\t"
                                                             : " ";
  RowText text(a);
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    text.write(out, i, separator);
    out.put('\n');
    out.finish_row(i, a.rows());
  }
}

}  // namespace

const Codec table_codec{.description = "a table",
                        .probe = probe_table,
                        .read_text = read_printout,
                        .write = write_table};

}  // namespace exalin::detail
