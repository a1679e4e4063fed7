#include <exalin/any_operations.hpp>
#include <exalin/matrix_polynomial.hpp>
#include <exalin/memory_budget.hpp>

#include "dispatch/by_type.hpp"

namespace exalin {

using namespace detail::dispatch;

AnyPolynomial characteristic_polynomial(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_dense<AnyPolynomial>(
      *a, context, [&](const auto& x) { return characteristic_polynomial(x, context); });
}

AnyPolynomial minimal_polynomial(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_dense<AnyPolynomial>(*a, context,
                                 [&](const auto& x) { return minimal_polynomial(x, context); });
}

}  // namespace exalin
