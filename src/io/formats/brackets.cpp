#include <fmt/format.h>

#include "io/printout/printout.hpp"
#include "io/stream/text_writer.hpp"

// Writes rows in brackets, without commas. fplll, NTL and FLINT put brackets round the whole as
// well: [[1 2] [3 4]]. Magma, Sage and PARI's prompt print the rows alone: [1 2] [3 4].

namespace exalin::detail {
namespace {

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

// In fplll's format without a title, as fplll and NTL know no comments.
void write_brackets(TextWriter& out, AnyMatrixView a, Format format, std::string_view title) {
  if (!a.ring() || a.ring()->is_finite()) refuse_to_write(a, format, "it holds ZZ and QQ only");
  if (a.rows() == 0 && a.cols() > 0) refuse_to_write(a, format, "it has no width without rows");
  if (format == Format::printed_rows && a.rows() > 0 && a.cols() > 0) {
    out.put_comment(title);
    if (!title.empty()) out.put("Matrix:\n");  // It ends the rows of the one before.
    return write_printed_rows(out, a);
  }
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

const Codec brackets_codec{
    .description = "rows in brackets", .read_text = read_printout, .write = write_brackets};

}  // namespace exalin::detail
