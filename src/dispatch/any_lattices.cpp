#include <exalin/any_operations.hpp>
#include <exalin/memory_budget.hpp>

#include <utility>

#include "dispatch/by_type.hpp"

namespace exalin {

using namespace detail::dispatch;

namespace {

template <class Type>
LllResult<AnyMatrix> as_any(LllResult<Type> reduced) {
  return {std::move(reduced.matrix), std::move(reduced.left), std::move(reduced.relations),
          std::move(reduced.gram_schmidt)};
}

}  // namespace

LllResult<AnyMatrix> lll(AnyOperand rows, const LllOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  return on_numbers<LllResult<AnyMatrix>>(
      *rows, context, [&](const auto& x) { return as_any(lll(x, options, context)); });
}

LllResult<AnyMatrix> lll_gram(AnyOperand gram, const LllOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  return on_numbers<LllResult<AnyMatrix>>(
      *gram, context, [&](const auto& x) { return as_any(lll_gram(x, options, context)); });
}

std::vector<double> gram_schmidt_profile(AnyOperand rows, const Context& context) {
  const MemoryBudget budget(context);
  return on_numbers<std::vector<double>>(
      *rows, context, [&](const auto& x) { return gram_schmidt_profile(x, context); });
}

std::vector<double> gram_schmidt_profile_gram(AnyOperand gram, const Context& context) {
  const MemoryBudget budget(context);
  return on_numbers<std::vector<double>>(
      *gram, context, [&](const auto& x) { return gram_schmidt_profile_gram(x, context); });
}

Decompositions decompose(AnyOperand a, AnyOperand b, const DecompositionOptions& options,
                         const Context& context) {
  const MemoryBudget budget(context);
  const auto* integer_a = std::get_if<IntegerMatrix>(&*a);
  const auto* integer_b = std::get_if<IntegerMatrix>(&*b);
  if (integer_a != nullptr && integer_b != nullptr) {
    return decompose(*integer_a, *integer_b, options, context);
  }
  return decompose(to_cyclotomics(*a, context), to_cyclotomics(*b, context), options, context);
}

}  // namespace exalin
