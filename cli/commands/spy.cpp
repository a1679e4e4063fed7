#include <exalin/picture.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "command.hpp"
#include "option_values.hpp"
#include "terminal.hpp"

namespace exalin::cli {
namespace {

Report run_spy(Session& session) {
  const std::string path = session.settings.value("--output").value_or("-");
  if (path != "-") require_png_name(path, "-o");
  if (session.settings.has("--json")) throw UsageError("spy draws a picture, and has no --json");
  expect_text(session.settings);
  session.allow_sparse();
  const AnyMatrix matrix = session.read();
  const AnyMatrixView a(matrix);
  Report report;
  if (path != "-") {
    std::ostringstream picture;
    write_spy_png(picture, a, session.context);
    report.add_bytes(picture.str());
    return report;
  }
  const TerminalSize size = terminal_size(STDOUT_FILENO);
  report.add_bytes(
      spy_text(a, size.width, std::max<std::size_t>(size.height, 12) - 2, session.context));
  report.add_line(fmt::format("{} x {} over {}, {} nonzeros", a.rows(), a.cols(), a.ring_name(),
                              a.count_nonzeros()));
  return report;
}

const ListedCommand spy_command({
    .place = 280,
    .name = "spy",
    .operands = {"A"},
    .summary = "Where the nonzero entries are; with -o, as a PNG",
    .example = "spy examples/golay.txt -o golay.png",
    .run = run_spy,
});

}  // namespace
}  // namespace exalin::cli
