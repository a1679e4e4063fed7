#include <exalin/homology.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "command.hpp"

namespace exalin::cli {
namespace {

// Integers beside fractions become fractions.
std::vector<SparseMatrix> read_boundary_maps(Session& session) {
  session.allow_sparse();
  std::vector<SparseMatrix> maps;
  for (std::size_t operand = 0; operand < session.settings.operands.size(); ++operand) {
    for (AnyMatrix& a : session.read_all(operand)) {
      maps.push_back(
          std::get<SparseMatrix>(change_storage(std::move(a), Storage::sparse, session.context)));
    }
  }
  const Ring rationals = Ring::rationals();
  if (std::ranges::any_of(maps, [&](const SparseMatrix& a) { return a.ring() == rationals; })) {
    for (SparseMatrix& a : maps) {
      if (a.ring() == Ring::integers()) a = to_ring(a, rationals, session.context);
    }
  }
  return maps;
}

Report run_homology(Session& session) {
  if (!session.settings.has("--cycles")) expect_text(session.settings);
  const std::vector<SparseMatrix> maps = read_boundary_maps(session);
  const auto line_of = [&](std::size_t degree, const HomologyGroup& group) {
    return fmt::format("H_{} = {}", degree, group.to_string(maps[0].ring()));
  };
  Report report;
  std::vector<HomologyGroup> groups;
  if (!session.settings.has("--cycles")) {
    groups = homology(maps, session.context);
    for (std::size_t k = 0; k < groups.size(); ++k) report.add_line(line_of(k, groups[k]));
  } else {
    expect_lists(session.settings, maps[0].ring());
    for (auto& [group, cycles] : homology_with_cycles(maps, session.context)) {
      const std::size_t degree = groups.size();
      report.add_matrix(session.settings.has("--json") ? fmt::format("cycles_{}", degree)
                                                       : line_of(degree, group),
                        std::move(cycles));
      groups.push_back(group);
    }
  }
  report.add_json(
      "groups", json_list(groups, [](const HomologyGroup& group) {
        return Json::object({{"rank", group.rank}, {"torsion", json_runs(group.torsion)}});
      }));
  return report;
}

const ListedCommand homology_command({
    .place = 180,
    .name = "homology",
    .operands = {"D..."},
    .summary = "The homology of a chain complex, from its maps D1, D2, ...",
    .example = "homology examples/klein-d1.sms examples/klein-d2.sms",
    .options = {{"--cycles", "", "Also cycles that generate each group"}},
    .run = run_homology,
    .function = "homology",
});

}  // namespace
}  // namespace exalin::cli
