#include <exalin/embeddings.hpp>
#include <exalin/error.hpp>

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "command.hpp"
#include "integer_operands.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

Report run_embeddings(Session& session) {
  expect_lists(session.settings, Ring::integers());
  EmbeddingOptions options{.nonnegative = session.settings.has("--positive")};
  if (const auto most = count_option(session.settings, "--max-dim")) options.max_dimension = *most;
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
    report.add_matrix("vectors", std::move(found.vectors));
    report.add_json("norms", json_list(found.norms, json_number));
    report.add_json("solutions", json_list(found.solutions, json_positions));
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

const ListedCommand embeddings_command({
    .place = 270,
    .name = "embeddings",
    .operands = {"G"},
    .summary = "All integer matrices X with X^T X = G",
    .example = "embeddings examples/a5-cartan.txt --positive",
    .options = {positive_option,
                {"--max-dim", "D", "Only those with at most D rows", "--max-dimension"}},
    .run = run_embeddings,
    .function = "orthogonal_embeddings",
});

}  // namespace
}  // namespace exalin::cli
