#include <fmt/format.h>

#include "io/printout/printout.hpp"
#include "io/stream/text_writer.hpp"

// Writes matrices as PARI/GP reads them: [1, 2; 3, 4], Mat([1, 2]), matrix(0, 3).

namespace exalin::detail {
namespace {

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
    .description = "PARI's lists", .read_text = read_printout, .write = write_pari};

}  // namespace exalin::detail
