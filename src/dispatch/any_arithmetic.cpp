#include <exalin/any_operations.hpp>
#include <exalin/arithmetic.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/memory_budget.hpp>

#include <fmt/format.h>

#include <utility>

#include "dispatch/by_type.hpp"

namespace exalin {

using namespace detail::dispatch;

void make_alike(AnyMatrix& a, AnyMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  const auto ring_of = [](const AnyMatrix& x) {
    const std::optional<Ring> ring = AnyMatrixView(x).ring();
    if (!ring) refuse_ring(x, "ZZ, QQ or a finite ring");
    return *ring;
  };
  const Ring first = ring_of(a);
  const Ring second = ring_of(b);
  if (first != second && (first.is_finite() || second.is_finite())) {
    throw InvalidArgument(
        fmt::format("the rings do not match: {} and {}", first.name(), second.name()));
  }
  const auto cells = [](AnyMatrixView x) {
    return static_cast<double>(x.rows()) * static_cast<double>(x.cols());
  };
  const bool is_sparse = std::holds_alternative<SparseMatrix>(cells(a) > cells(b) ? a : b);
  for (AnyMatrix* x : {&a, &b}) {
    *x = change_storage(std::move(*x), is_sparse ? Storage::sparse : Storage::dense, context);
    if (first != second) *x = change_ring(std::move(*x), Ring::rationals(), context);
  }
}

AnyMatrix add(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<AnyMatrix>(*a, *b, context, [&](const auto&... x) { return add(x..., context); });
}

AnyMatrix subtract(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<AnyMatrix>(*a, *b, context,
                            [&](const auto&... x) { return subtract(x..., context); });
}

AnyMatrix multiply(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<AnyMatrix>(*a, *b, context,
                            [&](const auto&... x) { return multiply(x..., context); });
}

AnyMatrix kronecker(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<AnyMatrix>(*a, *b, context,
                            [&](const auto&... x) { return kronecker(x..., context); });
}

AnyMatrix transpose(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_any<AnyMatrix>(*a, context, [&](const auto& x) { return transpose(x, context); });
}

}  // namespace exalin
