#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>
#include <type_traits>
#include <utility>

#include "core/limits.hpp"
#include "sparse/elimination/canonical_form.hpp"
#include "sparse/elimination/common_factor.hpp"
#include "sparse/elimination/echelon_jobs.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/elimination/ordered_elimination.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/elimination/window.hpp"

namespace exalin::detail::sparse {
namespace {

Indices mirrored_indices(std::size_t count) {
  Indices list = first_indices(count);
  std::reverse(list.begin(), list.end());
  return list;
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

// A canonical kernel with a further row for each listed column, which has only this value there.
SparseMatrix with_lone_entries(SparseMatrix kernel, const Indices& cols, const Integer& value) {
  SparseMatrix result(kernel.ring(), kernel.rows() + cols.size(), kernel.cols());
  SparseEntries& entries = SparseAccess::entries(result);
  entries = std::move(SparseAccess::entries(kernel));
  const auto slots = SparseAccess::slots(kernel);
  auto slot = slots.begin();
  auto lone = cols.begin();
  for (std::size_t i = 0; i < result.rows(); ++i) {
    if (slot == slots.end() || (lone != cols.end() && *lone < entries.columns[slot->first])) {
      SparseAccess::add_row(result, i, entries.columns.size(), 1);
      entries.push(*lone++, value, 1);
    } else {
      SparseAccess::add_row(result, i, slot->first, slot->size);
      ++slot;
    }
  }
  return result;
}

std::optional<SparseMatrix> canonical_kernel(const SparseMatrix& a, Vectors vectors,
                                             Fallback fallback, const Context& context) {
  if (const Integer factor = common_factor(a); factor != 1) {
    // The multiples of the smaller modulus fill the gaps between the pivots.
    auto kernel = canonical_kernel(*divided_residues(a, factor, context), Vectors::as_rows,
                                   fallback, context);
    if (!kernel) return std::nullopt;
    Indices pivots(kernel->rows());
    for (std::size_t i = 0; i < pivots.size(); ++i) pivots[i] = kernel->row(i).columns()[0];
    kernel = with_lone_entries(lifted_residues(std::move(*kernel), 1, a.ring()),
                               unlisted(pivots, a.rows()), a.ring().size() / factor);
    if (vectors == Vectors::as_columns) kernel = into_transpose(std::move(*kernel), context);
    return kernel;
  }
  const Window window(a);
  const bool has_zero_rows = window.rows.size() < a.rows();
  require_room_for_zero_rows(a.rows() - window.rows.size(), context);
  std::optional<SparseMatrix> kernel = with_value_type(a.ring(), [&]<class Value>(const Value&) {
    return kernel_of_window<Value>(window, has_zero_rows ? Vectors::as_rows : vectors, fallback,
                                   context);
  });
  if (!kernel || !has_zero_rows) return kernel;
  kernel = with_lone_entries(std::move(*kernel), unlisted(window.rows, a.rows()), 1);
  if (vectors == Vectors::as_columns) kernel = into_transpose(std::move(*kernel), context);
  return kernel;
}

}  // namespace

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

}  // namespace exalin::detail::sparse
