#include <exalin/matrix_polynomial.hpp>
#include <exalin/spin.hpp>

#include "job.hpp"

// Matrices as linear maps: their polynomials, invariant subspaces and bases.

namespace exalin::python {

struct Cleaned {
  Matrix matrix;
  Matrix coefficients;
};

struct ExtendedBasis {
  SemiEchelonBasis basis;
  Positions new_rows;
};

EXALIN_RECORD(MatrixPolynomials::Factor, "MatrixFactor", r.polynomial, r.characteristic_exponent,
              r.minimal_exponent);
EXALIN_RECORD(MatrixPolynomials, "MatrixPolynomials", r.characteristic, r.minimal, r.factors,
              r.error_bound);
EXALIN_RECORD(CompanionBasis, "CompanionBasis", r.basis, r.blocks);
EXALIN_RECORD(Echelon, "Echelon", r.matrix, r.pivots);
EXALIN_RECORD(SplitAction, "SplitAction", r.submodule, r.quotient);
EXALIN_RECORD(SumAndIntersection, "SumAndIntersection", r.sum, r.intersection);
EXALIN_RECORD(SemiEchelonWithTransform, "SemiEchelonWithTransform", r.basis, r.left, r.relations,
              r.coordinates);
EXALIN_RECORD(Cleaned, "CleanedRows", r.matrix, r.coefficients);
EXALIN_RECORD(ExtendedBasis, "pack", r.basis, r.new_rows);

namespace {

using Generators = std::vector<SharedMatrix>;

std::vector<ConstMatrixView> views_of(const Generators& generators) {
  std::vector<ConstMatrixView> views;
  for (const SharedMatrix& generator : generators) {
    const auto* a = std::get_if<Matrix>(generator.get());
    if (a == nullptr) throw InvalidArgument("the generators must be dense, over a finite field");
    views.push_back(*a);
  }
  return views;
}

void define_bases(nb::module_& m) {
  using Basis = SemiEchelonBasis;
  define<finite, Own>(m, EXALIN_FUNCTION(semi_echelon));
  define<finite, Own>(m, EXALIN_FUNCTION(semi_echelon_with_transform));
  define<finite, Own>(m, "basis_from_vectors", EXALIN_LAMBDA(Basis::from_vectors));
  define<Basis>(m, "basis_vectors", [](const Basis& basis) { return basis.vectors(); });
  define<Basis>(
      m, "basis_pivots", [](const Basis& basis) { return basis.pivots(); }, Pace::brief);
  define<Basis>(
      m, "basis_size", [](const Basis& basis) { return basis.size(); }, Pace::brief);
  define<Basis>(
      m, "basis_ring", [](const Basis& basis) { return basis.vectors().ring(); }, Pace::brief);
  define<finite, Basis, Own>(m, "clean_rows",
                             [](const Basis& basis, Matrix a, const Context& context) {
                               Matrix coefficients = basis.clean_rows(a, context);
                               return Cleaned{std::move(a), std::move(coefficients)};
                             });
  define<finite, Basis, Own>(m, "extend_by_rows",
                             [](Basis basis, const Matrix& a, const Context& context) {
                               Positions new_rows = basis.extend_by_rows(a, context);
                               return ExtendedBasis{std::move(basis), std::move(new_rows)};
                             });
}

void define_prepared_matrices(nb::module_& m) {
  using Prepared = PreparedMatrix;
  define<finite, Own, OptionalSize>(
      m, "prepare", [](const Matrix& a, OptionalSize level, const Context& context) {
        return level ? Prepared(a, *level, context) : Prepared(a, context);
      });
  define<Prepared>(m, "prepared_matrix", [](const Prepared& a) { return a.matrix(); });
  define<Prepared>(
      m, "prepared_level", [](const Prepared& a) { return a.level(); }, Pace::brief);
  define<finite, Own, Prepared>(m, "prepared_product", EXALIN_LAMBDA(multiply));
}

}  // namespace

void define_module_jobs(nb::module_& m) {
  define<all, Any>(m, EXALIN_FUNCTION(characteristic_polynomial), Pace::brief_if_small);
  define<all, Any>(m, EXALIN_FUNCTION(minimal_polynomial));
  define<finite, Own>(m, EXALIN_ABANDONABLE(factored_polynomials));
  define<finite, Own, double>(m, EXALIN_ABANDONABLE(monte_carlo_polynomials));
  define<finite, Own>(m, EXALIN_FUNCTION(companion_basis));
  define<finite, Polynomial, Own>(m, EXALIN_FUNCTION(evaluate));
  define<finite, Own>(m, EXALIN_ABANDONABLE(multiplicative_order));
  define<finite, Own, Own>(m, EXALIN_FUNCTION(sum_and_intersection));
  define<finite, Own, Generators>(
      m, "spin", [](const Matrix& seeds, const Generators& generators, const Context& context) {
        return spin(seeds, views_of(generators), context);
      });
  define<finite, Own, Generators>(
      m, "split_action", [](const Matrix& a, const Generators& generators, const Context& context) {
        return split_action(a, views_of(generators), context);
      });
  define_bases(m);
  define_prepared_matrices(m);
}

}  // namespace exalin::python
