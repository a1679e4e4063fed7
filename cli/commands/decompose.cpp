#include <exalin/any_operations.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "command.hpp"

namespace exalin::cli {
namespace {

Report run_decompose(Session& session) {
  expect_lists(session.settings, Ring::integers());
  const AnyMatrix a = session.read(0);
  const AnyMatrix b = session.read(1);
  const DecompositionOptions options{.nonnegative = session.settings.has("--nonnegative")};
  const Decompositions solutions = decompose(a, b, options, session.context);

  Report report;
  report.add_json("solutions", json_list(solutions, [](const auto& solution) {
                    return solution ? json_list(*solution, json_number) : Json(nullptr);
                  }));
  const auto unsolved = std::count(solutions.begin(), solutions.end(), std::nullopt);
  if (unsolved == 0) {
    IntegerMatrix table(0, AnyMatrixView(a).rows());
    for (const auto& solution : solutions) table.append_row(*solution);
    report.add_plain_matrix("", std::move(table));
    return report;
  }
  session.status.note(fmt::format("no solution for {} of the {} rows", unsolved, solutions.size()));
  for (const auto& solution : solutions) {
    report.add_line(solution ? join(*solution, " ", [](const Integer& x) { return x.to_string(); })
                             : "none");
  }
  return report;
}

const ListedCommand decompose_command({
    .place = 250,
    .name = "decompose",
    .operands = {"A", "B"},
    .summary = "Each row of B as an integer combination of the rows of A",
    .example = "decompose examples/a5-brauer.g examples/a5-ordinary.g --nonnegative",
    .options = {{"--nonnegative", "", "Only with coefficients that are not negative"}},
    .run = run_decompose,
    .function = "decompose",
});

}  // namespace
}  // namespace exalin::cli
