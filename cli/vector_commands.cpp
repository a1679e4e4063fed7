#include <exalin/embeddings.hpp>
#include <exalin/short_vectors.hpp>

#include <fmt/format.h>

#include <limits>
#include <numeric>

#include "commands.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

AnyMatrix read_gram_over(const Ring& ring, Session& session) {
  AnyMatrix gram = session.read_over_ring();
  if (const Ring given = *AnyMatrixView(gram).ring(); given.is_finite()) {
    throw UsageError(fmt::format("{} needs a Gram matrix over {}, not over {}",
                                 session.settings.command->name, ring.name(), given.name()));
  }
  return change_ring(std::move(gram), ring, session.context);
}

Rational norm_bound(const Settings& settings) {
  const std::optional<std::string> text = settings.value("--bound");
  if (!text) throw UsageError("short-vectors needs --bound, the largest norm");
  try {
    return Rational(*text);
  } catch (const InvalidArgument&) {
    throw UsageError(fmt::format("--bound needs an integer or a fraction, not \"{:.40}\"", *text));
  }
}

void add_json_vectors(Report& report, IntegerMatrix vectors, const std::vector<Rational>& norms) {
  report.add_matrix("vectors", std::move(vectors));
  report.add_json("norms", json_list(norms, to_json));
}

Report report_counts_by_norm(const std::vector<NormCount>& counts) {
  RationalMatrix table(0, 2);
  std::uint64_t total = 0;
  for (const auto& [norm, count] : counts) {
    table.append_row(std::vector<Rational>{norm, count});
    total += count;
  }
  Report report;
  report.add_json("count", to_json(total));
  report.add_json("counts", json_list(counts, [](const NormCount& entry) {
                    return fmt::format("[{}, {}]", to_json(entry.norm), to_json(entry.count));
                  }));
  report.add_plain_matrix("", std::move(table));
  return report;
}

}  // namespace

Report run_short_vectors(Session& session) {
  const Rational bound = norm_bound(session.settings);
  const auto gram = std::get<RationalMatrix>(read_gram_over(Ring::rationals(), session));
  const ShortVectorOptions options{.nonnegative = session.settings.has("--positive")};
  if (session.settings.has("--by-norm")) {
    expect_lists(session.settings, Ring::rationals());
    return report_counts_by_norm(
        count_short_vectors_by_norm(gram, bound, options, session.context));
  }
  Report report;
  if (session.settings.has("--count")) {
    expect_text(session.settings);
    const std::uint64_t count = count_short_vectors(gram, bound, options, session.context);
    report.add_json("count", to_json(count));
    report.add_line(std::to_string(count));
    return report;
  }

  expect_lists(session.settings, Ring::integers());
  try {
    ShortVectors found = short_vectors(gram, bound, options, session.context);
    report.add_json("count", std::to_string(found.norms.size()));
    if (session.settings.has("--json")) {
      add_json_vectors(report, std::move(found.vectors), found.norms);
    } else {
      report.add_plain_matrix("", std::move(found.vectors));
    }
  } catch (const LimitExceeded& error) {
    throw LimitExceeded(
        fmt::format("{}; try a lower --bound, or --count, which stores no vectors", error.what()));
  }
  return report;
}

Report run_embeddings(Session& session) {
  expect_lists(session.settings, Ring::integers());
  EmbeddingOptions options{.nonnegative = session.settings.has("--positive")};
  if (const auto text = session.settings.value("--max-dim")) {
    options.max_dimension =
        parse_count(*text, "--max-dim", 0, std::numeric_limits<std::size_t>::max());
  }
  const auto gram = std::get<IntegerMatrix>(read_gram_over(Ring::integers(), session));
  OrthogonalEmbeddings found;
  try {
    found = orthogonal_embeddings(gram, options, session.context);
  } catch (const LimitExceeded& error) {
    throw LimitExceeded(
        fmt::format("{}; --max-dim and --positive narrow the search", error.what()));
  }
  if (found.solutions.empty()) session.status.note("there is no such embedding");

  Report report;
  if (session.settings.has("--json")) {
    add_json_vectors(report, std::move(found.vectors), found.norms);
    report.add_json("solutions", json_list(found.solutions, [](const auto& solution) {
                      return json_list(solution,
                                       [](std::size_t i) { return std::to_string(i + 1); });
                    }));
    return report;
  }
  std::vector<std::size_t> columns(gram.cols());
  std::iota(columns.begin(), columns.end(), 0);
  for (std::size_t i = 0; i < found.solutions.size(); ++i) {
    report.add_plain_matrix(fmt::format("solution {}", i + 1),
                            submatrix(found.vectors, found.solutions[i], columns));
  }
  return report;
}

}  // namespace exalin::cli
