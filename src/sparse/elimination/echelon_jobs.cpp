#include "sparse/elimination/echelon_jobs.hpp"

#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <type_traits>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "core/limits.hpp"
#include "integer/elimination/primes.hpp"
#include "sparse/elimination/canonical_form.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/elimination/ordered_elimination.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/costs.hpp"
#include "sparse/storage/storage.hpp"

namespace exalin::detail::sparse {
namespace {

// Some rows and columns of a matrix, outside of which it is zero.
struct Window {
  explicit Window(const SparseMatrix& a) : Window(a, used_columns(a)) {}
  Window(const SparseMatrix& a, Indices columns)
      : whole(a), rows(used_rows(a)), cols(std::move(columns)) {}

  [[nodiscard]] double cells() const {
    return static_cast<double>(rows.size()) * static_cast<double>(cols.size());
  }
  [[nodiscard]] bool suits_dense_code() const {
    return sparse::suits_dense_code(whole.ring(), rows.size(), cols.size(), whole.count_nonzeros());
  }
  template <class Value>
  [[nodiscard]] Rows<Value> sparse(const Context& context) const {
    return working_form<Value>(whole, rows, cols, context);
  }
  template <class Value>
  [[nodiscard]] auto dense(const Context& context) const {
    if constexpr (std::is_same_v<Value, Rational>) {
      return dense_rationals(sparse<Value>(context), context);
    } else {
      return dense_residues(sparse<Value>(context), context);
    }
  }

  /// Over a field, repeats take no part in the rank profile, and so none in a solution.
  void drop_repeated_rows(const Context& context) {
    if (!whole.ring().is_field() || 4 * rows.size() < 5 * cols.size() || suits_dense_code()) return;
    with_value_type(whole.ring(), [&]<class Value>(const Value&) {
      rows = composed(rows, unrepeated_rows(sparse<Value>(context)));
    });
  }

