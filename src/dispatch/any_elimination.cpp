#include <exalin/any_operations.hpp>
#include <exalin/elimination.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>
#include <exalin/sublattice.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "core/positions.hpp"
#include "dispatch/by_type.hpp"
#include "dispatch/storage_choice.hpp"
#include "sparse/elimination/echelon_jobs.hpp"

namespace exalin {

using namespace detail::dispatch;

namespace {

namespace sparse = detail::sparse;
constexpr auto unless_dense = sparse::Fallback::nothing;

AnyMatrix stored_densely(SparseMatrix a, const Context& context) {
  return change_storage(std::move(a), Storage::dense, context);
}

std::optional<AnyMatrix> stored_densely(sparse::Solution x, const Context& context) {
  if (!x) return std::nullopt;
  return stored_densely(std::move(*x), context);
}

// What a sparse job gives for a copy, if there is one. Its result may be full, and so too large for
// the sparse storage where the dense one has room.
template <class Copy, class Job>
auto unless_too_large(const std::optional<Copy>& copy, const Job& job) -> decltype(job(*copy)) {
  try {
    if (copy) return job(*copy);
  } catch (const MemoryLimitExceeded&) {
    return std::nullopt;
  }
  return std::nullopt;
}

template <class Job>
auto try_sparse(const AnyMatrix& a, const Job& job, const Context& context) {
  return unless_too_large(sparse_if_cheaper(a, context), [&](const SparseMatrix& copy) {
    return job(copy, unless_dense, context);
  });
}

// Shapes and rings that do not fit are left to the dense functions to refuse.
bool is_square(AnyMatrixView a) { return a.rows() == a.cols(); }
bool has_rank(const SparseMatrix& a) { return a.ring().is_field() || !a.ring().is_finite(); }

// The solution over Z that the dense method gives: in (-h/2, h/2] at each pivot h of the kernel.
SparseMatrix centred_solution(const SparseMatrix& x, const SparseMatrix& kernel,
                              const Context& context) {
  SparseBuilder halves(x.ring(), x.rows(), x.cols(), context);
  for (std::size_t k = 0; k < kernel.rows(); ++k) {
    const Integer half = (kernel.row(k).numerator(0) - 1) / 2;
    for (std::size_t i = 0; i < x.rows() && !half.is_zero(); ++i) {
      halves.add(i, kernel.row(k).columns()[0], half);
    }
  }
  const SparseMatrix shift = halves.finish();
  return subtract(reduce_by_echelon(add(x, shift, context), kernel, context).matrix, shift,
                  context);
}

// The canonical kernel of B above A is [I, -X; 0, K], so it gives the kernel K of A as well.
sparse::Solution centred_solution_of_tall(const SparseMatrix& a, const SparseMatrix& b,
                                          const Context& context) {
  const SparseMatrix both = left_kernel(union_of_rows(std::vector{b, a}, context), context);
  for (std::size_t i = 0; i < b.rows(); ++i) {
    if (i == both.rows() || both.at(i, i) != 1) return std::nullopt;
  }
  const std::vector<std::size_t> places = detail::all_positions(both.cols());
  const std::span<const std::size_t> all(places);
  const SparseMatrix right = take_columns(both, all.subspan(b.rows()), context);
  return centred_solution(scale(take_rows(right, all.first(b.rows()), context), -1, context),
                          take_rows(right, all.first(both.rows()).subspan(b.rows()), context),
                          context);
}

std::optional<sparse::Solution> solution_as_if_dense(const SparseMatrix& a, const SparseMatrix& b,
                                                     const Context& context) {
  if (a.cols() != b.cols()) return std::nullopt;
  const bool is_lattice = a.ring() == Ring::integers();
  if (is_lattice && a.rows() > a.cols()) return centred_solution_of_tall(a, b, context);
  auto x = solution_of(a, b, unless_dense, context);
  if (x && *x && is_lattice) *x = centred_solution(**x, left_kernel(a, context), context);
  return x;
}

}  // namespace

std::size_t rank(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto copy = sparse_if_cheaper(*a, context); copy && has_rank(*copy)) {
    return rank(*copy, context);
  }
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

RankProfile rank_profile(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto copy = sparse_if_cheaper(*a, context); copy && has_rank(*copy)) {
    if (auto found = rank_profile_of(*copy, unless_dense, context)) return std::move(*found);
  }
  return on_any<RankProfile>(*a, context, [&](const auto& x) { return rank_profile(x, context); });
}

