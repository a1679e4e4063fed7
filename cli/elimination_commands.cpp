#include <exalin/elimination.hpp>
#include <exalin/rational_elimination.hpp>
#include <exalin/sparse_elimination.hpp>

#include <fmt/format.h>

#include <limits>

#include "commands.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

Report report_scalar(std::string_view key, const Rational& value) {
  Report report;
  report.add_json(key, to_json(value));
  report.add_line(value.to_string());
  return report;
}

// The matrix of a result with parts, and those of the other parts that it has.
template <class Result>
Report report_parts(Result result) {
  Report report(std::move(result.matrix));
  if constexpr (requires { result.pivots; }) {
    report.add_json("pivots", json_positions(result.pivots));
  }
  if constexpr (requires { result.left; }) {
    report.add_matrix("left", std::move(result.left));
    if (result.relations.rows() > 0) report.add_matrix("relations", std::move(result.relations));
  }
  return report;
}

// As `with_any_storage`, for matrices that are sparse or not over the integers.
template <class Job, class... Others>
Report without_integers(const Session& session, const Job& job, const AnyMatrix& a,
                        const Others&... others) {
  require_no_reduction(session);
  if (const auto* sparse = std::get_if<SparseMatrix>(&a)) {
    return job(*sparse, std::get<SparseMatrix>(others)...);
  }
  if (const auto* finite = std::get_if<Matrix>(&a))
    return job(*finite, std::get<Matrix>(others)...);
  return job(std::get<RationalMatrix>(a), std::get<RationalMatrix>(others)...);
}

Ring ring_for_division(AnyMatrixView a) {
  return ring_of(a) == Ring::integers() ? Ring::rationals() : ring_of(a);
}

std::optional<std::size_t> count_option(const Session& session, std::string_view name) {
  const std::optional<std::string> text = session.settings.value(name);
  if (!text) return std::nullopt;
  return parse_count(*text, name, 0, std::numeric_limits<std::size_t>::max());
}

Report report_probable_rank(const ProbableRank& found) {
  Report report = report_scalar("rank", found.rank);
  report.add_json("error_bound", fmt::format("{}", found.error_bound));
  if (found.error_bound != 0) {
    report.add_line(fmt::format("# not proved: too low with a probability of at most {:.2g}",
                                found.error_bound));
  }
  return report;
}

// Whichever vectors the sparse elimination finds first.
Report report_any_kernel(Session& session, std::optional<std::size_t> count) {
  if (session.settings.has("--reduced")) {
    throw UsageError("--reduced excludes --any-basis and --count");
  }
  const Context& context = session.context;
  const bool is_right = session.settings.has("--right");
  auto a =
      std::get<SparseMatrix>(change_storage(session.read_over_ring(), Storage::sparse, context));
  expect_matrix(session.settings, a.ring());
  if (is_right) a = transpose(a, context);
  a = count ? left_kernel_vectors(a, *count, context) : left_kernel_basis(a, context);
  return Report(is_right ? transpose(a, context) : std::move(a));
}

}  // namespace

Report run_rank(Session& session) {
  expect_text(session.settings);
  const std::optional<std::size_t> bound = count_option(session, "--bound");
  const bool is_probable = session.settings.has("--probable");
  if (bound && is_probable) throw UsageError("--bound and --probable exclude each other");
  session.allow_sparse();
  if (const std::optional<std::size_t> found = distributed_rank(session)) {
    if (is_probable) return report_probable_rank({*found});
    return report_scalar("rank", std::min(*found, bound.value_or(*found)));
  }
  const AnyMatrix a = session.read_over_ring();
  if (is_probable) {
    const auto find_rank = [&]<class Type>(const Type& x) {
      if constexpr (std::same_as<Type, SparseMatrix>) return probable_rank(x, session.context);
      return ProbableRank{rank(x, session.context)};
    };
    return report_probable_rank(with_any_storage(find_rank, a));
  }
  const std::size_t most = bound.value_or(AnyMatrixView(a).rows());
  if (const auto* sparse = std::get_if<SparseMatrix>(&a)) {
    return report_scalar("rank", rank_up_to(*sparse, most, session.context));
  }
  const std::size_t found = with_type([&](const auto& x) { return rank(x, session.context); }, a);
  return report_scalar("rank", std::min(found, most));
}

Report run_det(Session& session) {
  expect_text(session.settings);
  session.allow_sparse();
  return with_any_storage(
      [&](const auto& a) { return report_scalar("det", determinant(a, session.context)); },
      session.read_over_ring());
}

Report run_inverse(Session& session) {
  const auto invert = [&](const auto& a) {
    expect_matrix(session.settings, ring_for_division(a));
    auto result = inverse(a, session.context);
    if (!result) throw NoAnswer("the matrix is singular, and has no inverse");
    return Report(std::move(*result));
  };
  session.allow_sparse();
  return with_any_storage(invert, session.read_over_ring());
}

Report run_echelon(Session& session) {
  const auto eliminate = [&](const auto& a) {
    expect_matrix(session.settings, ring_for_division(a));
    return session.settings.has("--transform")
               ? report_parts(echelon_with_transform(a, session.context))
               : report_parts(echelon(a, session.context));
  };
  session.allow_sparse();
  if (std::optional<Report> report = distributed_echelon(session)) return std::move(*report);
  return with_any_storage(eliminate, session.read_over_ring());
}

Report run_kernel(Session& session) {
  const auto find_kernel = [&](const auto& a) {
    return Report(session.settings.has("--right") ? right_kernel(a, session.context)
                                                  : left_kernel(a, session.context));
  };
  if (!session.settings.has("--reduced")) session.allow_sparse();
  if (const auto count = count_option(session, "--count");
      count || session.settings.has("--any-basis")) {
    return report_any_kernel(session, count);
  }
  if (!session.settings.has("--reduced")) {
    if (std::optional<Report> report = distributed_kernel(session)) return std::move(*report);
  }
  const AnyMatrix a = session.read_over_ring();
  expect_matrix(session.settings, ring_of(a));
  if (const auto* integers = std::get_if<IntegerMatrix>(&a))
    return integer_kernel(session, *integers);
  return without_integers(session, find_kernel, a);
}

Report run_solve(Session& session) {
  const bool is_right = session.settings.has("--right");
  const auto find_solution = [&](const auto& a, const auto& b) {
    auto x = is_right ? solve_right(a, b, session.context) : solve(a, b, session.context);
    if (!x) throw NoAnswer(is_right ? "AX = B has no solution" : "XA = B has no solution");
    return Report(std::move(*x));
  };
  if (!session.settings.has("--reduced")) session.allow_sparse();
  const auto [a, b] = session.read_pair();
  expect_matrix(session.settings, ring_of(a));
  if (const auto* integers = std::get_if<IntegerMatrix>(&a)) {
    return integer_solution(session, *integers, std::get<IntegerMatrix>(b));
  }
  return without_integers(session, find_solution, a, b);
}

Report run_reduce(Session& session) {
  const auto reduce_rows = [&](const auto& a, const auto& b) {
    return session.settings.has("--transform")
               ? report_parts(reduce_with_transform(a, b, session.context))
               : Report(reduce(a, b, session.context));
  };
  session.allow_sparse();
  auto [a, b] = session.read_pair();
  expect_matrix(session.settings, ring_for_division(a));
  if (ring_of(a) == Ring::integers()) {
    session.status.note("integer input is reduced modulo the row space over QQ");
    a = change_ring(std::move(a), Ring::rationals());
    b = change_ring(std::move(b), Ring::rationals());
  }
  return without_integers(session, reduce_rows, a, b);
}

}  // namespace exalin::cli
