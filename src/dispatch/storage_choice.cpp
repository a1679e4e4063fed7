#include "dispatch/storage_choice.hpp"

#include <algorithm>
#include <utility>

#include "dense/storage/block.hpp"
#include "dispatch/tuning.hpp"
#include "integer/storage/entries.hpp"
#include "sparse/storage/costs.hpp"
#include "sparse/storage/rows.hpp"

namespace exalin::detail::dispatch {
namespace {

std::size_t nonzeros_in_row(AnyMatrixView a, std::size_t row) {
  if (a.finite() != nullptr) return count_nonzeros(block_of(*a.finite()).row(row));
  const IntegerMatrix& whole =
      a.integers() != nullptr ? *a.integers() : a.rationals()->row_numerators();
  return visit_entries(whole, [&](const auto* all) {
    return static_cast<std::size_t>(std::count_if(all + row * whole.cols(),
                                                  all + (row + 1) * whole.cols(),
                                                  [](const auto& x) { return word_of(x) != 0; }));
  });
}

}  // namespace

SparseMatrix sparse_copy(AnyMatrixView a, const Context& context) {
  if (a.finite() != nullptr) return SparseMatrix(*a.finite(), context);
  if (a.integers() != nullptr) return SparseMatrix(*a.integers(), context);
  return SparseMatrix(*a.rationals(), context);
}

std::optional<SparseMatrix> sparse_if_at_most(const AnyMatrix& a, double nonzeros,
                                              const Context& context) {
  const AnyMatrixView view(a);
  const std::size_t rows = view.rows();
  const double cells = static_cast<double>(rows) * static_cast<double>(view.cols());
  if (cells < tuning::sparse_method_cells || view.sparse() != nullptr || !view.ring() ||
      std::max(rows, view.cols()) > SparseMatrix::max_dimension) {
    return std::nullopt;
  }
  // The sparse methods keep several copies, of some 16 bytes an entry.
  double room = std::min(
      {nonzeros, tuning::sparse_method_density * cells, sparse::allowed_memory(context) / 512});
  for (std::size_t i = 0; i < rows; ++i) {
    room -= static_cast<double>(nonzeros_in_row(view, i));
    if (room < 0) return std::nullopt;
  }
  return sparse_copy(view, context);
}

std::optional<SparseMatrix> sparse_if_cheaper(const AnyMatrix& a, const Context& context) {
  const AnyMatrixView view(a);
  const double cells = static_cast<double>(view.rows()) * static_cast<double>(view.cols());
  if (cells < tuning::sparse_method_cells || !view.ring()) return std::nullopt;
  const double dense_time = sparse::dense_elimination_time(*view.ring(), view.rows(), view.cols());
  return sparse_if_at_most(a, dense_time / tuning::dense_time_per_nonzero, context);
}

std::optional<SparsePair> sparse_pair_if_cheaper(const AnyMatrix& system, const AnyMatrix& sides,
                                                 const Context& context) {
  std::optional<SparseMatrix> a = sparse_if_cheaper(system, context);
  if (!a) return std::nullopt;
  const AnyMatrixView b(sides);
  const std::optional<Ring> ring = b.ring();
  if (!ring || (*ring != a->ring() && (ring->is_finite() || a->ring().is_finite())) ||
      b.sparse() != nullptr || std::max(b.rows(), b.cols()) > SparseMatrix::max_dimension ||
      static_cast<double>(b.count_nonzeros()) * tuning::dense_time_per_nonzero >
          sparse::dense_elimination_time(*ring, a->rows(), a->cols())) {
    return std::nullopt;
  }
  SparsePair pair{std::move(*a), sparse_copy(b, context)};
  if (*ring == pair.system.ring()) return pair;
  return SparsePair{to_ring(pair.system, Ring::rationals(), context),
                    to_ring(pair.sides, Ring::rationals(), context)};
}

}  // namespace exalin::detail::dispatch
