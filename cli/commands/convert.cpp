#include <utility>

#include "command.hpp"

namespace exalin::cli {
namespace {

Report run_convert(Session& session) {
  session.allow_sparse();
  AnyMatrix a = session.read();
  if (const auto ring = AnyMatrixView(a).ring()) expect_matrix(session.settings, *ring);
  return Report(std::move(a));
}

const ListedCommand convert_command({
    .place = 20,
    .name = "convert",
    .operands = {"A"},
    .summary = "The same matrix in another format or ring",
    .example = "convert examples/petersen.txt --ring 'GF(5)' -o petersen.cmat",
    .run = run_convert,
});

}  // namespace
}  // namespace exalin::cli
