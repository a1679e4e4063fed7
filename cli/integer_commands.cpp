#include <exalin/decomposition.hpp>
#include <exalin/divisors.hpp>
#include <exalin/elimination.hpp>
#include <exalin/sparse_elimination.hpp>

#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

IntegerMatrix integers_of(AnyMatrix a, const Session& session) {
  return std::get<IntegerMatrix>(change_ring(std::move(a), Ring::integers(), session.context));
}

ElementaryDivisors integer_divisors(AnyMatrix a, const Session& session) {
  if (const auto* sparse = std::get_if<SparseMatrix>(&a)) {
    return elementary_divisors(to_ring(*sparse, Ring::integers(), session.context),
                               session.context);
  }
  return elementary_divisors(integers_of(std::move(a), session), session.context);
}

PrimePart prime_part_of(AnyMatrix a, const Integer& prime, const Session& session) {
  if (!std::holds_alternative<SparseMatrix>(a)) {
    return prime_part(integers_of(std::move(a), session), prime, session.context);
  }
  const ElementaryDivisors all = integer_divisors(std::move(a), session);
  PrimePart part{all.rank, {}};
  for (auto [value, count] : all.divisors) {
    for (std::size_t k = 0; (value % prime).is_zero(); value /= prime) {
      if (k == part.counts.size()) part.counts.push_back(0);
      part.counts[k++] += count;
    }
  }
  return part;
}

Report report_prime_part(Session& session, const Integer& prime) {
  if (!is_probable_prime(prime)) {
    throw UsageError(fmt::format("--prime needs a prime, not {:.40}", prime.to_string()));
  }
  expect_text(session.settings);
  const PrimePart part = prime_part_of(session.read_over_ring(), prime, session);
  const auto to_text = [](std::size_t count) { return std::to_string(count); };
  Report report;
  report.add_json("rank", to_text(part.rank));
  report.add_json("counts", json_list(part.counts, to_text));
  report.add_line(part.counts.empty() ? "0" : join(part.counts, " ", to_text));
  return report;
}

// The nonzero entries of the Smith form.
ElementaryDivisors divisors_over_finite_ring(AnyMatrix any, const Context& context) {
  ElementaryDivisors result;
  if (const auto* sparse = std::get_if<SparseMatrix>(&any); sparse && sparse->ring().is_field()) {
    result.rank = rank(*sparse, context);
    if (result.rank > 0) result.divisors.push_back({1, result.rank});
    return result;
  }
  const auto a = std::get<Matrix>(change_storage(std::move(any), Storage::dense, context));
  for (const Integer& value : smith_diagonal(a, context)) {
    if (value.is_zero()) break;
    if (result.rank++ == 0 || result.divisors.back().value != value) {
      result.divisors.push_back({value, 0});
    }
    ++result.divisors.back().count;
  }
  return result;
}

}  // namespace

std::string json_runs(const std::vector<DivisorRun>& runs) {
  return json_list(runs, [](const DivisorRun& run) {
    return fmt::format("[{}, {}]", to_json(run.value), run.count);
  });
}

Report run_divisors(Session& session) {
  session.allow_sparse();
  if (const auto text = session.settings.value("--prime")) {
    return report_prime_part(session, parse_integer(*text, "--prime"));
  }
  expect_lists(session.settings, Ring::integers());
  AnyMatrix a = session.read_over_ring();
  const ElementaryDivisors result = AnyMatrixView(a).ring()->is_finite()
                                        ? divisors_over_finite_ring(std::move(a), session.context)
                                        : integer_divisors(std::move(a), session);
  Report report;
  report.add_json("rank", std::to_string(result.rank));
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

Report run_decompose(Session& session) {
  expect_lists(session.settings, Ring::integers());
  const AnyMatrix a = session.read(0);
  const AnyMatrix b = session.read(1);
  const Context& context = session.context;
  const DecompositionOptions options{.nonnegative = session.settings.has("--nonnegative")};
  const auto* integer_a = std::get_if<IntegerMatrix>(&a);
  const auto* integer_b = std::get_if<IntegerMatrix>(&b);
  const Decompositions solutions =
      integer_a != nullptr && integer_b != nullptr
          ? decompose(*integer_a, *integer_b, options, context)
          : decompose(to_cyclotomics(a, context), to_cyclotomics(b, context), options, context);

  Report report;
  report.add_json("solutions", json_list(solutions, [](const auto& solution) {
                    return solution ? json_list(*solution, to_json) : "null";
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

}  // namespace exalin::cli
