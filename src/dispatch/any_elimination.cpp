#include <exalin/any_operations.hpp>
#include <exalin/elimination.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>
#include <exalin/sublattice.hpp>

#include <algorithm>
#include <utility>

#include "dispatch/by_type.hpp"

namespace exalin {

using namespace detail::dispatch;

std::size_t rank(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_any<std::size_t>(*a, context, [&](const auto& x) { return rank(x, context); });
}

std::size_t rank_up_to(AnyOperand a, std::size_t bound, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto* stored = std::get_if<SparseMatrix>(&*a))
    return rank_up_to(*stored, bound, context);
  return std::min(rank(a, context), bound);
}

ProbableRank probable_rank(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto* stored = std::get_if<SparseMatrix>(&*a)) return probable_rank(*stored, context);
  return {rank(a, context)};
}

Rational determinant(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_any<Rational>(*a, context, [&](const auto& x) { return determinant(x, context); });
}

std::optional<AnyMatrix> inverse(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_any<std::optional<AnyMatrix>>(*a, context,
                                          [&](const auto& x) { return inverse(x, context); });
}

EchelonOf<AnyMatrix> echelon(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  using Result = EchelonOf<AnyMatrix>;
  return on_any<Result>(*a, context, [&](const auto& x) {
    auto [matrix, pivots] = echelon(x, context);
    return Result{std::move(matrix), std::move(pivots)};
  });
}

EchelonWithTransformOf<AnyMatrix> echelon_with_transform(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  using Result = EchelonWithTransformOf<AnyMatrix>;
  return on_any<Result>(*a, context, [&](const auto& x) {
    auto [matrix, pivots, left, relations] = echelon_with_transform(x, context);
    return Result{std::move(matrix), std::move(pivots), std::move(left), std::move(relations)};
  });
}

AnyMatrix left_kernel(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_any<AnyMatrix>(*a, context, [&](const auto& x) { return left_kernel(x, context); });
}

AnyMatrix right_kernel(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_any<AnyMatrix>(*a, context, [&](const auto& x) { return right_kernel(x, context); });
}

std::optional<AnyMatrix> solve(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<std::optional<AnyMatrix>>(*a, *b, context,
                                           [&](const auto&... x) { return solve(x..., context); });
}

std::optional<AnyMatrix> solve_right(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<std::optional<AnyMatrix>>(
      *a, *b, context, [&](const auto&... x) { return solve_right(x..., context); });
}

AnyMatrix reduce(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<AnyMatrix>(*a, *b, context, [&]<class Type>(const Type& x, const Type& y) {
    if constexpr (std::same_as<Type, IntegerMatrix>) {
      return reduce_modulo_lattice(x, y, context);
    } else {
      return reduce(x, y, context);
    }
  });
}

ReductionWithTransformOf<AnyMatrix> reduce_with_transform(AnyOperand a, AnyOperand b,
                                                          const Context& context) {
  const MemoryBudget budget(context);
  using Result = ReductionWithTransformOf<AnyMatrix>;
  return on_pair<Result>(*a, *b, context, [&]<class Type>(const Type& x, const Type& y) {
    if constexpr (std::same_as<Type, IntegerMatrix>) {
      // Only the sparse method has a transform for lattices.
      auto r = reduce_with_transform(SparseMatrix(x, context), SparseMatrix(y, context), context);
      const auto dense = [&](SparseMatrix& part) {
        return change_storage(std::move(part), Storage::dense, context);
      };
      return Result{dense(r.matrix), dense(r.left), dense(r.relations)};
    } else {
      auto r = reduce_with_transform(x, y, context);
      return Result{std::move(r.matrix), std::move(r.left), std::move(r.relations)};
    }
  });
}

bool is_in_row_space(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<bool>(*a, *b, context, [&]<class Type>(const Type& x, const Type& y) {
    if constexpr (std::same_as<Type, IntegerMatrix>) {
      return is_in_lattice(x, y, context);
    } else if constexpr (std::same_as<Type, RationalMatrix>) {
      return reduce(x, y, context).is_zero();
    } else {
      return is_in_row_space(x, y, context);
    }
  });
}

}  // namespace exalin
