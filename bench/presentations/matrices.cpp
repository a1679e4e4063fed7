#include "presentations/matrices.hpp"

#include <numeric>
#include <optional>
#include <utility>

namespace presentations {
namespace {

// The rows that a map picks, if that is all it does. A dense product would take far longer.
std::optional<Positions> selection_of(const SparseMatrix& map) {
  Positions picked;
  for (std::size_t i = 0; i < map.rows(); ++i) {
    const exalin::SparseRow row = map.row(i);
    if (row.size() != 1 || row.value(0) != 1) return std::nullopt;
    picked.push_back(row.columns()[0]);
  }
  return picked;
}

}  // namespace

std::size_t rows_of(const AnyMatrix& a) { return exalin::AnyMatrixView(a).rows(); }
std::size_t cols_of(const AnyMatrix& a) { return exalin::AnyMatrixView(a).cols(); }
Ring ring_of(const AnyMatrix& a) { return exalin::AnyMatrixView(a).ring().value(); }

Ring ring_for_checks(const AnyMatrix& a) {
  return ring_of(a).is_finite() ? ring_of(a) : Ring::finite_field((Integer(1) << 61) - 1);
}

Storage storage_of(const AnyMatrix& a) {
  return std::holds_alternative<SparseMatrix>(a) ? Storage::sparse : Storage::dense;
}

AnyMatrix stored(AnyMatrix a, Storage storage) {
  return change_storage(std::move(a), storage, one_thread);
}

SparseMatrix as_sparse(AnyMatrix a) {
  return std::get<SparseMatrix>(stored(std::move(a), Storage::sparse));
}

Positions range(std::size_t first, std::size_t end) {
  Positions positions(end - first);
  std::iota(positions.begin(), positions.end(), first);
  return positions;
}

AnyMatrix part_of(const AnyMatrix& a, const Positions& rows, const Positions& cols) {
  const exalin::AnyMatrixView view(a);
  if (view.finite() != nullptr) return submatrix(*view.finite(), rows, cols);
  if (view.integers() != nullptr) return submatrix(*view.integers(), rows, cols);
  if (view.rationals() != nullptr) return submatrix(*view.rationals(), rows, cols);
  return submatrix(*view.sparse(), rows, cols, one_thread);
}

AnyMatrix without_zero_rows(const AnyMatrix& a) {
  const SparseMatrix entries = as_sparse(a);
  Positions rows;
  for (std::size_t k = 0; k < entries.count_nonzero_rows(); ++k) {
    rows.push_back(entries.nonzero_row(k).index());
  }
  return part_of(a, rows, range(0, cols_of(a)));
}

AnyMatrix product(const AnyMatrix& a, const AnyMatrix& b) { return multiply(a, b, one_thread); }
AnyMatrix transposed(const AnyMatrix& a) { return transpose(a, one_thread); }

AnyMatrix times(const SparseMatrix& map, const AnyMatrix& a) {
  if (const auto rows = selection_of(map)) return part_of(a, *rows, range(0, cols_of(a)));
  return product(stored(map, storage_of(a)), a);
}

AnyMatrix times(const AnyMatrix& a, const SparseMatrix& map) {
  if (const auto cols = selection_of(transpose(map, one_thread))) {
    return part_of(a, range(0, rows_of(a)), *cols);
  }
  // A dense product would bring all columns to one denominator.
  if (!map.is_integral()) return stored(product(as_sparse(a), map), storage_of(a));
  return product(a, stored(map, storage_of(a)));
}

bool have_equal_entries(const AnyMatrix& a, const AnyMatrix& b) {
  return storage_of(a) == storage_of(b) ? a == b : as_sparse(a) == as_sparse(b);
}

Rational element_product(const Ring& ring, const Rational& x, const Rational& y) {
  return ring.is_finite() ? Rational(ring.multiply(x.numerator(), y.numerator())) : x * y;
}

Rational element_power(const Ring& ring, const Rational& x, std::size_t exponent) {
  if (ring.is_finite()) return ring.power(x.numerator(), exponent);
  return {power(x.numerator(), exponent), power(x.denominator(), exponent)};
}

Rational element_of(const Ring& ring, int value) {
  return ring.is_finite() ? ring.from_integer(value) : Integer(value);
}

}  // namespace presentations
