#include <exalin/elimination.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/semi_echelon.hpp>

#include <algorithm>
#include <span>
#include <utility>

#include "core/limits.hpp"
#include "dense/elimination/block_lu.hpp"
#include "dense/elimination/tuning.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/vector_access.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

using detail::Block;
using detail::block_of;
using detail::ConstBlock;

constexpr std::string_view basis_job = "a semi-echelon basis";

void require_basis_width(const Matrix& vectors, const ConstBlock& rows) {
  detail::require_match(block_of(vectors), rows, vectors.cols() == rows.cols, "cleaning",
                        "equal widths");
}

void require_decomposition(ConstVectorView decomposition, ConstVectorView v, std::size_t count) {
  detail::require_same_ring(block_of(v), block_of(decomposition), "the decomposition");
  if (decomposition.size() < count) {
    throw InvalidArgument(fmt::format("the decomposition needs room for {} coefficients, not {}",
                                      count, decomposition.size()));
  }
  if (v.size() > 0 && block_of(decomposition).data == block_of(v).data) {
    throw InvalidArgument("the decomposition cannot be the vector that is cleaned");
  }
}

void write_decomposition(VectorView decomposition, const Matrix& coefficients) {
  detail::set_zero(block_of(decomposition));
  detail::copy_columns(block_of(decomposition), 0, block_of(coefficients), 0, coefficients.cols());
}

// The reduced echelon form of A, whose elimination is given.
Matrix reduced_rows(const detail::BlockLu& lu, const ConstBlock& a, const Context& context) {
  // Moving columns is slow, so it pays only where few of them are free.
  if (2 * lu.rank() <= a.cols) {
    Matrix rows = detail::select_rows(a, std::span(lu.row_order()).first(lu.rank()));
    lu.eliminate(block_of(rows), context);
    lu.back_substitute(block_of(rows), context);
    return rows;
  }
  Matrix rows = detail::zero_matrix(*a.ring, lu.rank(), a.cols);
  const Matrix free = lu.solved_free_columns(context);
  detail::scatter_columns(block_of(rows), lu.free_columns(), block_of(free));
  for (std::size_t i = 0; i < lu.rank(); ++i) {
    detail::set(block_of(rows), i, lu.pivot_columns()[i], 1);
  }
  return rows;
}

}  // namespace

SemiEchelonBasis::SemiEchelonBasis(Ring field, std::size_t cols)
    : vectors_(std::move(field), 0, cols) {
  detail::require_field(block_of(vectors_), basis_job);
}

SemiEchelonBasis SemiEchelonBasis::from_vectors(ConstMatrixView vectors) {
  SemiEchelonBasis basis(vectors.ring(), vectors.cols());
  const ConstBlock rows = block_of(vectors);
  for (std::size_t i = 0; i < rows.rows; ++i) {
    const std::size_t pivot = detail::first_nonzero(rows, i);
    if (pivot == rows.cols || detail::get(rows, i, pivot) != 1) {
      throw InvalidArgument(
          fmt::format("not a semi-echelon basis: vector {} has no leading entry 1", i));
    }
    const Matrix earlier = detail::select_columns(rows.row(i), basis.pivots_);
    if (!earlier.is_zero()) {
      throw InvalidArgument(fmt::format(
          "not a semi-echelon basis: vector {} is not zero in the pivot column of vector {}", i,
          detail::first_nonzero(block_of(earlier), 0)));
    }
    basis.vectors_.append_rows(vectors.row_range(i, 1));
    basis.pivots_.push_back(pivot);
    basis.merge_panels();
  }
  return basis;
}

std::size_t SemiEchelonBasis::first_outside_panels() const {
  return panels_.empty() ? 0 : panels_.back().first + panels_.back().count;
}

