#include "sparse/elimination/common_factor.hpp"

#include <utility>

#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "sparse/storage/storage.hpp"

namespace exalin::detail::sparse {

Integer common_factor(const SparseMatrix& a) {
  if (!a.ring().is_finite() || a.ring().is_field() || a.is_zero()) return 1;
  Integer common = a.ring().size();
  for (std::size_t i = 0; i < a.count_nonzero_rows() && common != 1; ++i) {
    const SparseRow row = a.nonzero_row(i);
    for (std::size_t k = 0; k < row.size() && common != 1; ++k)
      common = gcd(common, row.numerator(k));
  }
  return common;
}

std::optional<SparseMatrix> divided_residues(const SparseMatrix& a, const Integer& factor,
                                             const Context& context) {
  SparseMatrix result(residues_modulo(a.ring().size() / factor), a.rows(), a.cols());
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    poll(context);
    const SparseRow row = a.nonzero_row(i);
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (!(row.numerator(k) % factor).is_zero()) return std::nullopt;
      SparseAccess::append(result, row.index(), row.columns()[k], row.numerator(k) / factor);
    }
  }
  return result;
}

SparseMatrix lifted_residues(SparseMatrix a, const Integer& factor, const Ring& ring) {
  SparseMatrix result(ring, a.rows(), a.cols());
  for (const auto& slot : SparseAccess::slots(a))
    SparseAccess::add_row(result, slot.row, slot.first, slot.size);
  SparseEntries& entries = SparseAccess::entries(result);
  entries = std::move(SparseAccess::entries(a));
  if (factor == 1) return result;
  entries.numerators.resize(entries.columns.size(), 1);
  for (Integer& value : entries.numerators) value *= factor;
  return result;
}

}  // namespace exalin::detail::sparse
