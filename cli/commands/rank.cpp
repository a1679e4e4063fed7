#include <exalin/any_operations.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "command.hpp"
#include "distributed_operands.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

Report report_probable_rank(const ProbableRank& found) {
  Report report = report_number("rank", found.rank);
  report.add_json("error_bound", found.error_bound == 0 ? Json(0) : Json(found.error_bound));
  if (found.error_bound != 0) {
    report.add_line(fmt::format("# not proved: too low with a probability of at most {:.2g}",
                                found.error_bound));
  }
  return report;
}

Report run_rank(Session& session) {
  expect_text(session.settings);
  const std::optional<std::size_t> bound = count_option(session.settings, "--bound");
  const bool is_probable = session.settings.has("--probable");
  if (bound && is_probable) throw UsageError("--bound and --probable exclude each other");
  session.allow_sparse();
  if (auto operands = distribute_operands(session, Need::field)) {
    const std::size_t found =
        session.cluster.rank(std::move(operands->matrices[0]), session.context);
    if (is_probable) return report_probable_rank({found});
    return report_number("rank", std::min(found, bound.value_or(found)));
  }
  const AnyMatrix a = session.read_over_ring();
  if (is_probable) return report_probable_rank(probable_rank(a, session.context));
  const std::size_t most = bound.value_or(AnyMatrixView(a).rows());
  return report_number("rank", rank_up_to(a, most, session.context));
}

const ListedCommand rank_command({
    .place = 80,
    .name = "rank",
    .operands = {"A"},
    .summary = "The rank",
    .example = "rank examples/petersen.txt --ring 'GF(2)'",
    .options = {{"--bound", "N", "Stop at this rank, and print it if it is reached"},
                {"--probable", "", "If memory is short, accept an error bound in place of a proof"},
                checkpoint_option,
                checkpoint_every_option},
    .run = run_rank,
    .function = "rank",
    .uses_all_processes = true,
});

}  // namespace
}  // namespace exalin::cli
