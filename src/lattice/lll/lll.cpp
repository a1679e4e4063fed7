#include <exalin/error.hpp>
#include <exalin/lll.hpp>
#include <exalin/memory_budget.hpp>

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <string_view>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/lll/fixed_cholesky.hpp"
#include "lattice/lll/gram_schmidt.hpp"
#include "lattice/lll/lll_cores.hpp"
#include "lattice/lll/lll_stages.hpp"
#include "lattice/lll/window_lll.hpp"

namespace exalin {
namespace {

using namespace detail;

void require_lll_delta(const Rational& delta) {
  if (delta <= Rational(1, 4) || delta > 1) {
    throw InvalidArgument(
        fmt::format("delta must be above 1/4 and at most 1, but is {}", delta.to_string()));
  }
}

// The full matrix, from itself or its lower triangle.
IntegerMatrix completed_symmetric(const IntegerMatrix& a, std::string_view name) {
  if (a.rows() != a.cols()) {
    throw InvalidArgument(
        fmt::format("the {} must be square, but is {} x {}", name, a.rows(), a.cols()));
  }
  bool is_triangle = true;
  for (std::size_t i = 0; i < a.rows() && is_triangle; ++i) {
    for (std::size_t j = i + 1; j < a.rows(); ++j) is_triangle &= a.at(i, j).is_zero();
  }
  IntegerMatrix full = a;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    for (std::size_t j = i + 1; j < a.rows(); ++j) {
      if (is_triangle) {
        full.set(i, j, a.at(j, i));
      } else if (a.at(i, j) != a.at(j, i)) {
        throw InvalidArgument(fmt::format(
            "the {} is not symmetric: the entries ({}, {}) and ({}, {}) differ, counting from 1",
            name, i + 1, j + 1, j + 1, i + 1));
      }
    }
  }
  return full;
}

[[noreturn]] void refuse_indefinite_gram() {
  throw InvalidArgument("the Gram matrix is indefinite: some vector has a negative norm");
}

double binary_logarithm(const Integer& value) {
  slong exponent = 0;
  const double mantissa = fmpz_get_d_2exp(&exponent, raw(value));
  return std::log2(mantissa) + static_cast<double>(exponent);
}

// From the Gram matrix of the independent vectors, which are at these positions among `count`.
std::vector<double> length_profile(const IntegerMatrix& gram,
                                   const std::vector<std::size_t>& positions, std::size_t count,
                                   const Context& context) {
  constexpr std::size_t accuracy = 16;
  const std::size_t limit = 2 * gram.rows() * (gram.bit_length() + 3) + 256;  // Enough if definite.
  const std::optional<FixedCholesky> factor = accurate_cholesky(gram, accuracy, limit, context);
  if (!factor) refuse_indefinite_gram();
  std::vector<double> profile(count, -std::numeric_limits<double>::infinity());
  for (std::size_t i = 0; i < positions.size(); ++i) {
    profile[positions[i]] =
        binary_logarithm(factor->rows[i][i]) + static_cast<double>(factor->unit_exponent);
  }
  return profile;
}

std::vector<double> lowered_profile(std::vector<double> profile, double bits) {
  for (double& length : profile) length -= bits;
  return profile;
}

// A matrix over Q as integers over one denominator.
struct ClearedMatrix {
  ClearedMatrix(const RationalMatrix& a, const Context& context)
      : denominator(a.denominator()),
        numerators(numerators_over(a, std::vector<Integer>(a.rows(), denominator), context)) {}

