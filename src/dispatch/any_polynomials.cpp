#include <exalin/any_operations.hpp>
#include <exalin/matrix_polynomial.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/pattern.hpp"
#include "dispatch/by_type.hpp"
#include "dispatch/storage_choice.hpp"
#include "sparse/storage/storage.hpp"

// A sparse square is made dense only block by block.

namespace exalin {

using namespace detail::dispatch;

namespace {

using detail::Lines;

// Over Q, the multiple over Z without a content.
Polynomial without_fractions(AnyPolynomial f) {
  if (auto* whole = std::get_if<Polynomial>(&f)) return std::move(*whole);
  const std::vector<Rational>& fractions = std::get<RationalPolynomial>(f).coefficients;
  Integer common = 1;
  for (const Rational& x : fractions) common = lcm(common, x.denominator());
  std::vector<Integer> coefficients;
  coefficients.reserve(fractions.size());
  for (const Rational& x : fractions)
    coefficients.push_back(common / x.denominator() * x.numerator());
  return {Ring::integers(), std::move(coefficients)};
}

AnyPolynomial monic_over(const Ring& ring, Polynomial f) {
  if (ring != Ring::rationals()) return f;
  RationalPolynomial monic;
  for (const Integer& x : f.coefficients())
    monic.coefficients.emplace_back(x, f.coefficients().back());
  return monic;
}

// The polynomials of the diagonal blocks.
template <class Job>
std::vector<Polynomial> of_blocks(const SparseMatrix& a, const std::vector<Lines>& blocks,
                                  const Job& job, const Context& context) {
  const Context quiet = detail::without_progress(context);
  std::vector<Polynomial> list;
  for (const Lines& block : blocks) {
    detail::report_progress(context, "diagonal blocks",
                            static_cast<double>(list.size()) / static_cast<double>(blocks.size()));
    SparseMatrix part(a.ring(), block.rows.size(), block.rows.size());
    for (std::size_t i = 0; i < part.rows(); ++i) {
      const SparseRow row = a.row(block.rows[i]);
      for (std::size_t k = 0; k < row.size(); ++k) {
        const auto place = std::ranges::lower_bound(block.rows, row.columns()[k]);
        if (place == block.rows.end() || *place != row.columns()[k]) continue;
        detail::SparseAccess::append(part, i, place - block.rows.begin(), row.numerator(k),
                                     row.denominator(k));
      }
    }
    list.push_back(without_fractions(on_dense<AnyPolynomial>(
        std::move(part), quiet, [&](const auto& x) { return job(x, quiet); })));
  }
  return list;
}

// In pairs, so that the operands have like degrees.
template <class Join>
Polynomial joined_in_pairs(std::vector<Polynomial> list, const Join& join, const Context& context) {
  for (std::size_t step = 1; step < list.size(); step *= 2) {
    for (std::size_t k = 0; k + step < list.size(); k += 2 * step) {
      detail::poll(context);
      list[k] = join(list[k], std::exchange(list[k + step], {list[k].ring(), {}}));
    }
  }
  return std::move(list.front());
}

// The blocks of a block diagonal form, under one permutation of rows and columns.
std::vector<Lines> connected_components(const detail::Pattern& a, const Context& /*context*/) {
  detail::ColumnClasses classes(a.cols);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (const detail::Index col : a.columns_of(i)) classes.join(i, col);
  }
  return classes.parts(detail::sparse::first_indices(a.rows()));
}

template <class Split, class Job, class Join>
AnyPolynomial polynomial_by_blocks(const AnyMatrix& a, const Split& split, const Job& job,
                                   const Join& join, const Context& context) {
  const MemoryBudget budget(context);
  // Over Z and Q, the dense methods find the blocks themselves.
  const auto copy =
      std::holds_alternative<Matrix>(a) ? sparse_if_cheaper(a, context) : std::nullopt;
  const SparseMatrix* stored = copy ? &*copy : std::get_if<SparseMatrix>(&a);
  if (stored != nullptr && stored->rows() == stored->cols()) {
    detail::require_memory(context, 200 * static_cast<double>(stored->rows()), "the polynomial");
    detail::Pattern pattern;
    pattern.cols = stored->cols();
    for (std::size_t i = 0; i < stored->rows(); ++i) {
      const auto columns = stored->row(i).columns();
      pattern.columns.insert(pattern.columns.end(), columns.begin(), columns.end());
      pattern.end_row();
    }
    if (const std::vector<Lines> blocks = split(pattern, context); blocks.size() > 1) {
      return monic_over(stored->ring(),
                        joined_in_pairs(of_blocks(*stored, blocks, job, context), join, context));
    }
  }
  return on_dense<AnyPolynomial>(a, context, [&](const auto& x) { return job(x, context); });
}

}  // namespace

AnyPolynomial characteristic_polynomial(AnyOperand a, const Context& context) {
  return polynomial_by_blocks(
      *a, detail::strong_components,
      [](const auto& x, const Context& inner) { return characteristic_polynomial(x, inner); },
      [](const Polynomial& f, const Polynomial& g) { return f * g; }, context);
}

AnyPolynomial minimal_polynomial(AnyOperand a, const Context& context) {
  return polynomial_by_blocks(
      *a, connected_components,
      [](const auto& x, const Context& inner) { return minimal_polynomial(x, inner); },
      [](const Polynomial& f, const Polynomial& g) { return f == g ? f : lcm(f, g); }, context);
}

}  // namespace exalin
