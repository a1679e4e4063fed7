#include <exalin/any_operations.hpp>

#include "command.hpp"
#include "distributed_operands.hpp"

namespace exalin::cli {
namespace {

Report run_mul(Session& session) {
  session.allow_sparse();
  if (const auto operands = distribute_operands(session, Need::any_ring)) {
    const auto& [matrices, storage] = *operands;
    expect_matrix(session.settings, matrices[0].ring());
    return {session.cluster.multiply(matrices[0], matrices[1], session.context), storage};
  }
  const auto [a, b] = session.read_pair();
  expect_matrix(session.settings, ring_of(a));
  return Report(multiply(a, b, session.context));
}

const ListedCommand mul_command({
    .place = 60,
    .name = "mul",
    .operands = {"A", "B"},
    .summary = "The product AB",
    .example = "mul examples/hilbert.txt examples/hilbert.txt -o square.json",
    .options = {checkpoint_option, checkpoint_every_option},
    .run = run_mul,
    .function = "multiply",
    .uses_all_processes = true,
});

}  // namespace
}  // namespace exalin::cli
