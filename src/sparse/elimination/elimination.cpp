#include <exalin/memory_budget.hpp>
#include <exalin/sparse_elimination.hpp>

#include "core/limits.hpp"
#include "sparse/elimination/echelon_jobs.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/storage.hpp"

namespace exalin {
namespace detail::sparse {
namespace {

void require_sparse_field(const SparseMatrix& a, std::string_view job) {
  if (a.ring().is_field()) return;
  throw InvalidArgument(fmt::format("{} needs a field, and {} is none", job, a.ring().name()));
}

void require_sparse_square(const SparseMatrix& a, std::string_view job) {
  if (a.rows() == a.cols()) return;
  throw InvalidArgument(
      fmt::format("{} needs a square matrix, not {} x {}", job, a.rows(), a.cols()));
}

void require_over_integers(const SparseMatrix& a, std::string_view job) {
  if (is_integers(a.ring())) return;
  throw InvalidArgument(
      fmt::format("{} needs a matrix over ZZ, not over {}", job, a.ring().name()));
}

FieldRank checked_rank(const SparseMatrix& a, std::size_t bound, Proof proof,
                       const Context& context) {
  if (a.ring().is_finite()) {
    require_sparse_field(a, "the rank");
    return rank_of(nonzero_part<Integer>(a, context).matrix, bound, proof, context);
  }
  // Without common factors, more entries are the signs that make the best pivots.
  Rows<Integer> whole = a.is_integral() ? nonzero_part<Integer>(a, context).matrix
                                        : integral_rows(nonzero_part<Rational>(a, context).matrix);
  if (!has_only_signs(whole)) {
    divide_by_row_contents(whole);
    divide_by_column_contents(whole);
  }
  Rows<Rational> fractions =
      from_integers<Rational>(std::exchange(whole, {a.ring(), 0}), Ring::rationals());
  return rank_of(std::move(fractions), bound, proof, context);
}

Indices index_range(std::size_t first, std::size_t count) {
  Indices list = first_indices(count);
  for (Index& index : list) index += static_cast<Index>(first);
  return list;
}

template <class Value>
Rows<Value> column_slice(const Rows<Value>& a, std::size_t first, std::size_t count) {
  return selected(a, first_indices(a.rows()), index_range(first, count));
}

void require_echelon_rows(const SparseMatrix& b, const Indices& cols) {
  const Ring& ring = b.ring();
  std::vector<bool> is_pivot(cols.size());
  const auto place = [&](Index col) { return std::ranges::lower_bound(cols, col) - cols.begin(); };
  for (std::size_t i = 0; i < b.count_nonzero_rows(); ++i) {
    const SparseRow row = b.nonzero_row(i);
    const Integer& lead = row.numerator(0);
    const bool is_normal =
        ring.is_field() ? row.value(0) == 1 : lead > 0 && (ring.characteristic() % lead).is_zero();
    if (!is_normal) {
      throw InvalidArgument(fmt::format(
          "row {} of the echelon form, counted from 0, starts with {}, which is no pivot over {}",
          row.index(), row.value(0).to_string(), ring.name()));
    }
    for (const Index col : row.columns()) {
      if (!is_pivot[place(col)]) continue;
      throw InvalidArgument(fmt::format(
          "row {} of the echelon form is not zero in column {}, where an earlier row starts (both "
          "counted from 0)",
          row.index(), col));
    }
    is_pivot[place(row.columns()[0])] = true;
  }
}

}  // namespace
}  // namespace detail::sparse

namespace sparse = detail::sparse;
using sparse::Fallback;

std::size_t rank(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return rank_up_to(a, sparse::no_bound, context);
}

std::size_t rank_up_to(const SparseMatrix& a, std::size_t bound, const Context& context) {
  const MemoryBudget budget(context);
  return sparse::checked_rank(a, bound, sparse::Proof::wanted, context).rank;
}

ProbableRank probable_rank(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  const auto found = sparse::checked_rank(a, sparse::no_bound, sparse::Proof::unwanted, context);
  return {found.rank, found.error_bound};
}

RankProfile rank_profile(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  if (a.ring().is_finite()) sparse::require_sparse_field(a, "the rank profile");
  return *rank_profile_of(a, Fallback::dense_copy, context);
}

Rational determinant(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_sparse_square(a, "the determinant");
  if (a.count_nonzero_rows() < a.rows()) return 0;
  const sparse::Indices all = sparse::first_indices(a.rows());
  if (!sparse::is_rationals(a.ring())) {
    return determinant_of(sparse::working_form<Integer>(a, all, all, context), context);
  }
  return rational_determinant(sparse::working_form<Rational>(a, all, all, context), context);
}

ElementaryDivisors elementary_divisors(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_over_integers(a, "the list of elementary divisors");
  return divisors_of(sparse::nonzero_part<Integer>(a, context).matrix, context);
}

SparseMatrix smith_form(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_over_integers(a, "the sparse Smith form");
  SparseMatrix form(a.ring(), a.rows(), a.cols());
  for (const Integer& divisor : elementary_divisors(a, context).to_list()) {
    detail::SparseAccess::append(form, form.count_nonzeros(), form.count_nonzeros(), divisor);
  }
  return form;
}

std::optional<SparseMatrix> inverse(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_sparse_square(a, "the inverse");
  return *inverse_of(a, Fallback::dense_copy, context);
}

SparseEchelon echelon(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return *echelon_of(a, Fallback::dense_copy, context);
}

SparseEchelonWithTransform echelon_with_transform(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return *echelon_with_transform_of(a, Fallback::dense_copy, context);
}

SparseMatrix hermite_form(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_over_integers(a, "the Hermite form");
  auto part = sparse::nonzero_part<Integer>(a, context);
  auto form = lattice_form(std::move(part.matrix), context);
  const sparse::Indices rows = sparse::first_indices(form.rows());
  return stored_form(std::move(form), rows, a.rows(), part.col_of, a.cols(), context);
}

SparseMatrix left_kernel(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return *left_kernel_of(a, Fallback::dense_copy, context);
}

SparseMatrix right_kernel(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return *right_kernel_of(a, Fallback::dense_copy, context);
}

SparseMatrix left_kernel_basis(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return sparse::any_left_kernel(a, sparse::no_bound, context);
}

SparseMatrix left_kernel_vectors(const SparseMatrix& a, std::size_t count, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_sparse_field(a, "a choice of kernel vectors");
  return sparse::any_left_kernel(a, count, context);
}

std::optional<SparseMatrix> solve(const SparseMatrix& a, const SparseMatrix& b,
                                  const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.cols() == b.cols(), "solving XA = B", "equal widths");
  return *solution_of(a, b, Fallback::dense_copy, context);
}

