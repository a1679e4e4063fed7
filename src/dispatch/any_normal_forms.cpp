#include <exalin/any_operations.hpp>
#include <exalin/elimination.hpp>
#include <exalin/memory_budget.hpp>

#include <utility>

#include "dispatch/by_type.hpp"

namespace exalin {

using namespace detail::dispatch;

namespace {

ElementaryDivisors divisors_over_finite_ring(const Matrix& a, const Context& context) {
  ElementaryDivisors result;
  for (const Integer& value : smith_diagonal(a, context)) {
    if (value.is_zero()) break;
    if (result.rank++ == 0 || result.divisors.back().value != value) {
      result.divisors.push_back({value, 0});
    }
    ++result.divisors.back().count;
  }
  return result;
}

ElementaryDivisors divisors_over_integers(const SparseMatrix& a, const Context& context) {
  if (a.ring() == Ring::integers()) return elementary_divisors(a, context);
  return elementary_divisors(to_ring(a, Ring::integers(), context), context);
}

template <class Type>
SmithWithTransforms<AnyMatrix> as_any(SmithWithTransforms<Type> form) {
  return {std::move(form.matrix), form.rank, std::move(form.left), std::move(form.right)};
}

}  // namespace

ElementaryDivisors elementary_divisors(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto* finite = std::get_if<Matrix>(&*a))
    return divisors_over_finite_ring(*finite, context);
  const auto* stored = std::get_if<SparseMatrix>(&*a);
  if (stored == nullptr) {
    return on_integers<ElementaryDivisors>(
        *a, context, [&](const IntegerMatrix& x) { return elementary_divisors(x, context); });
  }
  if (!stored->ring().is_finite()) return divisors_over_integers(*stored, context);
  if (!stored->ring().is_field()) {
    return elementary_divisors(change_storage(*a, Storage::dense, context), context);
  }
  ElementaryDivisors ones{rank(*stored, context), {}};
  if (ones.rank > 0) ones.divisors.push_back({1, ones.rank});
  return ones;
}

PrimePart prime_part(AnyOperand a, const Integer& prime, const Context& context) {
  const MemoryBudget budget(context);
  const auto* stored = std::get_if<SparseMatrix>(&*a);
  if (stored == nullptr) {
    return on_integers<PrimePart>(
        *a, context, [&](const IntegerMatrix& x) { return prime_part(x, prime, context); });
  }
  if (!is_probable_prime(prime)) {
    throw InvalidArgument(fmt::format("{:.40} is not a prime", prime.to_string()));
  }
  const ElementaryDivisors all = divisors_over_integers(*stored, context);
  PrimePart part{all.rank, {}};
  for (auto [value, count] : all.divisors) {
    for (std::size_t k = 0; (value % prime).is_zero(); value /= prime) {
      if (k == part.counts.size()) part.counts.push_back(0);
      part.counts[k++] += count;
    }
  }
  return part;
}

AnyMatrix hermite_form(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto* stored = std::get_if<SparseMatrix>(&*a)) return hermite_form(*stored, context);
  return on_integers<AnyMatrix>(*a, context,
                                [&](const IntegerMatrix& x) { return hermite_form(x, context); });
}

AnyMatrix smith_form(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto* stored = std::get_if<SparseMatrix>(&*a)) return smith_form(*stored, context);
  if (const auto* finite = std::get_if<Matrix>(&*a)) return smith_form(*finite, context);
  return on_integers<AnyMatrix>(*a, context,
                                [&](const IntegerMatrix& x) { return smith_form(x, context); });
}

SmithWithTransforms<AnyMatrix> smith_form_with_transforms(AnyOperand a, Shorten shorten,
                                                          const Context& context) {
  const MemoryBudget budget(context);
  if (std::holds_alternative<SparseMatrix>(*a)) {
    return smith_form_with_transforms(change_storage(*a, Storage::dense, context), shorten,
                                      context);
  }
  if (const auto* finite = std::get_if<Matrix>(&*a)) {
    return as_any(smith_form_with_transforms(*finite, context));
  }
  return on_integers<SmithWithTransforms<AnyMatrix>>(*a, context, [&](const IntegerMatrix& x) {
    return as_any(smith_form_with_transforms(x, shorten, context));
  });
}

}  // namespace exalin
