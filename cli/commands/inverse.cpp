#include <exalin/any_operations.hpp>

#include <utility>

#include "command.hpp"

namespace exalin::cli {
namespace {

Report run_inverse(Session& session) {
  session.allow_sparse();
  const AnyMatrix a = session.read_over_ring();
  expect_matrix(session.settings, ring_for_division(a));
  std::optional<AnyMatrix> result = inverse(a, session.context);
  if (!result) throw NoAnswer("the matrix is singular, and has no inverse");
  return Report(std::move(*result));
}

const ListedCommand inverse_command({
    .place = 100,
    .name = "inverse",
    .operands = {"A"},
    .summary = "The inverse",
    .example = "inverse examples/hilbert.txt",
    .run = run_inverse,
    .function = "inverse",
});

}  // namespace
}  // namespace exalin::cli
