#include "matrix_rows.hpp"

namespace exalin::gap {
namespace {

void read_foreign_row(Obj matrix, std::size_t index, VectorView target) {
  const Rows rows({parts_of(matrix), "M"});
  matrix_in(matrix).domain.read_row(rows, index, target, Integers::refused);
}

// No change can tell an immutable row from its copy, so the matrix takes a packed one in its place.
[[gnu::cold]] Obj settled_row(Obj matrix, std::size_t index) {
  if (Obj row = item(parts_of(matrix), index); is_mutable_in_gap(row)) return row;
  const PackedMatrix& m = matrix_in(matrix);
  Vector entries(m.domain.ring(), m.cols);
  read_foreign_row(matrix, index, entries);
  Obj row = new_vector(m.domain, std::move(entries), false);
  set_item(parts_of(matrix), index, row);
  return row;
}

[[gnu::cold]] ConstVectorView view_of_foreign_row(Obj matrix, std::size_t index) {
  PackedMatrix& m = matrix_in(matrix);
  if (const PackedVector* row = as_packed_row(settled_row(matrix, index), m)) return row->view();
  Vector& entries = m.foreign_rows.try_emplace(index, m.domain.ring(), m.cols).first->second;
  read_foreign_row(matrix, index, entries);
  return entries;
}

}  // namespace

PackedVector* as_packed_row(Obj row, const PackedMatrix& m) {
  if (!is_vector(row)) return nullptr;
  PackedVector& v = vector_in(row);
  return &v.domain == &m.domain && v.view().size() == m.cols ? &v : nullptr;
}

Obj row_object(Obj matrix, std::size_t index) {
  const PackedMatrix& m = matrix_in(matrix);
  Obj row = item(parts_of(matrix), index);
  if (row != nullptr) return as_packed_row(row, m) != nullptr ? row : settled_row(matrix, index);
  row = new_tenant(m, index);
  set_item(parts_of(matrix), index, row);
  return row;
}

Obj row_objects(Obj matrix) {
  return make_list(row_count(matrix), [&](std::size_t i) { return row_object(matrix, i); });
}

ConstVectorView row_view(Obj matrix, std::size_t index) {
  const PackedMatrix& m = matrix_in(matrix);
  Obj row = item(parts_of(matrix), index);
  if (row == nullptr) return m.home->matrix.row(index);
  const PackedVector* packed = as_packed_row(row, m);
  return packed != nullptr ? packed->view() : view_of_foreign_row(matrix, index);
}

std::shared_ptr<Store> lay_out(Obj matrix) {
  PackedMatrix& m = matrix_in(matrix);
  if (m.matches_home && m.home->is_current) return m.home;
  Matrix entries(m.domain.ring(), row_count(matrix), m.cols);
  for (std::size_t i = 0; i < entries.rows(); ++i) entries.row(i).assign(row_view(matrix, i));
  auto store = std::make_shared<Store>(m.domain, std::move(entries));
  m.set_home(store);
  m.matches_home = false;
  for (std::size_t i = 0; i < row_count(matrix); ++i) {
    Obj row = item(parts_of(matrix), i);
    if (row == nullptr) continue;
    PackedVector* packed = as_packed_row(row, m);
    // A vector that is two rows can live in only one of them, and a foreign one in none.
    if (packed == nullptr || packed->lives_in(*store)) {
      store->is_current = false;
    } else {
      packed->move_to(store, i);
    }
  }
  m.matches_home = true;
  return store;
}

FieldMatrix read_field_matrix(const Argument& matrix) {
  if (is_matrix(matrix.value)) return {matrix_in(matrix.value).domain, lay_out(matrix.value)};
  const Rows rows(matrix);
  const Domain& domain = Domain::of_entries(rows);
  if (domain.vector_type(true) == nullptr) matrix.refuse("be a matrix over a finite field");
  return {domain, std::make_shared<Store>(
                      domain, domain.read_matrix(rows, rows.width(), Integers::refused))};
}

}  // namespace exalin::gap
