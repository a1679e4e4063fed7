#include <exalin/memory_budget.hpp>
#include <exalin/sparse_elimination.hpp>

#include "core/limits.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/elimination/sweep.hpp"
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

// Calls visit(Value{}) with the type that takes a matrix over Z to Q.
template <class Visit>
auto with_fractions(const Ring& ring, const Visit& visit) {
  return ring.is_finite() ? visit(Integer()) : visit(Rational());
}

FieldRank checked_rank(const SparseMatrix& a, std::size_t bound, Proof proof,
                       const Context& context) {
  if (a.ring().is_finite()) require_sparse_field(a, "the rank");
  return with_fractions(a.ring(), [&]<class Value>(const Value&) {
    return rank_of(nonzero_part<Value>(a, context).matrix, bound, proof, context);
  });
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

Indices leading_columns(const Pattern& form) {
  Indices leads(form.rows());
  for (std::size_t i = 0; i < leads.size(); ++i) leads[i] = form.columns_of(i).front();
  return leads;
}

// The echelon form of the kernel, read from the right, has its pivots in the free columns of A's.
template <class Value>
Rows<Value> form_from_kernel(Rows<Value> a, const Context& context) {
  const std::size_t cols = a.cols;
  Indices mirror = first_indices(cols);
  std::reverse(mirror.begin(), mirror.end());
  Rows<Value> kernel = spread(kernel_of(std::move(a), no_bound, context), mirror, cols);
  kernel = spread(swept_form(std::move(kernel), 0, context), mirror, cols);
  const Indices free = leading_columns(kernel);
  Rows<Value> tails = spread(transposed(kernel, context), free, cols);
  const Scalars<Value> scalars(tails.ring);
  for (Value& value : tails.values) value = scalars.negate(value);
  Rows<Value> form(tails.ring, cols);
  for (const Index pivot : unlisted(free, cols)) {
    form.push(pivot, 1);
    form.append_row(tails.row(pivot));
  }
  sort_rows(form);
  return form;
}

// As `swept_form`. A kernel that is smaller than the row space is the shorter way to it, as that
// may take any pivots.
template <class Value>
Rows<Value> canonical_form(Rows<Value> a, std::size_t first_wanted, const Context& context) {
  if constexpr (std::is_same_v<Value, Integer>) {
    if (is_integers(a.ring)) return lattice_form(std::move(a), context);
  }
  if (a.ring.is_field() && !suits_dense_code(a) && 2 * a.rows() >= a.cols) {
    Peeled<Value> peeled = peel(std::move(a), context);
    a = std::move(peeled.matrix);
    if (peeled.free_cols.size() <= peeled.pivots()) return form_from_kernel(std::move(a), context);
  }
  return swept_form(std::move(a), first_wanted, context);
}

// The nonzero rows, and the first `count` others.
Indices rows_for_kernel(const SparseMatrix& a, std::size_t count, const Context& context) {
  const Indices used = used_rows(a);
  count = std::min(count, a.rows() - used.size());
  require_memory(context, 150 * static_cast<double>(count), "the kernel of the zero rows");
  return merged(used, first_indices(std::min(a.rows(), count + used.size())));
}

SparseMatrix kernel_rows(const SparseMatrix& a, std::size_t count, bool is_canonical,
                         const Context& context) {
  const Indices rows = rows_for_kernel(a, count, context);
  return with_value_type(a.ring(), [&]<class Value>(const Value&) {
    Rows<Value> kernel =
        transposed(working_form<Value>(a, rows, used_columns(a), context), context);
    if constexpr (std::is_same_v<Value, Integer>) {
      if (is_integers(a.ring())) {
        return stored_form(lattice_kernel(std::move(kernel), is_canonical, context), rows, a.rows(),
                           context);
      }
    }
    kernel = kernel_of(std::move(kernel), count, context);
    if (is_canonical) kernel = swept_form(std::move(kernel), 0, context);
    return stored_form(std::move(kernel), rows, a.rows(), context);
  });
}

template <class Value>
Rows<Value> transposed_union(Rows<Value> upper, const Rows<Value>& lower, const Context& context) {
  upper.append_rows(lower);
  return transposed(upper, context);
}

// The echelon form of the transposes side by side is [R | X], transposed.
template <class Value>
std::optional<Rows<Value>> solve_over_field(const Rows<Value>& a, const Rows<Value>& b,
                                            const Context& context) {
  const Rows<Value> form = canonical_form(transposed_union(a, b, context), a.rows(), context);
  const Indices pivots = leading_columns(form);
  if (!pivots.empty() && pivots.back() >= a.rows()) return std::nullopt;
  return spread(transposed(column_slice(form, a.rows(), b.rows()), context), pivots, a.rows());
}

template <class Value>
std::optional<Rows<Value>> solve_rows(const Rows<Value>& a, const Rows<Value>& b,
                                      const Context& context) {
  if constexpr (std::is_same_v<Value, Integer>) {
    if (is_integers(a.ring)) return lattice_solution(a, b, context);
    if (!a.ring.is_field()) return solution_from_kernel(a, b, context);
  }
  return solve_over_field(a, b, context);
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
  if (sparse::is_integers(a.ring()))
    return inverse(to_ring(a, Ring::rationals(), context), context);
  if (a.count_nonzero_rows() < a.rows() || (a.ring().is_field() && rank(a, context) < a.rows())) {
    return std::nullopt;
  }
  return solve(a, SparseMatrix::identity(a.ring(), a.rows()), context);
}

SparseEchelon echelon(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return sparse::with_fractions(a.ring(), [&]<class Value>(const Value&) {
    auto part = sparse::nonzero_part<Value>(a, context);
    auto form = sparse::canonical_form(std::move(part.matrix), 0, context);
    const auto pivots = sparse::composed(part.col_of, sparse::leading_columns(form));
    return SparseEchelon{stored_form(std::move(form), part.col_of, a.cols(), context),
                         {pivots.begin(), pivots.end()}};
  });
}

SparseEchelonWithTransform echelon_with_transform(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  if (sparse::is_integers(a.ring())) {
    return echelon_with_transform(to_ring(a, Ring::rationals(), context), context);
  }
  SparseEchelon form = echelon(a, context);
  SparseMatrix left = *solve(a, form.matrix, context);
  return {std::move(form.matrix), std::move(form.pivots), std::move(left), left_kernel(a, context)};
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
  return sparse::kernel_rows(a, sparse::no_bound, true, context);
}

SparseMatrix right_kernel(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return transpose(left_kernel(transpose(a, context), context), context);
}

SparseMatrix left_kernel_basis(const SparseMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  return sparse::kernel_rows(a, sparse::no_bound, false, context);
}

SparseMatrix left_kernel_vectors(const SparseMatrix& a, std::size_t count, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_sparse_field(a, "a choice of kernel vectors");
  return sparse::kernel_rows(a, count, false, context);
}

std::optional<SparseMatrix> solve(const SparseMatrix& a, const SparseMatrix& b,
                                  const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.cols() == b.cols(), "solving XA = B", "equal widths");
  if (b.is_zero()) return SparseMatrix(a.ring(), b.rows(), a.rows());
  const auto cols = sparse::merged(sparse::used_columns(a), sparse::used_columns(b));
  const auto unknowns = sparse::used_rows(a);
  const auto rows = sparse::used_rows(b);
  return sparse::with_value_type(
      a.ring(), [&]<class Value>(const Value&) -> std::optional<SparseMatrix> {
        auto x = sparse::solve_rows(sparse::working_form<Value>(a, unknowns, cols, context),
                                    sparse::working_form<Value>(b, rows, cols, context), context);
        if (!x) return std::nullopt;
        return stored_form(std::move(*x), rows, b.rows(), unknowns, a.rows(), context);
      });
}

std::optional<SparseMatrix> solve_right(const SparseMatrix& a, const SparseMatrix& b,
                                        const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.rows() == b.rows(), "solving AX = B", "equal heights");
  const auto x = solve(transpose(a, context), transpose(b, context), context);
  if (!x) return std::nullopt;
  return transpose(*x, context);
}

SparseMatrix reduce(const SparseMatrix& a, const SparseMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_match(a, b, a.cols() == b.cols(), "the reduction", "equal widths");
  const auto cols = sparse::merged(sparse::used_columns(a), sparse::used_columns(b));
  const auto rows = sparse::used_rows(a);
  return sparse::with_value_type(a.ring(), [&]<class Value>(const Value&) {
    const auto form = sparse::canonical_form(
        sparse::working_form<Value>(b, sparse::used_rows(b), cols, context), 0, context);
    auto rest =
        reduced_by(sparse::working_form<Value>(a, rows, cols, context), form, false, context);
    return stored_form(std::move(rest), rows, a.rows(), cols, a.cols(), context);
  });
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
