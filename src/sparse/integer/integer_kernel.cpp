// The kernel of A is that of a Schur complement, extended to the pivots. If no pivot is a lead of
// the kernel's canonical basis, that basis is the extension of the complement's. So for a canonical
// basis, pivots are taken only in the columns that are independent of those to their right, and
// the echelon shape of the result proves that choice.
#include <algorithm>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "core/limits.hpp"
#include "sparse/elimination/field_core.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/integer/kernel_basis.hpp"
#include "sparse/integer/modular_profile.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

struct KernelGoal {
  /// The first so many unknowns keep their order, and stay before the others.
  std::size_t ordered = 0;
  /// The unknowns that may be pivots; all, if empty.
  std::vector<bool> is_allowed = {};
  bool is_integral = true;
  /// Only the vectors whose leads are among the ordered unknowns are needed.
  bool is_partial = false;
  bool has_independent_rows = false;

  /// For some of the unknowns, of which the ordered ones come first.
  [[nodiscard]] KernelGoal restricted_to(const Indices& cols) const {
    KernelGoal goal{0, {}, is_integral, is_partial, has_independent_rows};
    for (const Index col : cols) {
      if (col < ordered) ++goal.ordered;
      if (!is_allowed.empty()) goal.is_allowed.push_back(is_allowed[col]);
    }
    return goal;
  }
  [[nodiscard]] KernelBasis needed_part(KernelBasis basis) const {
    return is_partial ? sorted_by_lead(std::move(basis), ordered) : std::move(basis);
  }
};

// Collects the kernels of independent blocks.
class BlockKernels {
 public:
  explicit BlockKernels(std::size_t unknowns) : vectors_(Ring::integers(), unknowns) {}

  void add(KernelBasis block, const Indices& col_of) {
    if (!block.vectors.denominators.empty()) denominators_.resize(vectors_.cols, 1);
    for (std::size_t j = 0; j < block.vectors.denominators.size(); ++j) {
      denominators_[col_of[j]] = std::move(block.vectors.denominators[j]);
    }
    Rows<Integer> more = moved_to_transpose(std::move(block.vectors.numerators));
    for (std::size_t j = 0; j < more.rows(); ++j) {
      for (std::size_t k = more.starts[j]; k < more.starts[j + 1]; ++k) {
        vectors_.push(col_of[more.columns[k]], std::move(more.values[k]));
      }
      vectors_.end_row();
      leads_.push_back(col_of[block.leads[j]]);
    }
  }

  void add_zero_column(Index col) {
    vectors_.push(col, 1);
    vectors_.end_row();
    leads_.push_back(col);
  }

  KernelBasis take() {
    return {{moved_to_transpose(std::move(vectors_)), std::move(denominators_)}, std::move(leads_)};
  }

 private:
  Rows<Integer> vectors_;
  std::vector<Integer> denominators_;
  Indices leads_;
};

class KernelSearch {
 public:
  explicit KernelSearch(const Context& context) : context_(context) {}

  KernelBasis find(Rows<Integer> a, const KernelGoal& goal) {
    const std::size_t cols = a.cols;
    divide_by_row_contents(a);
    Part<Integer> part = nonzero_part(std::move(a));
    if (cols != 0 && part.col_of.size() == cols) {
      return find_without_zero_lines(std::move(part.matrix), goal);
    }
    BlockKernels all(cols);
    if (!part.col_of.empty()) {
      all.add(find_without_zero_lines(std::move(part.matrix), goal.restricted_to(part.col_of)),
              part.col_of);
    }
    for (const Index col : unlisted(part.col_of, cols)) {
      if (!goal.is_partial || col < goal.ordered) all.add_zero_column(col);
    }
    return all.take();
  }

 private:
  KernelBasis find_densely(const Rows<Integer>& a, const KernelGoal& goal) {
    return goal.needed_part(dense_kernel(a, goal.is_integral, context_));
  }

