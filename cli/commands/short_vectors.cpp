#include <exalin/error.hpp>
#include <exalin/short_vectors.hpp>

#include <fmt/format.h>

#include <utility>

#include "command.hpp"
#include "integer_operands.hpp"

namespace exalin::cli {
namespace {

Rational norm_bound(const Settings& settings) {
  const std::optional<std::string> text = settings.value("--bound");
  if (!text) throw UsageError("short-vectors needs --bound, the largest norm");
  try {
    return Rational(*text);
  } catch (const InvalidArgument&) {
    throw UsageError(fmt::format("--bound needs an integer or a fraction, not \"{:.40}\"", *text));
  }
}

Report report_counts_by_norm(const std::vector<NormCount>& counts) {
  RationalMatrix table(0, 2);
  std::uint64_t total = 0;
  for (const auto& [norm, count] : counts) {
    table.append_row(std::vector<Rational>{norm, count});
    total += count;
  }
  Report report;
  report.add_json("count", json_number(total));
  report.add_json("counts", json_list(counts, [](const NormCount& entry) {
                    return Json::array({json_number(entry.norm), json_number(entry.count)});
                  }));
  report.add_plain_matrix("", std::move(table));
  return report;
}

Report run_short_vectors(Session& session) {
  const Rational bound = norm_bound(session.settings);
  const auto gram = std::get<RationalMatrix>(read_gram_over(Ring::rationals(), session));
  const ShortVectorOptions options{.nonnegative = session.settings.has("--positive")};
  if (session.settings.has("--by-norm")) {
    expect_lists(session.settings, Ring::rationals());
    return report_counts_by_norm(
        count_short_vectors_by_norm(gram, bound, options, session.context));
  }
  if (session.settings.has("--count")) {
    expect_text(session.settings);
    return report_number("count", count_short_vectors(gram, bound, options, session.context));
  }

  expect_lists(session.settings, Ring::integers());
  Report report;
  try {
    ShortVectors found = short_vectors(gram, bound, options, session.context);
    report.add_json("count", found.norms.size());
    if (session.settings.has("--json")) {
      report.add_matrix("vectors", std::move(found.vectors));
      report.add_json("norms", json_list(found.norms, json_number));
    } else {
      report.add_plain_matrix("", std::move(found.vectors));
    }
  } catch (const LimitExceeded& error) {
    throw LimitExceeded(
        fmt::format("{}; try a lower --bound, or --count, which stores no vectors", error.what()));
  }
  return report;
}

const ListedCommand short_vectors_command({
    .place = 260,
    .name = "short-vectors",
    .operands = {"G"},
    .summary = "The vectors x with xGx^T <= N, one of each pair x, -x",
    .example = "short-vectors examples/e8.txt --bound 4 --count",
    .options = {{"--bound", "N", "The largest norm, an integer or a fraction; required"},
                positive_option,
                {"--count", "", "Only their number, for which none is stored"},
                {"--by-norm", "", "Only their number for each norm"}},
    .run = run_short_vectors,
    .function = "short_vectors",
});

}  // namespace
}  // namespace exalin::cli