Rational determinant(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto copy = sparse_if_cheaper(*a, context); copy && is_square(*copy)) {
    return determinant(*copy, context);
  }
  return on_any<Rational>(*a, context, [&](const auto& x) { return determinant(x, context); });
}

std::optional<AnyMatrix> inverse(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (auto x = is_square(*a) ? try_sparse(*a, sparse::inverse_of, context) : std::nullopt) {
    return stored_densely(std::move(*x), context);
  }
  return on_any<std::optional<AnyMatrix>>(*a, context,
                                          [&](const auto& x) { return inverse(x, context); });
}

EchelonOf<AnyMatrix> echelon(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  using Result = EchelonOf<AnyMatrix>;
  if (auto form = try_sparse(*a, sparse::echelon_of, context)) {
    return {stored_densely(std::move(form->matrix), context), std::move(form->pivots)};
  }
  return on_any<Result>(*a, context, [&](const auto& x) {
    auto [matrix, pivots] = echelon(x, context);
    return Result{std::move(matrix), std::move(pivots)};
  });
}

EchelonWithTransformOf<AnyMatrix> echelon_with_transform(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  using Result = EchelonWithTransformOf<AnyMatrix>;
  if (auto form = try_sparse(*a, sparse::echelon_with_transform_of, context)) {
    const auto dense = [&](SparseMatrix& part) { return stored_densely(std::move(part), context); };
    return {dense(form->matrix), std::move(form->pivots), dense(form->left),
            dense(form->relations)};
  }
  return on_any<Result>(*a, context, [&](const auto& x) {
    auto [matrix, pivots, left, relations] = echelon_with_transform(x, context);
    return Result{std::move(matrix), std::move(pivots), std::move(left), std::move(relations)};
  });
}

AnyMatrix left_kernel(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (auto kernel = try_sparse(*a, sparse::left_kernel_of, context)) {
    return stored_densely(std::move(*kernel), context);
  }
  return on_any<AnyMatrix>(*a, context, [&](const auto& x) { return left_kernel(x, context); });
}

AnyMatrix right_kernel(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  if (auto kernel = try_sparse(*a, sparse::right_kernel_of, context)) {
    return stored_densely(std::move(*kernel), context);
  }
  return on_any<AnyMatrix>(*a, context, [&](const auto& x) { return right_kernel(x, context); });
}

std::optional<AnyMatrix> solve(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  const auto job = [&](const SparsePair& pair) {
    return solution_as_if_dense(pair.system, pair.sides, context);
  };
  if (auto x = unless_too_large(sparse_pair_if_cheaper(*a, *b, context), job)) {
    return stored_densely(std::move(*x), context);
  }
  return on_pair<std::optional<AnyMatrix>>(*a, *b, context,
                                           [&](const auto&... x) { return solve(x..., context); });
}

std::optional<AnyMatrix> solve_right(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  const auto job = [&](const SparsePair& pair) {
    return solution_as_if_dense(transpose(pair.system, context), transpose(pair.sides, context),
                                context);
  };
  if (const auto x = unless_too_large(sparse_pair_if_cheaper(*a, *b, context), job)) {
    if (!*x) return std::nullopt;
    return stored_densely(transpose(**x, context), context);
  }
  return on_pair<std::optional<AnyMatrix>>(
      *a, *b, context, [&](const auto&... x) { return solve_right(x..., context); });
}

AnyMatrix reduce(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  const auto job = [&](const SparsePair& pair) {
    return pair.system.cols() == pair.sides.cols()
               ? reduction_of(pair.sides, pair.system, unless_dense, context)
               : std::nullopt;
  };
  if (auto rest = unless_too_large(sparse_pair_if_cheaper(*b, *a, context), job)) {
    return stored_densely(std::move(*rest), context);
  }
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
        return stored_densely(std::move(part), context);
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
  const auto copies = sparse_pair_if_cheaper(*b, *a, context);
  if (copies && copies->system.cols() == copies->sides.cols()) {
    return is_in_row_space(copies->sides, copies->system, context);
  }
  return on_pair<bool>(*a, *b, context, [&]<class Type>(const Type& x, const Type& y) {
    if constexpr (std::same_as<Type, IntegerMatrix>) {
      return is_in_lattice(x, y, context);
    } else if constexpr (std::same_as<Type, RationalMatrix>) {
      // Solving lifts a vector for each spare row, and the echelon form one for each spare column.
      const bool is_wide = x.cols() == y.cols() && x.rows() + y.rows() <= y.cols();
      return is_wide ? solve(y, x, context).has_value() : reduce(x, y, context).is_zero();
    } else {
      return is_in_row_space(x, y, context);
    }
  });
}

}  // namespace exalin
