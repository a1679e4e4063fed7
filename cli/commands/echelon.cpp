#include <exalin/any_operations.hpp>

#include <utility>

#include "command.hpp"
#include "distributed_operands.hpp"

namespace exalin::cli {
namespace {

Report with_pivots(Report report, const std::vector<std::size_t>& pivots) {
  report.add_json("pivots", json_positions(pivots));
  return report;
}

Report distributed_echelon(Session& session, DistributedOperands operands) {
  const Context& context = session.context;
  cluster::DistributedMatrix& a = operands.matrices[0];
  expect_matrix(session.settings, a.ring());
  if (!session.settings.has("--transform")) {
    auto [form, pivots] = session.cluster.echelon(std::move(a), context);
    return with_pivots({std::move(form), operands.storage}, pivots);
  }
  auto [form, pivots, left, relations] =
      session.cluster.echelon_with_transform(std::move(a), context);
  Report report = with_pivots({std::move(form), operands.storage}, pivots);
  const auto add = [&](const char* key, const cluster::DistributedMatrix& part) {
    report.add_matrix(key, change_storage(part.collect(context), operands.storage, context));
  };
  add("left", left);
  if (relations.rows() > 0) add("relations", relations);
  return report;
}

Report run_echelon(Session& session) {
  session.allow_sparse();
  if (auto operands = distribute_operands(session, Need::field)) {
    return distributed_echelon(session, std::move(*operands));
  }
  const AnyMatrix a = session.read_over_ring();
  expect_matrix(session.settings, ring_for_division(a));
  if (!session.settings.has("--transform")) {
    auto [form, pivots] = echelon(a, session.context);
    return with_pivots(Report(std::move(form)), pivots);
  }
  auto [form, pivots, left, relations] = echelon_with_transform(a, session.context);
  Report report = with_pivots(Report(std::move(form)), pivots);
  report.add_transform(std::move(left), std::move(relations));
  return report;
}

const ListedCommand echelon_command({
    .place = 110,
    .name = "echelon",
    .operands = {"A"},
    .summary = "The reduced echelon form; over Z/n, the Howell form",
    .example = "echelon examples/golay.txt",
    .options = {transform_option, checkpoint_option, checkpoint_every_option},
    .run = run_echelon,
    .function = "echelon",
    .uses_all_processes = true,
});

}  // namespace
}  // namespace exalin::cli