SemiEchelonBasis::Panel SemiEchelonBasis::make_panel(std::size_t first,
                                                     const Context& context) const {
  const MemoryBudget budget(context);
  const Matrix triangle = detail::select_columns(block_of(vectors_).rows_from(first),
                                                 std::span(pivots_).subspan(first));
  return {first, size() - first, is_diagonal(triangle) ? std::nullopt : inverse(triangle, context)};
}

// Panels merge like the digits of a binary counter, so each vector is inverted a few times only.
void SemiEchelonBasis::merge_panels() {
  std::size_t first = first_outside_panels();
  if (size() - first < detail::tuning::smallest_panel) return;
  std::size_t kept = panels_.size();
  while (kept > 0 && panels_[kept - 1].count <= size() - first &&
         size() - panels_[kept - 1].first <= detail::tuning::largest_panel) {
    first = panels_[--kept].first;
  }
  Panel merged = make_panel(first, {.threads = 1});
  panels_.resize(kept);
  panels_.push_back(std::move(merged));
}

void SemiEchelonBasis::clean(const Block& rows, Matrix* coefficients,
                             const Context& context) const {
  const MemoryBudget budget(context);
  const ConstBlock basis = block_of(vectors_);
  const auto clean_with = [&](const Panel& panel) {
    Matrix factors =
        detail::select_columns(rows, std::span(pivots_).subspan(panel.first, panel.count));
    if (factors.is_zero()) return;
    if (panel.inverse) {
      factors = detail::product(block_of(factors), block_of(*panel.inverse), context);
    }
    detail::subtract_product(rows, block_of(factors), basis.row_range(panel.first, panel.count),
                             context);
    if (coefficients == nullptr) return;
    detail::copy_columns(block_of(*coefficients), panel.first, block_of(factors), 0, panel.count);
  };
  for (const Panel& panel : panels_) clean_with(panel);

  const std::size_t first = first_outside_panels();
  if (first == size()) return;
  if (rows.rows >= detail::tuning::smallest_panel) return clean_with(make_panel(first, context));
  for (std::size_t i = 0; i < rows.rows; ++i) {
    for (std::size_t j = first; j < size(); ++j) {
      const Integer factor = detail::get(rows, i, pivots_[j]);
      if (factor.is_zero()) continue;
      detail::add_multiple(rows.row(i), rows.ring->negate(factor), basis.row(j));
      if (coefficients != nullptr) detail::set(block_of(*coefficients), i, j, factor);
    }
  }
}

Matrix SemiEchelonBasis::cleaned_copy(ConstVectorView v, Matrix* coefficients) const {
  require_basis_width(vectors_, block_of(v));
  Matrix rest(v.as_matrix());
  clean(block_of(rest), coefficients, {.threads = 1});
  return rest;
}

bool SemiEchelonBasis::clean_row(VectorView v, std::optional<VectorView> decomposition) const {
  Matrix factors(vectors_.ring(), 1, decomposition ? size() : 0);
  const Matrix rest = cleaned_copy(v, decomposition ? &factors : nullptr);
  if (decomposition) {
    require_decomposition(*decomposition, v, size());
    write_decomposition(*decomposition, factors);
  }
  v.assign(rest.row(0));
  return rest.is_zero();
}

bool SemiEchelonBasis::extend(VectorView v, std::optional<VectorView> decomposition) {
  Matrix factors(vectors_.ring(), 1, decomposition ? size() : 0);
  Matrix rest = cleaned_copy(v, decomposition ? &factors : nullptr);
  const Block row = block_of(rest);
  const std::size_t pivot = detail::first_nonzero(row, 0);
  const bool grows = pivot < row.cols;
  if (decomposition) require_decomposition(*decomposition, v, size() + (grows ? 1 : 0));
  const Integer lead = grows ? detail::get(row, 0, pivot) : 0;
  if (grows) {
    if (lead != 1) detail::scale_in_place(row, row.ring->inverse(lead).value());
    vectors_.append_rows(rest);
    pivots_.push_back(pivot);
    merge_panels();
  }
  if (decomposition) {
    write_decomposition(*decomposition, factors);
    if (grows) decomposition->set(size() - 1, lead);
  }
  v.assign(rest.row(0));
  return grows;
}

