#include "normal_form/smith/quotient_group.hpp"

#include <exalin/divisors.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <map>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/smith/adapted_basis.hpp"
#include "normal_form/smith/smith_core.hpp"
#include "normal_form/sublattice/integer_kernel.hpp"
#include "ring/factor.hpp"

namespace exalin {

using namespace detail;
using namespace detail::forms;

namespace {

// The columns of A are A^T = CH, so the rows of C^T are a basis of the saturation, and H^T holds
// the coordinates of A in it. Vectors that are dual to the kernel of C complete that basis.
QuotientBasis core_quotient_basis(const IntegerMatrix& a, const Context& context) {
  if (rank(a, context) == a.cols()) {
    AdaptedBasis adapted = adapted_basis(a, context);
    return {std::move(adapted.divisors), std::move(adapted.basis), std::move(adapted.inverse)};
  }
  const IntegerMatrix columns = transpose(a, context);
  EchelonBasis hermite = hermite_basis(columns, Remainder::centred, context);
  const IntegerMatrix c = lattice_coordinates(columns, hermite, context);
  AdaptedBasis adapted = adapted_basis(to_dense(transposed_terms(std::move(hermite))), context);
  const auto [upper, kernel] = completed_inverse(c, Shorten::by_size_reduction, context);

  const std::vector<std::size_t> backwards = positions_downwards(a.cols());
  const KernelAndSolution dual = solve_by_kernel(select_rows(transpose(kernel, context), backwards),
                                                 IntegerMatrix::identity(kernel.rows()), context);
  const IntegerMatrix free = select_columns(dual.solution.value(), backwards);
  IntegerMatrix torsion = times(to_terms(transpose(adapted.inverse, context)), upper, context);
  // These coordinates have to vanish on the free part.
  const IntegerMatrix overlap = multiply(torsion, transpose(free, context), context);
  torsion = subtract(torsion, multiply(overlap, kernel, context), context);
  return {std::move(adapted.divisors),
          stacked(multiply(adapted.basis, transpose(c, context), context), free),
          transpose(stacked(std::move(torsion), kernel), context)};
}

}  // namespace

// A dropped column is a free summand, in which its relation gives the coordinate.
QuotientBasis detail::forms::quotient_basis(const IntegerMatrix& a, const Context& context) {
  const SmithCore core = smith_core(a, Dropping::combinations, context);
  QuotientBasis found = core_quotient_basis(core.matrix, context);
  for (Integer& divisor : found.divisors) divisor *= core.content;
  const PlainCombinations& cols = core.cols;
  if (cols.dropped.empty()) return found;
  found.basis = stacked(with_dropped_columns(std::move(found.basis), cols, context),
                        spread_columns(IntegerMatrix::identity(cols.dropped.size()), cols.dropped,
                                       a.cols(), context));
  const IntegerMatrix coordinates =
      spread_columns(transpose(found.inverse, context), cols.kept, a.cols(), context);
  found.inverse = transpose(stacked(coordinates, cols.relations(context)), context);
  return found;
}

std::vector<Integer> abelian_invariants(std::span<const Integer> orders, const Context& context) {
  const MemoryBudget budget(context);
  std::map<Integer, std::size_t> counts;
  for (const Integer& order : orders) ++counts[abs(order)];
  std::vector<Integer> invariants;
  for (const auto& [order, count] : counts) {
    poll(context);
    if (order.is_zero()) {
      invariants.insert(invariants.end(), count, order);
      continue;
    }
    for (const auto& [prime, exponent] : factor_integer(order, any_effort, context)) {
      invariants.insert(invariants.end(), count, power(prime, exponent));
    }
  }
  std::ranges::sort(invariants);
  return invariants;
}

std::vector<Integer> abelian_invariants(const IntegerMatrix& relations, const Context& context) {
  const MemoryBudget budget(context);
  std::vector<Integer> orders = elementary_divisors(relations, context).to_list();
  orders.resize(relations.cols());
  return abelian_invariants(orders, context);
}

AbelianGroup abelian_group(const IntegerMatrix& relations, const Context& context) {
  const MemoryBudget budget(context);
  const std::size_t size = relations.cols();
  auto [orders, basis, inverse] = quotient_basis(relations, context);
  orders.resize(size);
  const auto trivial = static_cast<std::size_t>(std::ranges::count(orders, Integer(1)));
  std::erase(orders, Integer(1));
  const std::vector<std::size_t> kept = positions_between(trivial, size);
  IntegerMatrix coordinates = widened(select_columns(inverse, kept));
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < orders.size() && !orders[j].is_zero(); ++j) {
      wide_row(coordinates, i)[j] = mod(wide_row(coordinates, i)[j], orders[j]);
    }
  }
  return {std::move(orders), select_rows(basis, kept), narrowed(std::move(coordinates))};
}

}  // namespace exalin
