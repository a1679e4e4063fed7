#pragma once
#include <exalin/divisors.hpp>

#include <variant>

#include "output_format.hpp"
#include "report.hpp"
#include "session.hpp"

namespace exalin::cli {

[[nodiscard]] std::vector<std::string_view> format_names();

// matrix_commands.cpp
Report run_info(Session& session);
Report run_convert(Session& session);
Report run_transpose(Session& session);
Report run_add(Session& session);
Report run_mul(Session& session);
Report run_kronecker(Session& session);
Report run_spy(Session& session);

// help_commands.cpp
Report run_completion(Session& session);
Report run_manual(Session& session);

// random_command.cpp
Report run_random(Session& session);

// elimination_commands.cpp
Report run_rank(Session& session);
Report run_det(Session& session);
Report run_inverse(Session& session);
Report run_echelon(Session& session);
Report run_kernel(Session& session);
Report run_solve(Session& session);
Report run_reduce(Session& session);

// distributed_commands.cpp. Each gives nothing if the job is not for the cluster.
std::optional<Report> distributed_product(Session& session);
std::optional<std::size_t> distributed_rank(Session& session);
std::optional<Report> distributed_echelon(Session& session);
std::optional<Report> distributed_kernel(Session& session);

// polynomial_commands.cpp
Report run_charpoly(Session& session);
Report run_minpoly(Session& session);

// lll_command.cpp
Report run_lll(Session& session);

// integer_commands.cpp
Report run_divisors(Session& session);
Report run_decompose(Session& session);
/// Pairs of value and count.
[[nodiscard]] std::string json_runs(const std::vector<DivisorRun>& runs);

// homology_command.cpp
Report run_homology(Session& session);

// vector_commands.cpp
Report run_short_vectors(Session& session);
Report run_embeddings(Session& session);

// normal_form_commands.cpp
Report run_hermite(Session& session);
Report run_smith(Session& session);
Report run_gcd(Session& session);
Report run_intersect(Session& session);
Report run_complement(Session& session);
/// `kernel` and `solve` over ZZ, and the check that --reduced is not given over another ring.
Report integer_kernel(const Session& session, const IntegerMatrix& a);
Report integer_solution(const Session& session, const IntegerMatrix& a, const IntegerMatrix& b);
void require_no_reduction(const Session& session);

/// Of a matrix from `read_over_ring` or `read_pair`.
[[nodiscard]] inline Ring ring_of(AnyMatrixView a) { return *a.ring(); }

/// Calls `job` on matrices from `read_over_ring` or `read_pair`, as the type that they all have.
template <class Job, class... Others>
auto with_type(const Job& job, const AnyMatrix& a, const Others&... others) {
  if (const auto* finite = std::get_if<Matrix>(&a))
    return job(*finite, std::get<Matrix>(others)...);
  if (const auto* integers = std::get_if<IntegerMatrix>(&a)) {
    return job(*integers, std::get<IntegerMatrix>(others)...);
  }
  return job(std::get<RationalMatrix>(a), std::get<RationalMatrix>(others)...);
}

/// The same for a command that has called `Session::allow_sparse`.
template <class Job, class... Others>
auto with_any_storage(const Job& job, const AnyMatrix& a, const Others&... others) {
  if (const auto* sparse = std::get_if<SparseMatrix>(&a)) {
    return job(*sparse, std::get<SparseMatrix>(others)...);
  }
  return with_type(job, a, others...);
}

}  // namespace exalin::cli
