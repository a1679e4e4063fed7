#include "sparse/storage/product.hpp"

#include <exalin/arithmetic.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <type_traits>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "dense/storage/linear_combinations.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/costs.hpp"
#include "sparse/storage/storage.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin {
namespace detail::sparse {
namespace {

// Long numbers and fractions would spread through the zeros of a dense product.
bool has_dense_product(const SparseMatrix& a) {
  if (a.ring().is_finite() || suits_dense_code(a.ring(), a.rows(), a.cols(), a.count_nonzeros()))
    return true;
  bool is_short = true;
  for_each_entry(a, [&](const SparseRow& row, std::size_t k) {
    is_short = is_short && is_word(row.numerator(k)) && row.denominator(k) == 1;
  });
  return is_short;
}

// The product of the parts that are not zero, if a dense method is faster for it.
std::optional<SparseMatrix> dense_product(const SparseMatrix& a, const SparseMatrix& b,
                                          const Context& context) {
  const Ring& ring = a.ring();
  const double sparse_time = time_in_sparse_rows(a, b);
  if (sparse_time < tuning::least_sparse_time * static_cast<double>(a.count_nonzeros()) / 2) {
    return std::nullopt;
  }
  const Indices rows = used_rows(a);
  const Indices inner = used_rows(b);
  const Indices cols = used_columns(b);
  const auto fits = [&](const Indices& x, const Indices& y) {
    return fits_densely(ring, x.size(), y.size(), context);
  };
  if (!fits(inner, cols) || !fits(rows, cols)) return std::nullopt;
  const double whole = fits(rows, inner)
                           ? dense_product_time(ring, rows.size(), inner.size(), cols.size())
                           : HUGE_VAL;
  const double by_rows = ring.is_finite()
                             ? time_by_rows(ring, a.count_nonzeros(), cols.size()) +
                                   dense_product_time(ring, rows.size(), 0, cols.size()) +
                                   dense_product_time(ring, inner.size(), 0, cols.size())
                             : HUGE_VAL;
  const double conversions = 2 * tuning::sparse_product_time *
                             static_cast<double>(a.count_nonzeros() + b.count_nonzeros());
  if (std::min(whole, by_rows) + conversions >= sparse_time || !has_dense_product(a) ||
      !has_dense_product(b)) {
    return std::nullopt;
  }
  const auto stored = [&](auto product) {
    return stored_form(std::move(product), rows, a.rows(), cols, b.cols(), context);
  };
  if (is_rationals(ring)) {
    return stored(multiply(
        dense_rationals(working_form<Rational>(a, rows, inner, context), context),
        dense_rationals(working_form<Rational>(b, inner, cols, context), context), context));
  }
  Rows<Integer> left = working_form<Integer>(a, rows, inner, context);
  const Rows<Integer> right = working_form<Integer>(b, inner, cols, context);
  if (!ring.is_finite()) {
    return stored(sparse_rows(
        multiply(dense_integers(left, context), dense_integers(right, context), context), context));
  }
  const Matrix dense = dense_residues(right, context);
  if (whole <= by_rows) return stored(multiply(dense_residues(left, context), dense, context));
  return stored(product_by_rows(
      stored_form(std::move(left), first_indices(inner.size()), inner.size(), context), dense,
      context));
}

}  // namespace

double time_in_sparse_rows(const SparseMatrix& a, const SparseMatrix& b) {
  double products = 0;
  for_each_entry(a, [&](const SparseRow& row, std::size_t k) {
    products += static_cast<double>(b.row(row.columns()[k]).size());
  });
  const Ring& ring = a.ring();
  const bool has_words =
      is_integers(ring) || (ring.is_finite() && ring.degree() == 1 && is_word(ring.size()));
  const double cells = static_cast<double>(a.count_nonzero_rows()) * static_cast<double>(b.cols());
  // An entry of the result must be collected and sorted.
  return tuning::sparse_product_time *
         ((has_words ? 0.5 : 4) * products + 4 * std::min(products, cells));
}

double time_by_rows(const Ring& ring, std::size_t nonzeros, std::size_t cols) {
  const RingData& data = RingData::of(ring);
  const double byte_time = tuning::row_byte_time *
                           static_cast<double>(data.degree * data.words_per_entry) *
                           (data.layout <= Layout::u16 ? 1 : 4);
  return static_cast<double>(nonzeros) *
         (4 * tuning::sparse_product_time + byte_time * packed_bytes(data, 1, cols));
}

Matrix product_by_rows(const SparseMatrix& a, ConstMatrixView b, const Context& context) {
  const ConstBlock source = block_of(b);
  require_memory(context, packed_bytes(source) + packed_bytes(*source.ring, a.rows(), b.cols()),
                 "the product");
  Matrix product(a.ring(), a.rows(), b.cols());
  const Block target = block_of(product);
  if (target.empty()) return product;
  parallel_ranges(context, a.count_nonzero_rows(), tuning::sparse_task_rows,
                  [&](std::size_t first, std::size_t count) {
                    for (std::size_t i = first; i < first + count; ++i) {
                      poll(context);
                      const SparseRow row = a.nonzero_row(i);
                      for (std::size_t k = 0; k < row.size(); ++k) {
                        add_multiple(target.row(row.index()), row.numerator(k),
                                     source.row(row.columns()[k]));
                      }
                    }
                  });
  return product;
}

}  // namespace detail::sparse

SparseMatrix multiply(const SparseMatrix& a, const SparseMatrix& b, const Context& context) {
  namespace sparse = detail::sparse;
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.cols() == b.rows(), "the product",
                        "as many columns on the left as rows on the right");
  if (auto product = sparse::dense_product(a, b, context)) return std::move(*product);
  return sparse::with_value_type(a.ring(), [&]<class Value>(const Value&) {
    const auto right = sparse::nonzero_part<Value>(b, context);
    const auto rows = sparse::used_rows(a);
    auto product = product_of(sparse::working_form<Value>(a, rows, right.row_of, context),
                              right.matrix, context);
    return stored_form(std::move(product), rows, a.rows(), right.col_of, b.cols(), context);
  });
}

}  // namespace exalin
