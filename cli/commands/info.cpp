#include <exalin/build_info.hpp>

#include <fmt/format.h>

#include <algorithm>

#include "command.hpp"

namespace exalin::cli {
namespace {

template <class Value>
void add_fact(Report& report, std::string_view key, const Value& value) {
  report.add_json(key, value);
  report.add_line(fmt::format("{}: {}", key, value));
}

Report describe_build(const Context& context) {
  const BuildInfo build = build_info();
  Report report;
  add_fact(report, "version", build.version);
  add_fact(report, "threads",
           context.threads != 0 ? std::min(context.threads, build.threads) : build.threads);
  add_fact(report, "isa", build.isa);
  Json kernels = Json::object();
  report.add_line("kernels:");
  for (const auto& [job, kernel] : build.kernels) {
    kernels.emplace(job, kernel);
    report.add_line(fmt::format("  {}: {}", job, kernel));
  }
  report.add_json("kernels", kernels);
  return report;
}

Report run_info(Session& session) {
  expect_text(session.settings);
  if (session.settings.operands.empty()) return describe_build(session.context);
  session.allow_sparse();
  const MatrixFile file = session.read_file(0);
  const AnyMatrixView a(file.matrices[0]);
  Report report;
  add_fact(report, "format", format_name(file.format));
  add_fact(report, "ring", a.ring_name());
  add_fact(report, "rows", a.rows());
  add_fact(report, "cols", a.cols());
  add_fact(report, "nonzeros", a.count_nonzeros());
  return report;
}

const ListedCommand info_command({
    .place = 10,
    .name = "info",
    .operands = {"[A]"},
    .summary = "Format, ring and shape of a file; or version and kernels",
    .example = "info examples/golay.txt",
    .run = run_info,
});

}  // namespace
}  // namespace exalin::cli