std::optional<SparseMatrix> solve_right(const SparseMatrix& a, const SparseMatrix& b,
                                        const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.rows() == b.rows(), "solving AX = B", "equal heights");
  auto x = solve(transpose(a, context), transpose(b, context), context);
  if (!x) return std::nullopt;
  return sparse::into_transpose(std::move(*x), context);
}

SparseMatrix reduce(const SparseMatrix& a, const SparseMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.cols() == b.cols(), "the reduction", "equal widths");
  return *reduction_of(a, b, Fallback::dense_copy, context);
}

SparseReductionWithTransform reduce_with_transform(const SparseMatrix& a, const SparseMatrix& b,
                                                   const Context& context) {
  const MemoryBudget budget(context);
  SparseMatrix rest = reduce(a, b, context);
  SparseMatrix left = *solve(b, subtract(rest, a, context), context);
  return {{std::move(rest), std::move(left)}, left_kernel(b, context)};
}

SparseReduction reduce_by_echelon(const SparseMatrix& a, const SparseMatrix& b,
                                  const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.cols() == b.cols(), "the reduction", "equal widths");
  const auto cols = sparse::merged(sparse::used_columns(a), sparse::used_columns(b));
  sparse::require_echelon_rows(b, cols);
  const auto rows = sparse::used_rows(a);
  const auto pivot_rows = sparse::used_rows(b);
  return sparse::with_value_type(a.ring(), [&]<class Value>(const Value&) {
    const auto both =
        reduced_by(sparse::working_form<Value>(a, rows, cols, context),
                   sparse::working_form<Value>(b, pivot_rows, cols, context), true, context);
    return SparseReduction{stored_form(sparse::column_slice(both, 0, cols.size()), rows, a.rows(),
                                       cols, a.cols(), context),
                           stored_form(sparse::column_slice(both, cols.size(), pivot_rows.size()),
                                       rows, a.rows(), pivot_rows, b.rows(), context)};
  });
}

bool is_in_row_space(const SparseMatrix& a, const SparseMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.cols() == b.cols(), "the test for membership", "equal widths");
  if (!a.ring().is_field()) return solve(b, a, context).has_value();
  const auto cols = sparse::merged(sparse::used_columns(a), sparse::used_columns(b));
  const std::size_t own = rank(b, context);
  return sparse::with_value_type(a.ring(), [&]<class Value>(const Value&) {
    auto both = sparse::working_form<Value>(b, sparse::used_rows(b), cols, context);
    both.append_rows(sparse::working_form<Value>(a, sparse::used_rows(a), cols, context));
    return rank_of(std::move(both), own + 1, sparse::Proof::wanted, context).rank == own;
  });
}

}  // namespace exalin
