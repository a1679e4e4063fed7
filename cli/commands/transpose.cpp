#include <exalin/any_operations.hpp>

#include "command.hpp"

namespace exalin::cli {
namespace {

Report run_transpose(Session& session) {
  session.allow_sparse();
  const AnyMatrix a = session.read_over_ring();
  expect_matrix(session.settings, ring_of(a));
  return Report(transpose(a, session.context));
}

const ListedCommand transpose_command({
    .place = 40,
    .name = "transpose",
    .operands = {"A"},
    .summary = "The transpose",
    .example = "transpose examples/golay.txt",
    .run = run_transpose,
    .function = "transpose",
});

}  // namespace
}  // namespace exalin::cli