Matrix SemiEchelonBasis::clean_rows(MatrixView a, const Context& context) const {
  const MemoryBudget budget(context);
  require_basis_width(vectors_, block_of(a));
  detail::require_memory(
      context, detail::packed_bytes(block_of(vectors_)) + 4 * detail::packed_bytes(block_of(a)),
      basis_job);
  Matrix rest(a);
  Matrix factors(vectors_.ring(), a.rows(), size());
  clean(block_of(rest), &factors, context);
  a.assign(rest);
  return factors;
}

std::vector<std::size_t> SemiEchelonBasis::extend_by_rows(ConstMatrixView a,
                                                          const Context& context) {
  const MemoryBudget budget(context);
  require_basis_width(vectors_, block_of(a));
  detail::require_memory(
      context, detail::packed_bytes(block_of(vectors_)) + 5 * detail::packed_bytes(block_of(a)),
      basis_job);
  detail::poll(context);
  Matrix rest(a);
  clean(block_of(rest), nullptr, context);
  if (rest.is_zero()) return {};
  const detail::BlockLu lu(rest, context);
  const Matrix added = reduced_rows(lu, block_of(rest), context);
  std::vector<std::size_t> positions = lu.row_order();
  positions.resize(lu.rank());
  std::ranges::sort(positions);

  // Many reduced vectors are a panel as they stand.
  const bool is_panel = 2 * lu.rank() >= detail::tuning::largest_panel;
  if (is_panel && first_outside_panels() < size()) {
    panels_.push_back(make_panel(first_outside_panels(), context));
  }
  vectors_.append_rows(added);
  if (is_panel) panels_.push_back({size(), lu.rank(), std::nullopt});
  pivots_.insert(pivots_.end(), lu.pivot_columns().begin(), lu.pivot_columns().end());
  merge_panels();
  return positions;
}

bool SemiEchelonBasis::contains(ConstVectorView v) const {
  return cleaned_copy(v, nullptr).is_zero();
}

std::optional<Vector> SemiEchelonBasis::coefficients(ConstVectorView v) const {
  Matrix factors(vectors_.ring(), 1, size());
  if (!cleaned_copy(v, &factors).is_zero()) return std::nullopt;
  return Vector(factors.row(0));
}

SemiEchelonBasis semi_echelon(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  SemiEchelonBasis basis(a.ring(), a.cols());
  basis.extend_by_rows(a, context);
  return basis;
}

SemiEchelonWithTransform semi_echelon_with_transform(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  detail::require_field(block_of(a), basis_job);
  EchelonWithTransform reduced = echelon_with_transform(a, context);
  return {SemiEchelonBasis::from_vectors(reduced.matrix), std::move(reduced.left),
          std::move(reduced.relations), detail::select_columns(block_of(a), reduced.pivots)};
}

SumAndIntersection sum_and_intersection(ConstMatrixView a, ConstMatrixView b,
                                        const Context& context) {
  const MemoryBudget budget(context);
  constexpr std::string_view job = "the sum and intersection";
  detail::require_match(block_of(a), block_of(b), a.cols() == b.cols(), job, "equal widths");
  detail::require_field(block_of(a), job);
  // A combination of a basis of B lies in both spaces if it is zero modulo A.
  Matrix both = echelon(a, context).matrix;
  const Matrix second = echelon(b, context).matrix;
  const Matrix rest = reduce(second, both, context);
  // The product of two reduced echelon forms is one.
  const Matrix combinations = left_kernel(rest, context);
  both.append_rows(rest);
  return {echelon(both, context).matrix,
          detail::product(block_of(combinations), block_of(second), context)};
}

}  // namespace exalin
