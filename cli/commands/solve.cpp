#include <exalin/any_operations.hpp>
#include <exalin/sublattice.hpp>

#include <fmt/format.h>

#include <utility>

#include "command.hpp"
#include "integer_operands.hpp"

namespace exalin::cli {
namespace {

std::optional<AnyMatrix> reduced_solution(const IntegerMatrix& a, const IntegerMatrix& b,
                                          bool is_right, const Context& context) {
  // `solve_right` has the words for heights that do not match.
  if (is_right && a.rows() != b.rows()) return solve_right(a, b, context);
  const auto by_rows = [&](const IntegerMatrix& m) { return is_right ? transpose(m, context) : m; };
  const auto x = solve_with_kernel(by_rows(a), by_rows(b), Shorten::by_lll, context).solution;
  if (!x) return std::nullopt;
  return by_rows(*x);
}

Report run_solve(Session& session) {
  const bool is_right = session.settings.has("--right");
  const bool is_reduced = session.settings.has("--reduced");
  if (!is_reduced) session.allow_sparse();
  const auto [a, b] = session.read_pair();
  expect_matrix(session.settings, ring_of(a));
  check_reduced_option(session, a);
  const Context& context = session.context;
  std::optional<AnyMatrix> x;
  if (is_reduced) {
    x = reduced_solution(std::get<IntegerMatrix>(a), std::get<IntegerMatrix>(b), is_right, context);
  } else {
    x = is_right ? solve_right(a, b, context) : solve(a, b, context);
  }
  if (x) return Report(std::move(*x));
  throw NoAnswer(fmt::format("{} = B has no solution{}", is_right ? "AX" : "XA",
                             std::holds_alternative<IntegerMatrix>(a) ? " over ZZ" : ""));
}

const ListedCommand solve_command({
    .place = 130,
    .name = "solve",
    .operands = {"A", "B"},
    .summary = "A solution X of XA = B",
    .example = "solve examples/d4-roots.txt examples/even.txt",
    .options = {right_option, reduced_option, checkpoint_option, checkpoint_every_option},
    .run = run_solve,
    .function = "solve",
    .uses_all_processes = true,
});

}  // namespace
}  // namespace exalin::cli
