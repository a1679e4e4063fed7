#include <exalin/decomposition.hpp>
#include <exalin/sparse_elimination.hpp>
#include <exalin/sublattice.hpp>

#include "job.hpp"

// Normal forms, elementary divisors, sublattices and decomposition.

namespace exalin::python {

EXALIN_RECORD(HermiteWithTransform, "HermiteWithTransform", r.matrix, r.pivots, r.left,
              r.determinant_sign);
EXALIN_RECORD(SmithWithTransforms<AnyMatrix>, "SmithWithTransforms", r.matrix, r.rank, r.left,
              r.right);
EXALIN_RECORD(ExtendedGcd, "ExtendedGcd", r.gcd, r.coefficients);
EXALIN_RECORD(AbelianGroup, "AbelianGroup", r.orders, r.generators, r.coordinates);
EXALIN_RECORD(PrimePart, "PrimePart", r.rank, r.counts);
EXALIN_RECORD(ModularRank, "ModularRank", r.factor, r.rank);
EXALIN_RECORD(SolutionWithKernel, "SolutionWithKernel", r.solution, r.kernel);
EXALIN_RECORD(LatticeComplement, "LatticeComplement", r.complement, r.sub, r.moduli);
EXALIN_RECORD(IntegralEncoding, "IntegralEncoding", r.integer_columns, r.irrational_columns,
              r.bases);
EXALIN_RECORD(Integralized, "Integralized", r.matrix, r.encoding);
EXALIN_RECORD(PadicExpansion, "PadicExpansion", r.digits, r.residual);

template <>
struct Record<ElementaryDivisors> {
  static nb::object to_python(const ElementaryDivisors& r) {
    nb::list divisors;
    for (const DivisorRun& run : r.divisors) {
      const nb::object value = python::to_python(run.value);
      for (std::size_t k = 0; k < run.count; ++k) divisors.append(value);
    }
    return divisors;
  }
};

Shorten convert(nb::handle object, As<Shorten>) {
  return from_python<bool>(object) ? Shorten::by_lll : Shorten::by_size_reduction;
}

namespace {

using Numbers = std::vector<Integer>;

void define_forms(nb::module_& m) {
  define<integer, Own>(m, EXALIN_FUNCTION(triangular_form));
  define<integer | sparse, Any>(m, EXALIN_FUNCTION(hermite_form), Pace::brief_if_small);
  define<integer, Own>(m, EXALIN_FUNCTION(centred_hermite_form));
  define<integer, Own, Shorten>(m, EXALIN_FUNCTION(hermite_form_with_transform));
  define<finite | integer | sparse, Any>(m, EXALIN_FUNCTION(smith_form), Pace::brief_if_small);
  define<finite, Own>(m, EXALIN_FUNCTION(smith_diagonal));
  define<finite | integer, Any, Shorten>(m, EXALIN_FUNCTION(smith_form_with_transforms));
  define<Numbers, Shorten>(m, EXALIN_FUNCTION(extended_gcd));
  define<Numbers>(m, EXALIN_FUNCTION(abelian_invariants));
  define<integer | sparse, Any>(m, EXALIN_FUNCTION(abelian_group));
}

void define_divisors(nb::module_& m) {
  define<integer | sparse, Any>(m, EXALIN_FUNCTION(elementary_divisors), Pace::brief_if_small);
  define<integer | sparse, Any, OptionalSize, std::optional<Integer>>(
      m, "elementary_divisors_with_hints",
      [](const AnyMatrix& a, OptionalSize rank, const std::optional<Integer>& multiple,
         const Context& context) {
        return elementary_divisors_with_hints(a, {rank, multiple}, context);
      });
  define<integer | sparse, Any, Integer>(m, EXALIN_FUNCTION(local_divisors));
  define<integer | sparse, Any>(m, EXALIN_FUNCTION(largest_divisor));
  define<integer | sparse, Any, std::size_t>(m, EXALIN_FUNCTION(inverse_denominator));
  define<integer | sparse, Any, Integer, OptionalSize, OptionalSize>(
      m, "prime_part",
      [](const AnyMatrix& a, const Integer& prime, OptionalSize rank, OptionalSize exponent,
         const Context& context) -> std::optional<PrimePart> {
        if (!rank && !exponent) return prime_part(a, prime, context);
        return prime_part_with_hints(a, prime, {rank, exponent}, context);
      });
  define<integer | sparse, Any, Integer>(m, EXALIN_FUNCTION(rank_modulo));
}

void define_sublattices(nb::module_& m) {
  define<integer, Own>(m, EXALIN_FUNCTION(reduced_left_kernel));
  define<integer, Own>(m, EXALIN_FUNCTION(reduced_right_kernel));
  define<integer, Own, Own, Shorten>(m, EXALIN_FUNCTION(solve_with_kernel));
  define<integer, Own>(m, EXALIN_FUNCTION(lattice_basis));
  define<integer, Own, Own>(m, EXALIN_FUNCTION(lattice_sum));
  define<integer, Own, Own>(m, EXALIN_FUNCTION(lattice_intersection));
  define<integer, Own>(m, EXALIN_FUNCTION(lattice_saturation));
  define<integer, Own, Own>(m, EXALIN_FUNCTION(lattice_index));
  define<integer, Own, Own>(m, EXALIN_FUNCTION(lattice_complement));
}

void define_decomposition(nb::module_& m) {
  const auto decomposition = [](const auto& a, const auto& b, bool nonnegative, OptionalSize depth,
                                const Context& context) {
    return decompose(a, b, {nonnegative, depth}, context);
  };
  define<integer, Own, Own, bool, OptionalSize>(m, "decompose", decomposition);
  define<CyclotomicRows, CyclotomicRows, bool, OptionalSize>(m, "decompose_cyclotomics",
                                                             decomposition);
  define<CyclotomicRows>(m, EXALIN_FUNCTION(independent_columns));
  define<CyclotomicRows>(m, EXALIN_FUNCTION(integralize));
  define<CyclotomicRows, Positions, Positions, CyclotomicRows>(
      m, "encode_rows",
      [](const CyclotomicRows& b, const Positions& integers, const Positions& irrationals,
         const CyclotomicRows& bases, const Context& context) {
        return integralize(b, {integers, irrationals, bases}, context);
      });
  define<integer, Own, Own, Numbers, Integer, std::size_t>(m, EXALIN_FUNCTION(padic_expansion));
}

}  // namespace

void define_normal_form_jobs(nb::module_& m) {
  define_forms(m);
  define_divisors(m);
  define_sublattices(m);
  define_decomposition(m);
}

}  // namespace exalin::python