  const SparseMatrix& whole;
  Indices rows;
  Indices cols;
};

std::vector<std::size_t> positions_at(const Indices& places, const auto& list) {
  std::vector<std::size_t> positions(list.size());
  for (std::size_t k = 0; k < list.size(); ++k) positions[k] = places[list[k]];
  return positions;
}

Indices mirrored_indices(std::size_t count) {
  Indices list = first_indices(count);
  std::reverse(list.begin(), list.end());
  return list;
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

// A result that is much larger than the dense operands should not be made densely.
bool is_outsized(double result_cells, double operand_cells) {
  return result_cells > 4 * operand_cells;
}

enum class Vectors { as_rows, as_columns };

// With the rows of A as columns in reverse order, each vector of the kernel starts with its 1.
template <class Value>
std::optional<SparseMatrix> kernel_of_window(const Window& a, Vectors vectors, Fallback fallback,
                                             const Context& context) {
  const Ring& ring = a.whole.ring();
  const std::size_t size = a.rows.size();
  const auto stored = [&](Rows<Value> kernel) {
    SparseMatrix rows = stored_form(std::move(kernel), a.rows, a.whole.rows(), context);
    return vectors == Vectors::as_rows ? std::move(rows) : into_transpose(std::move(rows), context);
  };
  const auto columns = [&] { return transposed(a.sparse<Value>(context), context); };
  const Indices mirror = mirrored_indices(size);
  const auto mirrored = [&] { return spread(columns(), mirror, size); };
  std::optional<Rows<Value>> form;
  if constexpr (std::is_same_v<Value, Integer>) {
    if (is_integers(ring)) return stored(lattice_kernel(columns(), true, context));
    if (!ring.is_field()) {
      UnitForm found = unit_form(mirrored(), context);
      form = std::move(found.form);
      if (!form && !found.suits_dense_code) {
        return stored(swept_form(kernel_of(columns(), no_bound, context), 0, context));
      }
    }
  }
  if (ring.is_field() && !a.suits_dense_code())
    form = form_unless_dense(mirrored(), 0, ViaKernel::unless_wide, context);
  if (!form) {
    if (fallback == Fallback::nothing) return std::nullopt;
    const auto height = static_cast<double>(size);
    if (!ring.is_field() || !is_outsized(height * height - a.cells(), a.cells())) {
      const auto kernel = left_kernel(a.dense<Value>(context), context);
      const Indices all = first_indices(kernel.rows());
      return vectors == Vectors::as_rows
                 ? stored_form(kernel, all, all.size(), a.rows, a.whole.rows(), context)
                 : stored_form(transpose(kernel, context), a.rows, a.whole.rows(), all, all.size(),
                               context);
    }
    form = dense_form(mirrored(), context);
  }
  form = kernel_from_form(*form, context);
  Rows<Value>& kernel = *form;
  std::reverse(kernel.columns.begin(), kernel.columns.end());
  std::reverse(kernel.values.begin(), kernel.values.end());
  std::reverse(kernel.starts.begin(), kernel.starts.end());
  for (std::size_t& start : kernel.starts) start = kernel.nonzeros() - start;
  return stored(spread(std::move(kernel), mirror, size));
}

void require_room_for_zero_rows(std::size_t count, const Context& context) {
  require_memory(context, 150 * static_cast<double>(count), "the kernel of the zero rows");
}

// Each zero row of A adds a unit vector to the canonical kernel.
SparseMatrix with_zero_rows(SparseMatrix kernel, const Window& a) {
  const Indices zero_rows = unlisted(a.rows, a.whole.rows());
  SparseMatrix result(kernel.ring(), kernel.rows() + zero_rows.size(), kernel.cols());
  SparseEntries& entries = SparseAccess::entries(result);
  entries = std::move(SparseAccess::entries(kernel));
  const auto slots = SparseAccess::slots(kernel);
  auto slot = slots.begin();
  auto unit = zero_rows.begin();
  for (std::size_t i = 0; i < result.rows(); ++i) {
    if (slot == slots.end() || (unit != zero_rows.end() && *unit < entries.columns[slot->first])) {
      SparseAccess::add_row(result, i, entries.columns.size(), 1);
      entries.push(*unit++, 1, 1);
    } else {
      SparseAccess::add_row(result, i, slot->first, slot->size);
      ++slot;
    }
  }
  return result;
}

std::optional<SparseMatrix> canonical_kernel(const SparseMatrix& a, Vectors vectors,
                                             Fallback fallback, const Context& context) {
  const Window window(a);
  const bool has_zero_rows = window.rows.size() < a.rows();
  require_room_for_zero_rows(a.rows() - window.rows.size(), context);
  std::optional<SparseMatrix> kernel = with_value_type(a.ring(), [&]<class Value>(const Value&) {
    return kernel_of_window<Value>(window, has_zero_rows ? Vectors::as_rows : vectors, fallback,
                                   context);
  });
  if (!kernel || !has_zero_rows) return kernel;
  kernel = with_zero_rows(std::move(*kernel), window);
  if (vectors == Vectors::as_columns) kernel = into_transpose(std::move(*kernel), context);
  return kernel;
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
      const Rows<Value> part = window.sparse<Value>(context);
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

std::optional<SparseMatrix> left_kernel_of(const SparseMatrix& a, Fallback fallback,
                                           const Context& context) {
  return canonical_kernel(a, Vectors::as_rows, fallback, context);
}

std::optional<SparseMatrix> right_kernel_of(const SparseMatrix& a, Fallback fallback,
                                            const Context& context) {
  return canonical_kernel(transpose(a, context), Vectors::as_columns, fallback, context);
}

SparseMatrix any_left_kernel(const SparseMatrix& a, std::size_t count, const Context& context) {
  const Indices used = used_rows(a);
  const std::size_t zero_rows = std::min(count, a.rows() - used.size());
  require_room_for_zero_rows(zero_rows, context);
  const Indices rows = merged(used, first_indices(std::min(a.rows(), zero_rows + used.size())));
  const Indices cols = used_columns(a);
  // Where the dense code takes over, the canonical basis is the cheapest.
  if (count == no_bound && a.ring().is_finite() &&
      suits_dense_code(a.ring(), used.size(), cols.size(), a.count_nonzeros())) {
    return *left_kernel_of(a, Fallback::dense_copy, context);
  }
  return with_value_type(a.ring(), [&]<class Value>(const Value&) {
    Rows<Value> columns = transposed(working_form<Value>(a, rows, cols, context), context);
    const auto stored = [&](Rows<Value> kernel) {
      return stored_form(std::move(kernel), rows, a.rows(), context);
    };
    if constexpr (std::is_same_v<Value, Integer>) {
      if (is_integers(a.ring())) return stored(lattice_kernel(std::move(columns), false, context));
    } else if (!suits_dense_code(columns)) {
      if (const auto form = form_in_peeled_order(peel(columns, context), context)) {
        const Rows<Value> kernel = kernel_from_form(*form, context);
        return stored(selected(kernel, first_indices(std::min(count, kernel.rows())),
                               first_indices(kernel.cols)));
      }
    }
    return stored(kernel_of(std::move(columns), count, context));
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