  KernelBasis find_without_zero_lines(Rows<Integer> a, const KernelGoal& goal) {
    if (suits_dense_code(a)) return find_densely(a, goal);
    Peeled<Integer> round = peel_integers(std::move(a), goal.is_allowed, Pivots::any, context_);
    const bool is_local = take_local_pivots(round, goal.is_allowed,
                                            has_unit_pivots(round) ? Pivots::units : Pivots::any);
    // The dense code eliminates the last columns first.
    std::ranges::reverse(round.free_cols);
    std::ranges::stable_sort(round.free_cols, {},
                             [&](Index col) { return std::min<std::size_t>(col, goal.ordered); });
    if (std::optional<ScaledRows> complement =
            is_local ? local_complement(round, context_) : cheap_complement(round, context_)) {
      return extended(round, find(std::move(complement->numerators), inner_goal(round, goal)),
                      goal);
    }
    if (auto blocks = independent_blocks(round.matrix); !blocks.empty()) {
      BlockKernels all(round.matrix.cols);
      for (Part<Integer>& block : blocks) {
        all.add(find(std::move(block.matrix), goal.restricted_to(block.col_of)), block.col_of);
      }
      return all.take();
    }
    if (goal.has_independent_rows) return find_by_full_complement(round, goal);
    return find_from_independent_rows(std::move(round), goal);
  }

  // The rows that a prime picks are enough if their kernel satisfies the others.
  KernelBasis find_from_independent_rows(Peeled<Integer> round, KernelGoal goal) {
    goal.has_independent_rows = true;
    for (std::size_t attempt = 0;; ++attempt) {
      poll(context_);
      std::optional<Minor> minor =
          complement_minor(round, elimination_prime(attempt, context_), context_);
      if (!minor) continue;
      if (minor->cols.size() == round.free_cols.size()) {
        return BlockKernels(round.matrix.cols).take();
      }
      if (round.other_rows.size() <= minor->rows.size() + tuning::spare_core_lines) {
        return find_by_full_complement(round, goal);
      }
      Indices rows = round.pivot_rows;
      for (const Index row : minor->rows) rows.push_back(round.other_rows[row]);
      const Indices cols = first_indices(round.matrix.cols);
      const Indices pivot_rows = first_indices(round.pivots());
      const Peeled<Integer> fewer{
          {pivot_rows, round.pivot_cols, unlisted(pivot_rows, rows.size()), round.free_cols},
          selected(round.matrix, rows, cols)};
      const auto satisfies_all_rows = [&](const Peeled<Integer>& all, const KernelBasis& basis) {
        return scaled_images(all, basis.vectors, Image::residual, context_).numerators.nonzeros() ==
               0;
      };
      if (std::optional<KernelBasis> inner = kernel_of_complement(fewer, goal)) {
        if (satisfies_all_rows(round, *inner)) return extended(round, std::move(*inner), goal);
      } else if (KernelBasis basis = find_densely(fewer.matrix, goal);
                 satisfies_all_rows(unpeeled(round.matrix), basis)) {
        return basis;
      }
    }
  }

  KernelBasis find_by_full_complement(const Peeled<Integer>& round, const KernelGoal& goal) {
    std::optional<KernelBasis> inner = kernel_of_complement(round, goal);
    return inner ? extended(round, std::move(*inner), goal) : find_densely(round.matrix, goal);
  }

  // Nothing if the dense code is faster on the matrix itself.
  std::optional<KernelBasis> kernel_of_complement(const Peeled<Integer>& round,
                                                  const KernelGoal& goal) {
    const Rows<Integer>& a = round.matrix;
    if (!has_many_pivots(round, std::min(a.rows(), a.cols))) return std::nullopt;
    // Lifting multiplies by the independent columns only, which are as many as the rows.
    const double narrowing = static_cast<double>(round.other_rows.size() * a.cols) /
                             static_cast<double>(a.rows() * round.free_cols.size());
    const double most_cost = core_cost(a) / std::min(narrowing, 1.0);
    if (complement_cost(round, context_) > most_cost) return std::nullopt;
    Rows<Integer> complement = scaled_complement(round, context_).numerators;
    if (suits_dense_code(complement) && core_cost(complement) > most_cost) return std::nullopt;
    return find(std::move(complement), inner_goal(round, goal));
  }