  Integer denominator;
  IntegerMatrix numerators;
};

LllResult<RationalMatrix> with_denominators(LllResult<IntegerMatrix> result,
                                            const Integer& of_entries, const Integer& of_norms,
                                            const Context& context) {
  if (result.gram_schmidt) {
    for (Rational& norm : result.gram_schmidt->norms) norm /= of_norms;
  }
  std::vector<Integer> denominators(result.matrix.rows(), of_entries);
  return {RationalMatrix(std::move(result.matrix), std::move(denominators), context),
          std::move(result.left), std::move(result.relations), std::move(result.gram_schmidt)};
}

// Makes a result of `lll_of_gram` hold what was asked for.
void keep_requested(LllResult<IntegerMatrix>& result, const LllOptions& options,
                    const Context& context) {
  if (options.gram_schmidt) result.gram_schmidt = exact_gram_schmidt(result.matrix, context);
  if (!options.transform) result.left = result.relations = std::nullopt;
}

template <class AnyMatrix>
LllResult<AnyMatrix> resumed(const LllResult<AnyMatrix>& earlier, const AnyMatrix& more_rows,
                             const LllOptions& options, const Context& context) {
  const std::size_t rank = earlier.matrix.rows();
  if (more_rows.cols() != earlier.matrix.cols()) {
    throw InvalidArgument(fmt::format("the new rows have length {}, but the earlier ones {}",
                                      more_rows.cols(), earlier.matrix.cols()));
  }
  if (options.transform && !(earlier.left && earlier.relations && earlier.left->rows() == rank &&
                             earlier.left->cols() == earlier.relations->cols())) {
    throw InvalidArgument("a transform is asked for, but the earlier result has none that fits");
  }
  AnyMatrix generators = earlier.matrix;
  for (std::size_t i = 0; i < more_rows.rows(); ++i) generators.append_row(more_rows.row(i));
  LllResult<AnyMatrix> result = lll(generators, options, context);
  if (!options.transform) return result;

  const std::vector<std::size_t> old_cols = all_positions(earlier.left->cols());
  const std::size_t count = old_cols.size() + more_rows.rows();
  IntegerMatrix combinations = spread_columns(*earlier.left, old_cols, count, context);
  combinations.resize_rows(generators.rows());
  for (std::size_t i = 0; i < more_rows.rows(); ++i) {
    combinations.set(rank + i, old_cols.size() + i, 1);
  }
  result.left = multiply(*result.left, combinations, context);
  result.relations = stacked(spread_columns(*earlier.relations, old_cols, count, context),
                             multiply(*result.relations, combinations, context));
  return result;
}

}  // namespace

LllResult<IntegerMatrix> lll(const IntegerMatrix& rows, const LllOptions& options,
                             const Context& context) {
  const MemoryBudget budget(context);
  require_lll_delta(options.delta);
  poll(context);
  LllResult<IntegerMatrix> result = lll_by_cores(rows, options.delta, options.transform, context);
  if (options.gram_schmidt) {
    result.gram_schmidt = exact_gram_schmidt(gram_of_rows(result.matrix, context), context);
  }
  return result;
}

LllResult<RationalMatrix> lll(const RationalMatrix& rows, const LllOptions& options,
                              const Context& context) {
  const MemoryBudget budget(context);
  const ClearedMatrix cleared(rows, context);
  return with_denominators(lll(cleared.numerators, options, context), cleared.denominator,
                           cleared.denominator * cleared.denominator, context);
}

LllResult<IntegerMatrix> lll_gram(const IntegerMatrix& gram, const LllOptions& options,
                                  const Context& context) {
  const MemoryBudget budget(context);
  require_lll_delta(options.delta);
  poll(context);
  std::optional<LllResult<IntegerMatrix>> result =
      lll_of_gram_by_cores(completed_symmetric(gram, "Gram matrix"), options.delta, context);
  if (!result) refuse_indefinite_gram();
  keep_requested(*result, options, context);
  return std::move(*result);
}

LllResult<RationalMatrix> lll_gram(const RationalMatrix& gram, const LllOptions& options,
                                   const Context& context) {
  const MemoryBudget budget(context);
  const ClearedMatrix cleared(gram, context);
  return with_denominators(lll_gram(cleared.numerators, options, context), cleared.denominator,
                           cleared.denominator, context);
}

