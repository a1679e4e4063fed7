#include <exalin/any_operations.hpp>

#include "command.hpp"

namespace exalin::cli {
namespace {

Report run_kronecker(Session& session) {
  session.allow_sparse();
  const auto [a, b] = session.read_pair();
  expect_matrix(session.settings, ring_of(a));
  return Report(kronecker(a, b, session.context));
}

const ListedCommand kronecker_command({
    .place = 70,
    .name = "kronecker",
    .operands = {"A", "B"},
    .summary = "The Kronecker product",
    .example = "kronecker examples/even.txt examples/d4-roots.txt",
    .run = run_kronecker,
    .function = "kronecker",
});

}  // namespace
}  // namespace exalin::cli
