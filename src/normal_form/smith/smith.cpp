#include <exalin/divisors.hpp>
#include <exalin/lll.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <span>
#include <utility>

#include "core/limits.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/structure/parts.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/smith/adapted_basis.hpp"
#include "normal_form/smith/smith_core.hpp"
#include "normal_form/smith/transform_descent.hpp"
#include "normal_form/sublattice/integer_kernel.hpp"

namespace exalin {

using namespace detail;
using namespace detail::forms;

namespace {

IntegerMatrix smith_matrix(const IntegerMatrix& a, std::span<const Integer> divisors) {
  TermMatrix diagonal{a.cols(), {}};
  for (const Integer& divisor : divisors)
    diagonal.rows.push_back({{diagonal.rows.size(), divisor}});
  return to_dense(std::move(diagonal), a.rows());
}

// A times the transpose of `transform` is `columns`, which are independent, and then zeros.
struct ColumnBasis {
  IntegerMatrix columns;
  Transform transform;
};

ColumnBasis column_basis(const IntegerMatrix& a, Shorten shorten, const Context& context) {
  const IntegerMatrix rows = transpose(a, context);
  if (shorten == Shorten::by_lll) {
    const LllResult<IntegerMatrix> reduced = lll(rows, {.transform = true}, context);
    IntegerMatrix kernel = lll(reduced.relations.value(), {}, context).matrix;
    return {transpose(reduced.matrix, context),
            {size_reduced(reduced.left.value(), kernel, context), std::move(kernel)}};
  }
  EchelonBasis basis = hermite_basis(rows, Remainder::centred, context);
  Transform transform =
      completed_inverse(lattice_coordinates(rows, basis, context), shorten, context);
  return {to_dense(transposed_terms(std::move(basis))), std::move(transform)};
}

// Both transforms by rows: P, and the transpose of Q.
struct SmithRows {
  std::vector<Integer> divisors;
  Transform left;
  Transform right;
};

SmithRows core_smith_rows(const IntegerMatrix& a, Shorten shorten, const Context& context) {
  if (a.rows() < a.cols()) {  // Then a matrix of full rank needs no column basis.
    SmithRows found = core_smith_rows(transpose(a, context), shorten, context);
    std::swap(found.left, found.right);
    return found;
  }
  std::optional<ColumnBasis> first;
  if (rank(a, context) < a.cols()) first = column_basis(a, shorten, context);
  AdaptedBasis adapted = adapted_basis(first ? first->columns : a, context);
  // The first rows of a column basis are triangular, and the later ones may be long.
  SmithRows result{std::move(adapted.divisors),
                   completed_inverse_by_first_rows(adapted.coordinates, shorten, context),
                   {transpose(adapted.inverse, context), IntegerMatrix(0, a.cols())}};
  Transform& right = result.right;
  if (first) {
    right.upper = narrowed(times(to_terms(right.upper), first->transform.upper, context));
    right.kernel = std::move(first->transform.kernel);
    right.upper =
        shorten == Shorten::by_lll
            ? size_reduced(std::move(right.upper), right.kernel, context)
            : divide_rows(right.upper, to_terms(right.kernel), Remainder::centred, context)
                  .remainders;
  }
  if (shorten == Shorten::by_lll) {
    shorten_together(result.left.upper, right.upper, result.divisors, context);
    for (Transform* side : {&result.left, &right}) {
      side->upper = size_reduced(std::move(side->upper), side->kernel, context);
    }
  }
  return result;
}

SmithRows smith_rows(const IntegerMatrix& a, Shorten shorten, const Context& context);

// For a diagonal of any positive entries in place of the divisors.
void make_chain(SmithRows& form, const Context& context) {
  std::vector<std::size_t> order = all_positions(form.divisors.size());
  std::ranges::stable_sort(order,
                           [&](auto i, auto j) { return form.divisors[i] < form.divisors[j]; });
  std::vector<Integer>& divisors = form.divisors;
  std::ranges::sort(divisors);
  // The entries before this one divide all later ones.
  std::size_t first = divisors.size();
  Integer common;
  for (std::size_t i = divisors.size(); i-- > 0;) {
    common = gcd(common, divisors[i]);
    if (common != divisors[i]) first = i;
  }
  const std::size_t count = divisors.size() - first;
  const IntegerMatrix diagonal =
      smith_matrix(IntegerMatrix(count, count), std::span(divisors).subspan(first));
  SmithRows rest = core_smith_rows(diagonal, Shorten::by_size_reduction, context);
  std::ranges::move(rest.divisors, std::span(divisors).subspan(first).begin());
  const auto change = [&](IntegerMatrix& rows, const IntegerMatrix& mixing) {
    rows = stacked(
        select_rows(rows, std::span(order).first(first)),
        times(to_terms(mixing), select_rows(rows, std::span(order).subspan(first)), context));
  };
  change(form.left.upper, rest.left.upper);
  change(form.right.upper, rest.right.upper);
}

// A has no zero lines.
SmithRows smith_rows_by_blocks(const IntegerMatrix& a, const Context& context) {
  constexpr Shorten shorten = Shorten::by_size_reduction;
  const std::vector<Lines> parts = independent_parts(a);
  if (parts.size() <= 1) return core_smith_rows(a, shorten, context);
  const auto no_rows = [](std::size_t cols) {
    return Transform{IntegerMatrix(0, cols), IntegerMatrix(0, cols)};
  };
  SmithRows all{{}, no_rows(a.rows()), no_rows(a.cols())};
  for (const auto& [rows, cols] : parts) {
    const SmithRows part = smith_rows(narrowed(submatrix(a, rows, cols)), shorten, context);
    all.divisors.insert(all.divisors.end(), part.divisors.begin(), part.divisors.end());
    append_spread(all.left.upper, part.left.upper, rows, context);
    append_spread(all.left.kernel, part.left.kernel, rows, context);
    append_spread(all.right.upper, part.right.upper, cols, context);
    append_spread(all.right.kernel, part.right.kernel, cols, context);
  }
  make_chain(all, context);
  return all;
}

// The transform of all lines, given that of those which were kept.
void include_dropped(Transform& transform, const PlainCombinations& lines, const Context& context) {
  if (lines.dropped.empty()) return;
  const std::size_t count = lines.kept.size() + lines.dropped.size();
  transform = {spread_columns(transform.upper, lines.kept, count, context),
               stacked(spread_columns(transform.kernel, lines.kept, count, context),
                       lines.relations(context))};
}

SmithRows smith_rows(const IntegerMatrix& a, Shorten shorten, const Context& context) {
  // LLL has to see the whole kernel.
  const SmithCore core =
      smith_core(a, shorten == Shorten::by_lll ? Dropping::none : Dropping::combinations, context);
  SmithRows found = core.rows.kept.empty() ? core_smith_rows(core.matrix, shorten, context)
                                           : smith_rows_by_blocks(core.matrix, context);
  for (Integer& divisor : found.divisors) divisor *= core.content;
  include_dropped(found.left, core.rows, context);
  include_dropped(found.right, core.cols, context);
  return found;
}

}  // namespace

IntegerMatrix smith_form(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return smith_matrix(a, elementary_divisors(a, context).to_list());
}

void smith_form_in_place(IntegerMatrix& a, const Context& context) { a = smith_form(a, context); }

SmithWithTransforms<IntegerMatrix> smith_form_with_transforms(const IntegerMatrix& a,
                                                              Shorten shorten,
                                                              const Context& context) {
  const MemoryBudget budget(context);
  const std::size_t size = std::max(a.rows(), a.cols());
  require_memory(context, stored_bytes(a) + 2 * integer_matrix_bytes(size, size, 62),
                 "the Smith transforms");
  SmithRows found = smith_rows(a, shorten, context);
  return {smith_matrix(a, found.divisors), found.divisors.size(),
          joined(std::move(found.left), shorten),
          transpose(joined(std::move(found.right), shorten), context)};
}

}  // namespace exalin
