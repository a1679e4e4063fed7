#include <exalin/any_matrix.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/memory_budget.hpp>

#include <fmt/format.h>

#include "core/limits.hpp"
#include "dense/storage/block.hpp"
#include "io/formats/tuning.hpp"
#include "sparse/storage/rows.hpp"

namespace exalin {
namespace {

// A dense matrix mostly shows it in its first rows.
bool has_few_nonzeros(AnyMatrixView a, double most) {
  if (a.finite() == nullptr) return static_cast<double>(a.count_nonzeros()) <= most;
  for (std::size_t i = 0; i < a.rows() && most >= 0; ++i) {
    most -= static_cast<double>(a.finite()->row_range(i, 1).count_nonzeros());
  }
  return most >= 0;
}

bool suits_sparse_storage(AnyMatrixView a, const Context& context) {
  const std::optional<Ring> ring = a.ring();
  const double cells = static_cast<double>(a.rows()) * static_cast<double>(a.cols());
  if (!ring || cells < detail::tuning::sparse_storage_cells) return false;
  if (has_few_nonzeros(a, detail::tuning::sparse_storage_density * cells)) return true;
  const double dense_bytes =
      ring->is_finite() ? detail::packed_bytes(detail::RingData::of(*ring), a.rows(), a.cols())
                        : cells;
  return a.sparse() != nullptr && 4 * dense_bytes > detail::sparse::allowed_memory(context);
}

AnyMatrix dense_form_of(const SparseMatrix& a, const Context& context) {
  if (a.ring().is_finite()) return to_dense_matrix(a, context);
  if (a.ring().is_field()) return to_dense_rationals(a, context);
  return to_dense_integers(a, context);
}

}  // namespace

AnyMatrixView::AnyMatrixView(const CyclotomicRows& a) : target_(&a) {
  for (std::size_t i = 1; i < a.size(); ++i) {
    if (a[i].size() == a[0].size()) continue;
    throw InvalidArgument(
        fmt::format("row {} has {} entries, but row 0 has {}", i, a[i].size(), a[0].size()));
  }
}

AnyMatrixView::AnyMatrixView(const AnyMatrix& a)
    : AnyMatrixView(std::visit([](const auto& matrix) { return AnyMatrixView(matrix); }, a)) {}

std::size_t AnyMatrixView::rows() const {
  if (const auto* a = finite()) return a->rows();
  if (const auto* a = integers()) return a->rows();
  if (const auto* a = rationals()) return a->rows();
  if (const auto* a = sparse()) return a->rows();
  return cyclotomics()->size();
}

std::size_t AnyMatrixView::cols() const {
  if (const auto* a = finite()) return a->cols();
  if (const auto* a = integers()) return a->cols();
  if (const auto* a = rationals()) return a->cols();
  if (const auto* a = sparse()) return a->cols();
  return rows() == 0 ? 0 : cyclotomics()->front().size();
}

std::optional<Ring> AnyMatrixView::ring() const {
  if (const auto* a = finite()) return a->ring();
  if (const auto* a = sparse()) return a->ring();
  if (cyclotomics() != nullptr) return std::nullopt;
  return integers() != nullptr ? Ring::integers() : Ring::rationals();
}

std::string AnyMatrixView::ring_name() const {
  if (const std::optional<Ring> known = ring()) return known->name();
  Integer order = 1;
  for (const auto& row : *cyclotomics()) {
    for (const Cyclotomic& entry : row) order = lcm(order, entry.conductor());
  }
  return fmt::format("Q(E({}))", order.to_string());
}

std::size_t AnyMatrixView::count_nonzeros() const {
  if (const auto* a = finite()) return a->count_nonzeros();
  if (const auto* a = integers()) return a->count_nonzeros();
  if (const auto* a = rationals()) return a->count_nonzeros();
  if (const auto* a = sparse()) return a->count_nonzeros();
  std::size_t count = 0;
  for (const auto& row : *cyclotomics()) {
    for (const Cyclotomic& entry : row) count += entry.is_zero() ? 0 : 1;
  }
  return count;
}

AnyMatrix change_ring(AnyMatrix a, const Ring& ring, const Context& context) {
  const MemoryBudget budget(context);
  const AnyMatrixView view(a);
  if (view.ring() == ring) return a;
  if (const auto* sparse = view.sparse()) return to_ring(*sparse, ring, context);
  if (auto* integers = std::get_if<IntegerMatrix>(&a)) {
    if (ring.is_finite()) return to_ring(*integers, ring, context);
    return RationalMatrix(std::move(*integers));
  }
  if (const auto* rationals = view.rationals()) {
    if (ring.is_finite()) return to_ring(*rationals, ring, context);
    return to_integers(*rationals);
  }
  if (const auto* finite = view.finite();
      finite != nullptr && finite->ring().characteristic() == ring.characteristic() &&
      ring.degree() % finite->ring().degree() == 0) {
    return embed(*finite, ring, context);
  }
  throw InvalidArgument(fmt::format("the matrix is over {}, which does not lie in {}",
                                    view.ring_name(), ring.name()));
}

AnyMatrix change_storage(AnyMatrix a, Storage storage, const Context& context) {
  const MemoryBudget budget(context);
  const AnyMatrixView view(a);
  const bool is_sparse = storage == Storage::automatic ? suits_sparse_storage(view, context)
                                                       : storage == Storage::sparse;
  if (is_sparse == (view.sparse() != nullptr)) return a;
  if (!is_sparse) return dense_form_of(*view.sparse(), context);
  if (const auto* finite = view.finite()) return SparseMatrix(*finite, context);
  if (const auto* integers = view.integers()) return SparseMatrix(*integers, context);
  if (const auto* rationals = view.rationals()) return SparseMatrix(*rationals, context);
  throw InvalidArgument(fmt::format("a matrix over {} cannot be sparse", view.ring_name()));
}

CyclotomicRows to_cyclotomics(AnyMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  if (const auto* sparse = a.sparse())
    return to_cyclotomics(dense_form_of(*sparse, context), context);
  if (const auto* rows = a.cyclotomics()) return *rows;
  if (a.finite() != nullptr) {
    throw InvalidArgument(fmt::format("elements of {} are no cyclotomics", a.ring_name()));
  }
  constexpr double entry_bytes = sizeof(Cyclotomic) + 2 * sizeof(Cyclotomic::Term);
  detail::require_memory(
      context, entry_bytes * static_cast<double>(a.rows()) * static_cast<double>(a.cols() + 1),
      "a matrix of cyclotomics");
  CyclotomicRows rows(a.rows());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    detail::poll(context);
    const auto fill = [&](const auto& entries) { rows[i] = {entries.begin(), entries.end()}; };
    a.integers() != nullptr ? fill(a.integers()->row(i)) : fill(a.rationals()->row(i));
  }
  return rows;
}

}  // namespace exalin
