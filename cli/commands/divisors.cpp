#include <exalin/any_operations.hpp>

#include <fmt/format.h>

#include <utility>

#include "command.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

Report report_prime_part(Session& session, const Integer& prime) {
  if (!is_probable_prime(prime)) {
    throw UsageError(fmt::format("--prime needs a prime, not {:.40}", prime.to_string()));
  }
  expect_text(session.settings);
  const PrimePart part = prime_part(session.read_over_ring(), prime, session.context);
  const auto to_text = [](std::size_t count) { return std::to_string(count); };
  Report report;
  report.add_json("rank", part.rank);
  report.add_json("counts", part.counts);
  report.add_line(part.counts.empty() ? "0" : join(part.counts, " ", to_text));
  return report;
}

Report run_divisors(Session& session) {
  session.allow_sparse();
  if (const auto text = session.settings.value("--prime")) {
    return report_prime_part(session, parse_integer(*text, "--prime"));
  }
  expect_lists(session.settings, Ring::integers());
  const ElementaryDivisors result = elementary_divisors(session.read_over_ring(), session.context);
  Report report;
  report.add_json("rank", result.rank);
  report.add_json("divisors", json_runs(result.divisors));
  if (session.prints_to_terminal() && result.rank > 0) {
    report.add_line(join(result.divisors, " ", [](const DivisorRun& run) {
      return run.value.to_string() + (run.count > 1 ? fmt::format("^{}", run.count) : "");
    }));
  } else {
    IntegerMatrix table(0, 2);
    for (const auto& [value, count] : result.divisors) {
      table.append_row(std::vector<Integer>{value, count});
    }
    report.add_plain_matrix("", std::move(table));
  }
  return report;
}

const ListedCommand divisors_command({
    .place = 170,
    .name = "divisors",
    .operands = {"A"},
    .summary = "The elementary divisors",
    .example = "divisors examples/petersen.txt",
    .options = {{"--prime", "P", "Only how many are divisible by P, P^2, ..."},
                checkpoint_option,
                checkpoint_every_option},
    .run = run_divisors,
    .function = "elementary_divisors",
    .uses_all_processes = true,
});

}  // namespace
}  // namespace exalin::cli
