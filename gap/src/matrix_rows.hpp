#pragma once
#include <cstddef>
#include <memory>

#include "objects.hpp"

// The rows of a packed matrix: as GAP objects, as views, and side by side.

namespace exalin::gap {

/// The vector that is this row. It may be a foreign one.
Obj row_object(Obj matrix, std::size_t index);
/// All of them, in a new plain list.
Obj row_objects(Obj matrix);
/// Null for a foreign row.
PackedVector* as_packed_row(Obj row, const PackedMatrix& m);
/// Valid until a matrix is next laid out.
ConstVectorView row_view(Obj matrix, std::size_t index);

/// Calls `change` with a VectorView of the row, or refuses an immutable one.
template <class Change>
void change_row(const Argument& matrix, std::size_t index, const Change& change) {
  const PackedMatrix& m = matrix_in(matrix.value);
  Obj row = row_object(matrix.value, index);
  if (PackedVector* packed = as_packed_row(row, m)) {
    if (!packed->is_mutable) matrix.refuse("have mutable rows");
    return change(packed->change());
  }
  Vector entries(row_view(matrix.value, index));
  change(entries);
  assign_items(row, m.domain.plain_row(entries));
}

/// Moves the rows side by side if need be. That ends the views of all vectors.
std::shared_ptr<Store> lay_out(Obj matrix);

/// A dense argument over a finite field: one of our matrices, or any of GAP's.
struct FieldMatrix {
  const Domain& domain;
  std::shared_ptr<Store> store;

  [[nodiscard]] const Matrix& entries() const { return store->matrix; }
};
FieldMatrix read_field_matrix(const Argument& matrix);

}  // namespace exalin::gap