  // Below pivots that are no units, the work is over Q.
  static KernelGoal inner_goal(const Peeled<Integer>& round, const KernelGoal& goal) {
    KernelGoal inner = goal.restricted_to(round.free_cols);
    if (goal.is_integral && !has_unit_pivots(round)) inner.is_integral = inner.is_partial = false;
    return inner;
  }

  KernelBasis extended(const Peeled<Integer>& round, KernelBasis inner, const KernelGoal& goal) {
    if (inner.leads.empty()) return BlockKernels(round.matrix.cols).take();
    KernelBasis basis{scaled_images(round, std::move(inner.vectors), Image::extension, context_),
                      composed(round.free_cols, inner.leads)};
    return goal.needed_part(goal.is_integral ? saturated(std::move(basis), context_)
                                             : std::move(basis));
  }

  const Context& context_;
};

KernelBasis hermite_kernel(Rows<Integer> a, const Context& context) {
  divide_by_row_contents(a);
  for (std::size_t attempt = 0;; ++attempt) {
    KernelGoal goal{.ordered = a.cols};
    if (!suits_dense_code(a)) {
      goal.is_allowed =
          column_profile(a, From::right, elimination_prime(attempt, context), context);
      const auto rank = std::ranges::count(goal.is_allowed, true);
      if (std::cmp_equal(rank, a.cols)) return BlockKernels(a.cols).take();
      goal.has_independent_rows = a.rows() <= rank + tuning::spare_core_lines;
    }
    KernelBasis basis = sorted_by_lead(KernelSearch(context).find(a, goal), no_bound);
    bool is_echelon = true;
    for (Index i = 0; i < a.cols && is_echelon; ++i) {
      is_echelon = std::ranges::all_of(basis.vectors.numerators.columns_of(i),
                                       [&](Index j) { return basis.leads[j] <= i; });
    }
    if (is_echelon) return basis;
  }
}

}  // namespace

Rows<Integer> lattice_kernel(Rows<Integer> a, bool is_canonical, const Context& context) {
  KernelBasis basis = is_canonical ? hermite_kernel(std::move(a), context)
                                   : KernelSearch(context).find(std::move(a), {});
  return moved_to_transpose(std::move(basis.vectors.numerators));
}

// The kernel of B above A starts with [I | -X].
std::optional<Rows<Integer>> lattice_solution(const Rows<Integer>& a, const Rows<Integer>& b,
                                              const Context& context) {
  const std::size_t sides = b.rows();
  Rows<Integer> both = b;
  both.append_rows(a);
  KernelGoal goal{.ordered = sides, .is_allowed = std::vector(sides, false), .is_partial = true};
  goal.is_allowed.resize(both.rows(), true);
  KernelBasis basis = KernelSearch(context).find(moved_to_transpose(std::move(both)), goal);
  if (basis.leads.size() < sides) return std::nullopt;
  const Rows<Integer> form =
      moved_to_transpose(sorted_by_lead(std::move(basis), sides).vectors.numerators);
  Rows<Integer> x(a.ring, a.rows());
  for (std::size_t i = 0; i < sides; ++i) {
    const RowView<Integer> row = form.row(i);
    if (row.values[0] != 1) return std::nullopt;
    for (std::size_t k = 1; k < row.size(); ++k) {
      if (row.columns[k] < sides) return std::nullopt;
      x.push(row.columns[k] - sides, -row.values[k]);
    }
    x.end_row();
  }
  return x;
}

}  // namespace exalin::detail::sparse
