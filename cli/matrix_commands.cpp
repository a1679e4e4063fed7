#include <exalin/arithmetic.hpp>
#include <exalin/build_info.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/picture.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <sstream>

#include "commands.hpp"
#include "option_values.hpp"
#include "terminal.hpp"

namespace exalin::cli {
namespace {

void add_fact(Report& report, std::string_view key, std::string_view text) {
  report.add_json(key, json_string(text));
  report.add_line(fmt::format("{}: {}", key, text));
}

void add_fact(Report& report, std::string_view key, std::size_t number) {
  report.add_json(key, std::to_string(number));
  report.add_line(fmt::format("{}: {}", key, number));
}

Report describe_build(const Context& context) {
  const BuildInfo build = build_info();
  Report report;
  add_fact(report, "version", build.version);
  add_fact(report, "threads",
           context.threads != 0 ? std::min(context.threads, build.threads) : build.threads);
  add_fact(report, "isa", build.isa);
  const auto to_member = [](const KernelChoice& choice) {
    return json_string(choice.job) + ": " + json_string(choice.kernel);
  };
  report.add_json("kernels", '{' + join(build.kernels, ", ", to_member) + '}');
  report.add_line("kernels:");
  for (const auto& [job, kernel] : build.kernels)
    report.add_line(fmt::format("  {}: {}", job, kernel));
  return report;
}

template <class Operation>
Report combine_operands(Session& session, const Operation& operation) {
  session.allow_sparse();
  const auto [a, b] = session.read_pair();
  expect_matrix(session.settings, ring_of(a));
  return with_any_storage(
      [&](const auto& x, const auto& y) { return Report(operation(x, y, session.context)); }, a, b);
}

}  // namespace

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

Report run_convert(Session& session) {
  session.allow_sparse();
  AnyMatrix a = session.read();
  if (const auto ring = AnyMatrixView(a).ring()) expect_matrix(session.settings, *ring);
  return Report(std::move(a));
}

Report run_transpose(Session& session) {
  session.allow_sparse();
  const AnyMatrix a = session.read_over_ring();
  expect_matrix(session.settings, ring_of(a));
  return with_any_storage([&](const auto& x) { return Report(transpose(x, session.context)); }, a);
}

Report run_spy(Session& session) {
  const std::string path = session.settings.value("--output").value_or("-");
  if (path != "-") require_png_name(path, "-o");
  if (session.settings.has("--json")) throw UsageError("spy draws a picture, and has no --json");
  expect_text(session.settings);
  session.allow_sparse();
  const AnyMatrix matrix = session.read();
  const AnyMatrixView a(matrix);
  Report report;
  if (path != "-") {
    std::ostringstream picture;
    write_spy_png(picture, a, session.context);
    report.add_bytes(picture.str());
    return report;
  }
  const TerminalSize size = terminal_size(STDOUT_FILENO);
  report.add_bytes(
      spy_text(a, size.width, std::max<std::size_t>(size.height, 12) - 2, session.context));
  report.add_line(fmt::format("{} x {} over {}, {} nonzeros", a.rows(), a.cols(), a.ring_name(),
                              a.count_nonzeros()));
  return report;
}

Report run_add(Session& session) {
  return combine_operands(session, [](const auto&... arguments) { return add(arguments...); });
}

Report run_mul(Session& session) {
  session.allow_sparse();
  if (std::optional<Report> report = distributed_product(session)) return std::move(*report);
  return combine_operands(session, [](const auto&... arguments) { return multiply(arguments...); });
}

Report run_kronecker(Session& session) {
  return combine_operands(session,
                          [](const auto&... arguments) { return kronecker(arguments...); });
}

}  // namespace exalin::cli
