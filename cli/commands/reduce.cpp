#include <exalin/any_operations.hpp>

#include <utility>

#include "command.hpp"

namespace exalin::cli {
namespace {

Report run_reduce(Session& session) {
  session.allow_sparse();
  auto [a, b] = session.read_pair();
  expect_matrix(session.settings, ring_for_division(a));
  if (ring_of(a) == Ring::integers()) {
    session.status.note("integer input is reduced modulo the row space over QQ");
    a = change_ring(std::move(a), Ring::rationals());
    b = change_ring(std::move(b), Ring::rationals());
  }
  if (!session.settings.has("--transform")) return Report(reduce(a, b, session.context));
  auto [remainders, left, relations] = reduce_with_transform(a, b, session.context);
  Report report(std::move(remainders));
  report.add_transform(std::move(left), std::move(relations));
  return report;
}

const ListedCommand reduce_command({
    .place = 140,
    .name = "reduce",
    .operands = {"A", "B"},
    .summary = "A modulo the row space of B",
    .example = "reduce examples/words.txt examples/golay.txt --ring 'GF(2)'",
    .options = {transform_option},
    .run = run_reduce,
    .function = "reduce",
});

}  // namespace
}  // namespace exalin::cli
