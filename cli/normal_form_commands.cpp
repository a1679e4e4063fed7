#include <exalin/normal_form.hpp>
#include <exalin/sparse_elimination.hpp>
#include <exalin/sublattice.hpp>

#include <fmt/format.h>

#include "commands.hpp"

namespace exalin::cli {
namespace {

Shorten shorten_option(const Session& session) {
  return session.settings.has("--reduced") ? Shorten::by_lll : Shorten::by_size_reduction;
}

// A fraction is an error that names its entry.
IntegerMatrix over_integers(AnyMatrix a, const Session& session) {
  if (!std::holds_alternative<IntegerMatrix>(a) &&
      (std::holds_alternative<Matrix>(a) || session.settings.has("--ring"))) {
    throw UsageError(fmt::format("{} works over ZZ, not over {}", session.settings.command->name,
                                 AnyMatrixView(a).ring_name()));
  }
  return std::get<IntegerMatrix>(change_ring(std::move(a), Ring::integers(), session.context));
}

IntegerMatrix read_integers(Session& session, std::size_t operand = 0) {
  return over_integers(session.read_over_ring(operand), session);
}

// The input, which is sparse only if it is over ZZ and nothing but its form is asked for.
AnyMatrix read_for_form(Session& session) {
  if (!session.settings.has("--transform") && !session.settings.has("--reduced")) {
    session.allow_sparse();
  }
  AnyMatrix a = session.read_over_ring();
  if (AnyMatrixView(a).ring() == Ring::integers()) return a;
  return change_storage(std::move(a), Storage::dense, session.context);
}

template <class AnyMatrixType>
Report report_smith(SmithWithTransforms<AnyMatrixType> result) {
  Report report(std::move(result.matrix));
  report.add_matrix("left", std::move(result.left));
  report.add_matrix("right", std::move(result.right));
  return report;
}

void add_list(Report& report, const std::string& key, const std::vector<Integer>& list) {
  report.add_json(key, json_list(list, to_json));
  IntegerMatrix row(0, list.size());
  row.append_row(list);
  report.add_plain_matrix(key, std::move(row));
}

// The library counts rows from 0, and files from 1.
void explain_if_no_sublattice(const IntegerMatrix& full, const IntegerMatrix& sub,
                              const Session& session) {
  if (full.cols() != sub.cols()) return;
  const IntegerMatrix remainders = reduce_modulo_lattice(sub, full, session.context);
  for (std::size_t i = 0; i < sub.rows(); ++i) {
    if (remainders.row(i) == std::vector<Integer>(sub.cols())) continue;
    throw UsageError(fmt::format("row {} of {} does not lie in the lattice of {}", i + 1,
                                 session.settings.operands[1], session.settings.operands[0]));
  }
}

}  // namespace

Report run_hermite(Session& session) {
  expect_matrix(session.settings, Ring::integers());
  AnyMatrix input = read_for_form(session);
  if (const auto* sparse = std::get_if<SparseMatrix>(&input)) {
    return Report(hermite_form(*sparse, session.context));
  }
  const IntegerMatrix a = over_integers(std::move(input), session);
  if (!session.settings.has("--transform")) {
    return Report(session.settings.has("--reduced") ? centred_hermite_form(a, session.context)
                                                    : hermite_form(a, session.context));
  }
  auto result = hermite_form_with_transform(a, shorten_option(session), session.context);
  Report report(std::move(result.matrix));
  report.add_matrix("left", std::move(result.left));
  return report;
}

Report run_smith(Session& session) {
  const bool has_transforms = session.settings.has("--transform");
  AnyMatrix input = read_for_form(session);
  expect_matrix(session.settings, ring_of(input).is_finite() ? ring_of(input) : Ring::integers());
  if (const auto* sparse = std::get_if<SparseMatrix>(&input)) {
    return Report(smith_form(*sparse, session.context));
  }
  if (const auto* a = std::get_if<Matrix>(&input)) {
    require_no_reduction(session);
    return has_transforms ? report_smith(smith_form_with_transforms(*a, session.context))
                          : Report(smith_form(*a, session.context));
  }
  const IntegerMatrix a = over_integers(std::move(input), session);
  if (!has_transforms) return Report(smith_form(a, session.context));
  return report_smith(smith_form_with_transforms(a, shorten_option(session), session.context));
}

Report run_gcd(Session& session) {
  expect_lists(session.settings, Ring::integers());
  IntegerMatrix a = read_integers(session);
  if (a.rows() > 1 && a.cols() > 1) {
    throw UsageError(fmt::format("gcd needs one row or one column, but the matrix is {} x {}",
                                 a.rows(), a.cols()));
  }
  if (a.rows() > 1) a = transpose(a, session.context);
  const ExtendedGcd result = extended_gcd(a.rows() == 0 ? std::vector<Integer>() : a.row(0),
                                          shorten_option(session), session.context);
  Report report;
  report.add_json("gcd", to_json(result.gcd));
  report.add_plain_matrix("gcd", IntegerMatrix{{result.gcd}});
  add_list(report, "coefficients", result.coefficients);
  return report;
}

Report run_intersect(Session& session) {
  expect_matrix(session.settings, Ring::integers());
  const IntegerMatrix a = read_integers(session, 0);
  const IntegerMatrix b = read_integers(session, 1);
  return Report(lattice_intersection(a, b, session.context));
}

Report run_complement(Session& session) {
  expect_lists(session.settings, Ring::integers());
  const IntegerMatrix full = read_integers(session, 0);
  const IntegerMatrix sub = read_integers(session, 1);
  LatticeComplement result;
  try {
    result = lattice_complement(full, sub, session.context);
  } catch (const InvalidArgument&) {
    explain_if_no_sublattice(full, sub, session);
    throw;
  }
  Report report;
  report.add_matrix("complement", std::move(result.complement));
  report.add_matrix("sub", std::move(result.sub));
  add_list(report, "moduli", result.moduli);
  return report;
}

void require_no_reduction(const Session& session) {
  if (session.settings.has("--reduced")) throw UsageError("--reduced works over ZZ only");
}

Report integer_kernel(const Session& session, const IntegerMatrix& a) {
  const Context& context = session.context;
  const bool is_right = session.settings.has("--right");
  if (session.settings.has("--reduced")) {
    return Report(is_right ? reduced_right_kernel(a, context) : reduced_left_kernel(a, context));
  }
  return Report(is_right ? right_kernel(a, context) : left_kernel(a, context));
}

Report integer_solution(const Session& session, const IntegerMatrix& a, const IntegerMatrix& b) {
  const Context& context = session.context;
  const bool is_right = session.settings.has("--right");
  const auto by_rows = [&](const IntegerMatrix& m) { return is_right ? transpose(m, context) : m; };
  std::optional<IntegerMatrix> x;
  // `solve_right` has the words for heights that do not match.
  if (!session.settings.has("--reduced") || (is_right && a.rows() != b.rows())) {
    x = is_right ? solve_right(a, b, context) : solve(a, b, context);
  } else {
    x = solve_with_kernel(by_rows(a), by_rows(b), Shorten::by_lll, context).solution;
    if (x) x = by_rows(*x);
  }
  if (!x) {
    throw NoAnswer(fmt::format("{} = B has no solution over ZZ", is_right ? "AX" : "XA"));
  }
  return Report(std::move(*x));
}

}  // namespace exalin::cli
