#include <exalin/any_operations.hpp>

#include "command.hpp"

namespace exalin::cli {
namespace {

Report run_det(Session& session) {
  expect_text(session.settings);
  session.allow_sparse();
  return report_number("det", determinant(session.read_over_ring(), session.context));
}

const ListedCommand det_command({
    .place = 90,
    .name = "det",
    .operands = {"A"},
    .summary = "The determinant",
    .example = "det examples/hilbert.txt",
    .options = {checkpoint_option, checkpoint_every_option},
    .run = run_det,
    .function = "determinant",
    .uses_all_processes = true,
});

}  // namespace
}  // namespace exalin::cli
