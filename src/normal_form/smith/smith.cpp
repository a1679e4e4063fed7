#include <exalin/divisors.hpp>
#include <exalin/lll.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/rational_elimination.hpp>

#include <utility>

#include "core/limits.hpp"
#include "normal_form/divisors/small_divisors.hpp"
#include "normal_form/divisors/triangular_divisors.hpp"
#include "normal_form/hermite/hermite_basis.hpp"
#include "normal_form/hermite/sparse_euclid.hpp"
#include "normal_form/smith/adapted_basis.hpp"
#include "normal_form/smith/transform_descent.hpp"
#include "normal_form/sublattice/integer_kernel.hpp"

namespace exalin {

using namespace detail;
using namespace detail::forms;

namespace {

// Each new entry leaves its lcm at the top of a run of equal divisors, and its gcd goes on down.
std::vector<Integer> divisors_of_diagonal(std::vector<Integer> diagonal, const Context& context) {
  ElementaryDivisors chain{diagonal.size(), {}};
  for (Integer& carry : diagonal) {
    poll(context);
    std::vector<DivisorRun> runs;
    const auto append = [&](Integer value, std::size_t count) {
      if (count == 0) return;
      if (runs.empty() || runs.back().value != value) runs.push_back({std::move(value), 0});
      runs.back().count += count;
    };
    for (auto& [value, count] : chain.divisors) {
      Integer common = gcd(value, carry);
      if (common == carry) {
        append(std::move(value), count);
        continue;
      }
      append(carry / common * value, 1);
      append(std::move(value), count - 1);
      carry = std::move(common);
    }
    append(std::move(carry), 1);
    chain.divisors = std::move(runs);
  }
  std::ranges::reverse(chain.divisors);
  return chain.to_list();
}

// For at least as many rows as columns.
std::vector<Integer> smith_entries(const IntegerMatrix& a, const Context& context) {
  poll(context);
  std::optional<PartialEchelon> start = cheap_echelon(a, context);
  if (!start) {
    const std::optional<EchelonBasis> basis = full_rank_hermite_basis(a, context);
    return basis ? triangular_divisors(*basis, context) : elementary_divisors(a, context).to_list();
  }
  if (start->rest.rows.empty()) {
    if (auto diagonal = cheap_diagonal(transposed_terms(start->top), context)) {
      return divisors_of_diagonal(std::move(*diagonal), context);
    }
  }
  EchelonBasis basis = finish_echelon(std::move(*start), context);
  reduce_above_pivots(basis, Remainder::nonnegative, context);
  if (basis.rows.size() == a.cols()) return triangular_divisors(basis, context);

  // A pivot 1 is alone in its column, so its row only adds a divisor 1.
  const std::size_t ones =
      std::erase_if(basis.rows, [](const TermRow& row) { return row.front().value == 1; });
  const IntegerMatrix rest = to_dense(std::move(basis));
  if (stored_bytes(rest) > stored_bytes(a)) return elementary_divisors(a, context).to_list();
  std::vector<Integer> divisors = elementary_divisors(rest, context).to_list();
  divisors.insert(divisors.begin(), ones, 1);
  return divisors;
}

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

// For at least as many rows as columns, so that a matrix of full rank needs no column basis.
SmithRows smith_rows(const IntegerMatrix& a, Shorten shorten, const Context& context) {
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

}  // namespace

IntegerMatrix smith_form(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto divisors = divisors_in_words(a, context)) return smith_matrix(a, *divisors);
  return smith_matrix(a, a.rows() < a.cols() ? smith_entries(transpose(a, context), context)
                                             : smith_entries(a, context));
}

void smith_form_in_place(IntegerMatrix& a, const Context& context) { a = smith_form(a, context); }

SmithWithTransforms<IntegerMatrix> smith_form_with_transforms(const IntegerMatrix& a,
                                                              Shorten shorten,
                                                              const Context& context) {
  const MemoryBudget budget(context);
  const std::size_t size = std::max(a.rows(), a.cols());
  require_memory(context, stored_bytes(a) + 2 * integer_matrix_bytes(size, size, 62),
                 "the Smith transforms");
  const bool is_wide = a.rows() < a.cols();
  SmithRows found = smith_rows(is_wide ? transpose(a, context) : a, shorten, context);
  if (is_wide) std::swap(found.left, found.right);
  return {smith_matrix(a, found.divisors), found.divisors.size(),
          joined(std::move(found.left), shorten),
          transpose(joined(std::move(found.right), shorten), context)};
}

}  // namespace exalin
