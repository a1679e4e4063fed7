#include <exalin/any_operations.hpp>

#include "command.hpp"

namespace exalin::cli {
namespace {

Report run_add(Session& session) {
  session.allow_sparse();
  const auto [a, b] = session.read_pair();
  expect_matrix(session.settings, ring_of(a));
  return Report(add(a, b, session.context));
}

const ListedCommand add_command({
    .place = 50,
    .name = "add",
    .operands = {"A", "B"},
    .summary = "The sum A + B",
    .example = "add examples/d4-roots.txt examples/even.txt",
    .run = run_add,
    .function = "add",
});

}  // namespace
}  // namespace exalin::cli
