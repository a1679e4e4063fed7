#include <exalin/divisors.hpp>
#include <exalin/lll.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/rational_elimination.hpp>

#include <utility>

#include "core/limits.hpp"
#include "integer/product/arithmetic.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/smith/adapted_basis.hpp"
#include "normal_form/smith/smith_core.hpp"
#include "normal_form/smith/transform_descent.hpp"
#include "normal_form/sublattice/integer_kernel.hpp"

namespace exalin {

using namespace detail;
using namespace detail::forms;

namespace {

IntegerMatrix smith_matrix(const IntegerMatrix& a, const std::vector<Integer>& divisors) {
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
  SmithRows found = core_smith_rows(core.matrix, shorten, context);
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
