#include <exalin/elimination.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/normal_form.hpp>

#include <utility>

#include "integer/elimination/primes.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/sublattice/integer_kernel.hpp"

namespace exalin {

using namespace detail;
using namespace detail::forms;

namespace {

// Any odd prime tells 1 from -1.
int sign_of_unimodular(const IntegerMatrix& a, const Context& context) {
  return determinant(to_ring(a, prime_field(elimination_prime(0, context)), context), context) == 1
             ? 1
             : -1;
}

}  // namespace

IntegerMatrix hermite_form(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return to_dense(hermite_basis(a, Remainder::nonnegative, context), a.rows());
}

IntegerMatrix centred_hermite_form(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return to_dense(hermite_basis(a, Remainder::centred, context), a.rows());
}

IntegerMatrix triangular_form(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return to_dense(echelon_basis(a, context), a.rows());
}

void hermite_form_in_place(IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  a = hermite_form(a, context);
}

void triangular_form_in_place(IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  a = triangular_form(a, context);
}

// A = CH, where C has short entries even if H has not. The transform is an inverse of C.
HermiteWithTransform hermite_form_with_transform(const IntegerMatrix& a, Shorten shorten,
                                                 const Context& context) {
  const MemoryBudget budget(context);
  EchelonBasis basis = hermite_basis(
      a, shorten == Shorten::by_lll ? Remainder::centred : Remainder::nonnegative, context);
  const IntegerMatrix c = lattice_coordinates(a, basis, context);
  HermiteWithTransform result;
  result.pivots = pivot_columns(basis);
  result.matrix = to_dense(std::move(basis), a.rows());
  result.left = joined(completed_inverse(c, shorten, context), shorten);
  if (a.rows() == a.cols()) {
    result.determinant_sign = c.cols() < a.cols() ? 0 : sign_of_unimodular(c, context);
  }
  return result;
}

HermiteWithTransform triangular_form_with_transform(const IntegerMatrix& a,
                                                    const Context& context) {
  const MemoryBudget budget(context);
  return hermite_form_with_transform(a, Shorten::by_size_reduction, context);
}

ExtendedGcd extended_gcd(std::span<const Integer> numbers, Shorten shorten,
                         const Context& context) {
  const MemoryBudget budget(context);
  ExtendedGcd result{0, std::vector<Integer>(numbers.size())};
  IntegerMatrix column(numbers.size(), 1);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    result.gcd = gcd(result.gcd, numbers[i]);
    column.set(i, 0, numbers[i]);
  }
  if (result.gcd.is_zero()) return result;
  auto [solution, kernel] = solve_by_kernel(column, IntegerMatrix{{result.gcd}}, context);
  if (shorten == Shorten::by_lll) {
    solution = size_reduced(solution.value(), lll_kernel(column, kernel, context), context);
  }
  result.coefficients = solution.value().row(0);
  return result;
}

}  // namespace exalin
