#include "objects.hpp"

#include <fmt/format.h>

#include <new>

// The bags of the objects: how GAP makes, copies, freezes and frees them.

namespace exalin::gap {
namespace {

Obj new_bag(UInt kind, Obj type, Obj parts, std::unique_ptr<Payload> payload) {
  Obj bag = NewBag(kind, slot_count * sizeof(Obj));
  ADDR_OBJ(bag)[type_slot] = type;
  ADDR_OBJ(bag)[parts_slot] = parts;
  ADDR_OBJ(bag)[payload_slot] = reinterpret_cast<Obj>(payload.release());
  return bag;
}

// GAP's copying cannot be left by an error, as its marks would stay in the objects.
template <class Make>
Obj made_or_panic(const Make& make) noexcept {
  try {
    return make();
  } catch (const std::exception& error) {
    Panic("exalin cannot copy an object: %s", error.what());
  }
}

Obj copy_vector(Obj vector, Int is_mutable) {
  const PackedVector& original = vector_in(vector);
  Obj copy = made_or_panic(
      [&] { return new_vector(original.domain, Vector(original.view()), is_mutable != 0); });
  PrepareCopy(vector, copy);
  return copy;
}

// Rows that exist as objects are copied as such, so that the copy shares what the original shares.
Obj copy_matrix(Obj matrix, Int is_mutable) {
  const PackedMatrix& original = matrix_in(matrix);
  Obj rows = parts_of(matrix);
  std::size_t holes = 0;
  for (std::size_t i = 0; i < length_of(rows); ++i) holes += item(rows, i) == nullptr ? 1 : 0;
  Obj copy = made_or_panic([&] {
    auto payload = std::make_unique<PackedMatrix>(original.domain, original.cols, is_mutable != 0);
    if (holes > 0) {
      payload->set_home(std::make_shared<Store>(original.domain, original.home->matrix));
      payload->matches_home = original.matches_home && holes == length_of(rows);
    }
    Obj type = original.domain.matrix_type(is_mutable != 0);
    return new_bag(bag_kinds.matrix, type, new_list(length_of(rows)), std::move(payload));
  });
  PrepareCopy(matrix, copy);
  for (std::size_t i = 0; i < length_of(rows); ++i) {
    if (item(rows, i) == nullptr) continue;
    Obj row = COPY_OBJ(item(rows, i), is_mutable);
    set_item(parts_of(copy), i, row);
  }
  return copy;
}

template <void (*Visit)(Obj)>
void visit_row_objects(Obj matrix) {
  for (std::size_t i = 0; i < row_count(matrix); ++i) {
    if (Obj row = item(parts_of(matrix), i)) Visit(row);
  }
}

void freeze(Obj object) {
  Payload& payload = payload_of(object);
  payload.is_mutable = false;
  ADDR_OBJ(object)
  [type_slot] =
      is_vector(object) ? payload.domain.vector_type(false) : payload.domain.matrix_type(false);
  CHANGED_BAG(object);
  if (is_matrix(object)) visit_row_objects<MakeImmutable>(object);
}

UInt register_kind(const char* name) {
  const Int kind = RegisterPackageTNUM(name, [](Obj x) { return CONST_ADDR_OBJ(x)[type_slot]; });
  if (kind < 0) Panic("exalin: GAP has no room for another kind of object");
  InitMarkFuncBags(kind, MarkTwoSubBags);
  InitFreeFuncBag(kind, [](Bag bag) { delete &payload_of(bag); });
  IsMutableObjFuncs[kind] = [](Obj x) -> BOOL { return payload_of(x).is_mutable; };
  MakeImmutableObjFuncs[kind] = freeze;
  CleanObjFuncs[kind] = nullptr;
  return kind;
}

}  // namespace

void install_objects() {
  bag_kinds = {register_kind("packed vector"), register_kind("packed matrix"),
               register_kind("sparse matrix")};
  CopyObjFuncs[bag_kinds.vector] = copy_vector;
  CopyObjFuncs[bag_kinds.matrix] = copy_matrix;
  CleanObjFuncs[bag_kinds.matrix] = visit_row_objects<CLEAN_OBJ>;
}

void set_parts(Obj object, Obj parts) {
  ADDR_OBJ(object)[parts_slot] = parts;
  CHANGED_BAG(object);
}

PackedVector& read_vector(const Argument& vector) {
  if (!is_vector(vector.value)) vector.refuse_kind("be a packed vector");
  return vector_in(vector.value);
}

PackedMatrix& read_matrix(const Argument& matrix) {
  if (!is_matrix(matrix.value)) matrix.refuse_kind("be a packed matrix");
  return matrix_in(matrix.value);
}

PackedSparse& read_sparse(const Argument& matrix) {
  if (!is_sparse(matrix.value)) matrix.refuse_kind("be a sparse matrix");
  return sparse_in(matrix.value);
}

PackedVector& read_vector(const Argument& vector, const Domain& domain,
                          std::optional<std::size_t> length) {
  PackedVector& v = read_vector(vector);
  require_domain(vector, domain);
  if (length && v.view().size() != *length) {
    vector.refuse(fmt::format("have length {}, not {}", *length, v.view().size()));
  }
  return v;
}

void require_domain(const Argument& object, const Domain& domain) {
  const Domain& found = payload_of(object.value).domain;
  if (&found != &domain) {
    object.refuse(fmt::format("be over {}, not {}", domain.ring().name(), found.ring().name()));
  }
}

void require_mutable(const Argument& object) {
  if (!payload_of(object.value).is_mutable) object.refuse("be mutable");
}

Obj new_vector(const Domain& domain, Vector entries, bool is_mutable) {
  return new_bag(bag_kinds.vector, domain.vector_type(is_mutable), nullptr,
                 std::make_unique<PackedVector>(domain, std::move(entries), is_mutable));
}

Obj new_tenant(const PackedMatrix& m, std::size_t row) {
  return new_bag(bag_kinds.vector, m.domain.vector_type(m.is_mutable), nullptr,
                 std::make_unique<PackedVector>(m.domain, m.home, row, m.is_mutable));
}

Obj new_matrix(const Domain& domain, Matrix entries, bool is_mutable) {
  const std::size_t rows = entries.rows();
  // Rows without entries cost the library nothing, but GAP a word each.
  if (rows > std::size_t{1} << 31) throw LimitExceeded("a matrix has at most 2^31 rows in GAP");
  auto payload = std::make_unique<PackedMatrix>(domain, entries.cols(), is_mutable);
  payload->set_home(std::make_shared<Store>(domain, std::move(entries)));
  return new_bag(bag_kinds.matrix, domain.matrix_type(is_mutable), new_list(rows),
                 std::move(payload));
}

Obj new_matrix_of_rows(const Domain& domain, std::size_t cols, Obj rows) {
  return new_bag(bag_kinds.matrix, domain.matrix_type(true), rows,
                 std::make_unique<PackedMatrix>(domain, cols, true));
}

Obj new_sparse(const Domain& domain, SparseMatrix entries) {
  return new_bag(bag_kinds.sparse, component(package_record, "sparseType"), nullptr,
                 std::make_unique<PackedSparse>(domain, std::move(entries)));
}

}  // namespace exalin::gap