LllResult<IntegerMatrix> lll_with_form(const IntegerMatrix& rows, const IntegerMatrix& form,
                                       const LllOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  require_lll_delta(options.delta);
  const IntegerMatrix full = completed_symmetric(form, "form");
  require_shapes(rows, form, rows.cols() == form.rows(), "LLL with a form",
                 "a form whose size is the length of the rows");
  std::optional<LllResult<IntegerMatrix>> result =
      lll_of_gram_by_cores(transformed_gram(rows, full, context), options.delta, context);
  if (!result) {
    throw InvalidArgument(
        "the form is indefinite: some combination of the rows has a negative norm");
  }
  if (!multiply(*result->relations, rows, context).is_zero()) {
    throw InvalidArgument("the form is singular: a nonzero combination of the rows has norm zero");
  }
  IntegerMatrix basis = multiply(*result->left, rows, context);
  keep_requested(*result, options, context);
  result->matrix = std::move(basis);
  return std::move(*result);
}

LllResult<RationalMatrix> lll_with_form(const RationalMatrix& rows, const RationalMatrix& form,
                                        const LllOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  const ClearedMatrix vectors(rows, context);
  const ClearedMatrix products(form, context);
  return with_denominators(
      lll_with_form(vectors.numerators, products.numerators, options, context), vectors.denominator,
      vectors.denominator * vectors.denominator * products.denominator, context);
}

LllResult<IntegerMatrix> lll_resume(const LllResult<IntegerMatrix>& earlier,
                                    const IntegerMatrix& more_rows, const LllOptions& options,
                                    const Context& context) {
  const MemoryBudget budget(context);
  return resumed(earlier, more_rows, options, context);
}

LllResult<RationalMatrix> lll_resume(const LllResult<RationalMatrix>& earlier,
                                     const RationalMatrix& more_rows, const LllOptions& options,
                                     const Context& context) {
  const MemoryBudget budget(context);
  return resumed(earlier, more_rows, options, context);
}

bool is_lll_reduced(const IntegerMatrix& rows, const Rational& delta, const Context& context) {
  require_lll_delta(delta);
  return rows_are_reduced(rows, delta, context);
}

bool is_lll_reduced(const RationalMatrix& rows, const Rational& delta, const Context& context) {
  return is_lll_reduced(ClearedMatrix(rows, context).numerators, delta, context);
}

bool is_lll_reduced_gram(const IntegerMatrix& gram, const Rational& delta, const Context& context) {
  require_lll_delta(delta);
  return gram_is_reduced(completed_symmetric(gram, "Gram matrix"), delta, context);
}

bool is_lll_reduced_gram(const RationalMatrix& gram, const Rational& delta,
                         const Context& context) {
  return is_lll_reduced_gram(ClearedMatrix(gram, context).numerators, delta, context);
}

std::vector<double> gram_schmidt_profile(const IntegerMatrix& rows, const Context& context) {
  const MemoryBudget budget(context);
  const std::vector<std::size_t> basis = independent_rows(rows, context);
  return length_profile(gram_of_rows(select_rows(rows, basis), context), basis, rows.rows(),
                        context);
}

std::vector<double> gram_schmidt_profile(const RationalMatrix& rows, const Context& context) {
  const MemoryBudget budget(context);
  const ClearedMatrix cleared(rows, context);
  return lowered_profile(gram_schmidt_profile(cleared.numerators, context),
                         binary_logarithm(cleared.denominator));
}

std::vector<double> gram_schmidt_profile_gram(const IntegerMatrix& gram, const Context& context) {
  const MemoryBudget budget(context);
  const IntegerMatrix full = completed_symmetric(gram, "Gram matrix");
  const std::vector<std::size_t> basis = independent_rows(full, context);
  return length_profile(submatrix(full, basis, basis), basis, full.rows(), context);
}

std::vector<double> gram_schmidt_profile_gram(const RationalMatrix& gram, const Context& context) {
  const MemoryBudget budget(context);
  const ClearedMatrix cleared(gram, context);
  return lowered_profile(gram_schmidt_profile_gram(cleared.numerators, context),
                         binary_logarithm(cleared.denominator) / 2);
}

}  // namespace exalin
