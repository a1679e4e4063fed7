#include <exalin/homology.hpp>
#include <exalin/sparse_elimination.hpp>
#include <exalin/sublattice.hpp>

#include "job.hpp"

// Ranks, echelon forms, kernels and solutions, dense and sparse.

namespace exalin::python {

struct DescribedGroup {
  HomologyGroup group;
  std::string name;
  std::optional<SparseMatrix> cycles;
};

EXALIN_RECORD(EchelonOf<AnyMatrix>, "Echelon", r.matrix, r.pivots);
EXALIN_RECORD(EchelonWithTransformOf<AnyMatrix>, "EchelonWithTransform", r.matrix, r.pivots, r.left,
              r.relations);
EXALIN_RECORD(ReductionWithTransformOf<AnyMatrix>, "ReductionWithTransform", r.matrix, r.left,
              r.relations);
EXALIN_RECORD(RankProfile, "RankProfile", r.rows, r.cols);
EXALIN_RECORD(ProbableRank, "ProbableRank", r.rank, r.error_bound);
EXALIN_RECORD(SparseReduction, "Reduction", r.matrix, r.left);
EXALIN_RECORD(DescribedGroup, "HomologyGroup", r.group.rank,
              (ElementaryDivisors{0, r.group.torsion}.to_list()), r.name, r.cycles);

namespace {

std::vector<DescribedGroup> described_homology(const std::vector<SharedMatrix>& held,
                                               bool with_cycles, const Context& context) {
  const std::vector<SparseMatrix> maps = sparse_copies(held, context);
  std::vector<DescribedGroup> groups;
  if (with_cycles) {
    for (auto& [group, cycles] : homology_with_cycles(maps, context)) {
      groups.push_back({group, group.to_string(maps[0].ring()), std::move(cycles)});
    }
  } else {
    for (const HomologyGroup& group : homology(maps, context)) {
      groups.push_back({group, group.to_string(maps[0].ring()), std::nullopt});
    }
  }
  return groups;
}

void define_solver(nb::module_& m) {
  define<numeric, Own>(m, "rational_solver", [](const auto& a, const Context& context) {
    return RationalSolver(a, context);
  });
  define<RationalSolver>(m, "solver_rows",
                         [](const RationalSolver& solver) { return solver.independent_rows(); });
  define<numeric, RationalSolver, Own>(
      m, "solver_solve", [](const RationalSolver& solver, const auto& b, const Context& context) {
        return solver.solve(b, context);
      });
}

}  // namespace

void define_elimination_jobs(nb::module_& m) {
  constexpr Pace brief = Pace::brief_if_small;
  define<all, Any>(m, EXALIN_FUNCTION(rank), brief);
  define<all, Any>(m, EXALIN_FUNCTION(determinant), brief);
  define<all, Any>(m, EXALIN_FUNCTION(rank_profile), brief);
  define<all, Any>(m, EXALIN_FUNCTION(inverse), brief);
  define<integer, Own, Integer>(m, EXALIN_FUNCTION(inverse_mod));
  define<all, Any>(m, EXALIN_FUNCTION(echelon), brief);
  define<all, Any>(m, EXALIN_FUNCTION(echelon_with_transform));
  define<all, Any>(m, EXALIN_FUNCTION(left_kernel), brief);
  define<all, Any>(m, EXALIN_FUNCTION(right_kernel), brief);
  define<all, Any, Any>(m, EXALIN_FUNCTION(solve), brief);
  define<all, Any, Any>(m, EXALIN_FUNCTION(solve_right), brief);
  define<all, Any, Any>(m, EXALIN_FUNCTION(reduce));
  define<finite | rational | sparse, Any, Any>(m, EXALIN_FUNCTION(reduce_with_transform));
  define<all, Any, Any>(m, EXALIN_FUNCTION(is_in_row_space));
  define<finite, Own, Own, bool, bool>(
      m, "solve_triangular",
      [](const Matrix& t, const Matrix& b, bool is_lower, bool is_right, const Context& context) {
        const Triangle triangle = is_lower ? Triangle::lower : Triangle::upper;
        return is_right ? solve_triangular_right(t, triangle, b, context)
                        : solve_triangular(t, triangle, b, context);
      });
  define_solver(m);

  define<sparse, Own, std::size_t>(m, EXALIN_FUNCTION(rank_up_to));
  define<sparse, Own>(m, EXALIN_FUNCTION(probable_rank));
  define<sparse, Own>(m, EXALIN_FUNCTION(left_kernel_basis));
  define<sparse, Own, std::size_t>(m, EXALIN_FUNCTION(left_kernel_vectors));
  define<sparse, Own, Own>(m, EXALIN_FUNCTION(reduce_by_echelon));
  define<std::vector<SharedMatrix>, bool>(m, "homology", EXALIN_LAMBDA(described_homology));
}

}  // namespace exalin::python
