#include "sparse/elimination/echelon_jobs.hpp"

#include <exalin/elimination.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <type_traits>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "integer/elimination/primes.hpp"
#include "sparse/elimination/canonical_form.hpp"
#include "sparse/elimination/common_factor.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/elimination/ordered_elimination.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/elimination/window.hpp"
#include "sparse/integer/contents.hpp"

namespace exalin::detail::sparse {
namespace {

std::vector<std::size_t> positions_at(const Indices& places, const auto& list) {
  std::vector<std::size_t> positions(list.size());
  for (std::size_t k = 0; k < list.size(); ++k) positions[k] = places[list[k]];
  return positions;
}

// The pivots of a form over Q need no proof past the point where a prime shows all there can be.
template <class Value>
std::optional<Indices> pivot_columns_of(Rows<Value> a, const Context& context) {
  if constexpr (std::is_same_v<Value, Rational>) {
    const Ring field = prime_field(elimination_prime(0, context));
    auto pivots = pivot_columns_of(*residues(integral_rows(a), field), context);
    if (pivots && !pivots->empty() && pivots->size() == std::min(a.rows(), a.cols)) {
      if (pivots->back() == pivots->size() - 1) return pivots;
      a = selected(a, first_indices(a.rows()), first_indices(pivots->back() + std::size_t{1}));
    }
  }
  const std::size_t cols = a.cols;
  const auto form = form_unless_dense(std::move(a), cols, ViaKernel::if_small, context);
  return form ? std::optional(leading_columns(*form)) : std::nullopt;
}

// The echelon form of the transposes side by side is [R | X], transposed.
template <class Value, class SolveDensely>
std::optional<Solution> solve_windows(const Window& a, const Window& b, Fallback fallback,
                                      const SolveDensely& solve_densely, const Context& context) {
  const Ring& ring = a.whole.ring();
  const std::size_t unknowns = a.rows.size();
  const auto stored = [&](auto x) -> Solution {
    if (!x) return std::nullopt;
    return stored_form(std::move(*x), b.rows, b.whole.rows(), a.rows, a.whole.rows(), context);
  };
  const auto side_by_side = [&] {
    Rows<Value> both = a.sparse<Value>(context);
    both.append_rows(b.sparse<Value>(context));
    return transposed(both, context);
  };
  std::optional<Rows<Value>> form;
  if constexpr (std::is_same_v<Value, Integer>) {
    const auto by = [&](const auto& method) {
      return stored(method(a.sparse<Value>(context), b.sparse<Value>(context), context));
    };
    if (is_integers(ring)) return by(lattice_solution);
    if (!ring.is_field()) {
      UnitForm found = unit_form(side_by_side(), context);
      form = std::move(found.form);
      if (!form && !found.suits_dense_code) return by(solution_from_kernel);
    }
  }
  if (ring.is_field() && !a.suits_dense_code()) {
    form = form_unless_dense(side_by_side(), unknowns, ViaKernel::if_small, context);
  }
  if (!form) {
    if (fallback == Fallback::nothing) return std::nullopt;
    const double cells = static_cast<double>(unknowns) * static_cast<double>(b.rows.size());
    if (!ring.is_field() || !is_outsized(cells, a.cells() + b.cells())) {
      return stored(solve_densely(a.dense<Value>(context)));
    }
    form = dense_form(side_by_side(), context);
  }
  const Indices pivots = leading_columns(*form);
  if (!pivots.empty() && pivots.back() >= unknowns) return Solution();
  form =
      selected(*form, first_indices(form->rows()), unlisted(first_indices(unknowns), form->cols));
  form = spread(transposed(*form, context), pivots, unknowns);
  return stored(std::move(form));
}

}  // namespace

std::optional<SparseEchelon> echelon_of(const SparseMatrix& a, Fallback fallback,
                                        const Context& context) {
  if (const Integer factor = common_factor(a); factor != 1) {
    auto form = echelon_of(*divided_residues(a, factor, context), fallback, context);
    if (form) form->matrix = lifted_residues(std::move(form->matrix), factor, a.ring());
    return form;
  }
  const Window window(a);
  return with_fractions(a.ring(), [&]<class Value>(const Value&) -> std::optional<SparseEchelon> {
    std::optional<Rows<Value>> form;
    if (!window.suits_dense_code())
      form = form_unless_dense(window.sparse<Value>(context), 0, ViaKernel::if_small, context);
    if (form) {
      std::vector<std::size_t> pivots = positions_at(window.cols, leading_columns(*form));
      return SparseEchelon{stored_form(std::move(*form), window.cols, a.cols(), context),
                           std::move(pivots)};
    }
    if (fallback == Fallback::nothing) return std::nullopt;
    const auto [matrix, pivots] = echelon(window.dense<Value>(context), context);
    return SparseEchelon{stored_form(matrix, first_indices(pivots.size()), pivots.size(),
                                     window.cols, a.cols(), context),
                         positions_at(window.cols, pivots)};
  });
}

std::optional<SparseEchelonWithTransform> echelon_with_transform_of(const SparseMatrix& a,
                                                                    Fallback fallback,
                                                                    const Context& context) {
  if (is_integers(a.ring())) {
    return echelon_with_transform_of(to_ring(a, Ring::rationals(), context), fallback, context);
  }
  std::optional<SparseEchelon> form = echelon_of(a, fallback, context);
  if (!form) return std::nullopt;
  std::optional<Solution> left = solution_of(a, form->matrix, fallback, context);
  if (!left) return std::nullopt;
  std::optional<SparseMatrix> relations = a.ring().is_field() && form->pivots.size() == a.rows()
                                              ? SparseMatrix(a.ring(), 0, a.rows())
                                              : left_kernel_of(a, fallback, context);
  if (!relations) return std::nullopt;
  return SparseEchelonWithTransform{std::move(form->matrix), std::move(form->pivots),
                                    std::move(**left), std::move(*relations)};
}

std::optional<RankProfile> rank_profile_of(const SparseMatrix& a, Fallback fallback,
                                           const Context& context) {
  if (is_integers(a.ring()))
    return rank_profile_of(to_ring(a, Ring::rationals(), context), fallback, context);
  Window window(a);
  window.drop_repeated_rows(context);
  return with_value_type(a.ring(), [&]<class Value>(const Value&) -> std::optional<RankProfile> {
    if (!window.suits_dense_code()) {
      Rows<Value> part = window.sparse<Value>(context);
      if constexpr (std::is_same_v<Value, Rational>) {
        // No scaling changes the profile.
        Rows<Integer> whole = integral_rows(part);
        divide_by_row_contents(whole);
        divide_by_column_contents(whole);
        part = from_integers<Rational>(whole, part.ring);
      }
      const std::optional<Indices> cols = pivot_columns_of(part, context);
      std::optional<Indices> rows = first_indices(part.rows());
      if (cols && cols->size() < part.rows()) {
        rows = pivot_columns_of(transposed(selected(part, *rows, *cols), context), context);
      }
      if (rows && cols) {
        return RankProfile{positions_at(window.rows, *rows), positions_at(window.cols, *cols)};
      }
    }
    if (fallback == Fallback::nothing) return std::nullopt;
    const RankProfile found = rank_profile(window.dense<Value>(context), context);
    return RankProfile{positions_at(window.rows, found.rows),
                       positions_at(window.cols, found.cols)};
  });
}

std::optional<SparseMatrix> reduction_of(const SparseMatrix& a, const SparseMatrix& b,
                                         Fallback fallback, const Context& context) {
  const Window rows(a, merged(used_columns(a), used_columns(b)));
  const Window space(b, rows.cols);
  return with_value_type(a.ring(), [&]<class Value>(const Value&) -> std::optional<SparseMatrix> {
    const auto stored = [&](auto rest) {
      return stored_form(std::move(rest), rows.rows, a.rows(), rows.cols, a.cols(), context);
    };
    std::optional<Rows<Value>> form;
    if constexpr (std::is_same_v<Value, Integer>) {
      if (is_integers(a.ring())) form = lattice_form(space.sparse<Value>(context), context);
    }
    if (!form)
      form = form_unless_dense(space.sparse<Value>(context), 0, ViaKernel::if_small, context);
    if (!form) {
      if (fallback == Fallback::nothing) return std::nullopt;
      if (!is_outsized(rows.cells(), space.cells())) {
        return stored(reduce(rows.dense<Value>(context), space.dense<Value>(context), context));
      }
      form = dense_form(space.sparse<Value>(context), context);
    }
    return stored(reduced_by(rows.sparse<Value>(context), *form, false, context));
  });
}

std::optional<Solution> solution_of(const SparseMatrix& a, const SparseMatrix& b, Fallback fallback,
                                    const Context& context) {
  if (b.is_zero()) return Solution(SparseMatrix(a.ring(), b.rows(), a.rows()));
  if (const Integer factor = common_factor(a); factor != 1) {
    const std::optional<SparseMatrix> sides = divided_residues(b, factor, context);
    if (!sides) return Solution();
    auto x = solution_of(*divided_residues(a, factor, context), *sides, fallback, context);
    if (x && *x) *x = lifted_residues(std::move(**x), 1, a.ring());
    return x;
  }
  Window left(a);
  left.drop_repeated_rows(context);
  if (!std::ranges::includes(left.cols, used_columns(b))) return Solution();
  const Window right(b, left.cols);
  return with_value_type(a.ring(), [&]<class Value>(const Value&) {
    const auto solve_densely = [&](const auto& x) {
      return solve(x, right.dense<Value>(context), context);
    };
    return solve_windows<Value>(left, right, fallback, solve_densely, context);
  });
}

std::optional<Solution> inverse_of(const SparseMatrix& a, Fallback fallback,
                                   const Context& context) {
  if (is_integers(a.ring())) {
    return inverse_of(to_ring(a, Ring::rationals(), context), fallback, context);
  }
  const Window window(a);
  if (std::min(window.rows.size(), window.cols.size()) < a.rows()) return Solution();
  if (a.ring().is_field() && !window.suits_dense_code() && rank(a, context) < a.rows()) {
    return Solution();
  }
  const SparseMatrix identity = SparseMatrix::identity(a.ring(), a.rows());
  return with_value_type(a.ring(), [&]<class Value>(const Value&) {
    const auto invert = [&](const auto& x) { return inverse(x, context); };
    return solve_windows<Value>(window, Window(identity), fallback, invert, context);
  });
}

}  // namespace exalin::detail::sparse
