#include <exalin/elimination.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/semi_echelon.hpp>

#include <numeric>

#include "matrix_rows.hpp"

// Semi-echelon bases. In GAP one is an object with the components `vectors` and `pivots`. Programs
// read and change those, so the library's basis is only a cache beside the matrix `vectors`.

namespace exalin::gap {
namespace {

Obj read_basis_vectors(const Argument& basis) {
  static const UInt vectors = RNamName("vectors");
  static const UInt pivots = RNamName("pivots");
  Obj object = basis.value;
  if (!(IS_COMOBJ(object) || IS_PREC(object)) || !IsbPRec(object, vectors) ||
      !IsbPRec(object, pivots) || !is_matrix(ElmPRec(object, vectors)) ||
      !IS_PLIST(ElmPRec(object, pivots))) {
    basis.refuse_kind("be a semi-echelon basis");
  }
  return ElmPRec(object, vectors);
}

void charge_for_basis(PackedMatrix& m) {
  m.charge.set(2 * m.domain.packed_bytes(m.basis->size() + 1, m.cols));
}

SemiEchelonBasis& current_basis(const Argument& basis, Obj vectors) {
  PackedMatrix& m = matrix_in(vectors);
  if (m.basis && *m.basis_is_current) return *m.basis;
  const std::shared_ptr<Store> store = lay_out(vectors);
  SemiEchelonBasis adopted = basis.blame("have vectors in semi-echelon form", [&] {
    return SemiEchelonBasis::from_vectors(store->matrix);
  });
  auto is_current = std::make_shared<bool>(true);
  for (std::size_t i = 0; i < adopted.size(); ++i) {
    if (PackedVector* row = as_packed_row(row_object(vectors, i), m)) {
      row->watch(is_current);
    } else {
      *is_current = false;
    }
  }
  m.basis = std::move(adopted);
  m.basis_is_current = std::move(is_current);
  charge_for_basis(m);
  return *m.basis;
}

// The new vector is a copy, so that the caller can use v again.
void append_last_vector(Obj object, Obj vectors) {
  PackedMatrix& m = matrix_in(vectors);
  Obj row = new_vector(m.domain, Vector(m.basis->vectors().row(m.basis->size() - 1)));
  vector_in(row).watch(m.basis_is_current);
  m.matches_home = false;
  PushPlist(parts_of(vectors), row);
  AssPlist(component(object, "pivots"), static_cast<Int>(m.basis->size()),
           make_count(m.basis->pivots().back() + 1));
  charge_for_basis(m);
}

Obj clean_row(Call& call) {
  Obj vectors = read_basis_vectors(call[0]);
  const PackedMatrix& m = matrix_in(vectors);
  PackedVector& v = read_vector(call[1], m.domain, m.cols);
  require_mutable(call[1]);
  const bool may_extend = call[2].boolean();
  if (may_extend && !(m.is_mutable && IS_MUTABLE_OBJ(component(call[0].value, "pivots")))) {
    call[0].refuse("be mutable");
  }
  SemiEchelonBasis& basis = current_basis(call[0], vectors);
  std::optional<VectorView> decomposition;
  if (call[3].value != Fail) {
    PackedVector& dec = read_vector(call[3], m.domain);
    require_mutable(call[3]);
    if (&dec == &v) call[3].refuse("not be <v> itself");
    decomposition = dec.change();
  }
  const bool is_inside = call[3].blame("have room for all coefficients", [&] {
    return may_extend ? !basis.extend(v.change(), decomposition)
                      : basis.clean_row(v.change(), decomposition);
  });
  if (may_extend && !is_inside) append_last_vector(call[0].value, vectors);
  return make_bool(is_inside);
}

Obj basis_record(const Domain& domain, Matrix vectors, std::span<const std::size_t> pivots) {
  return make_record(
      {{"vectors", new_matrix(domain, std::move(vectors))}, {"pivots", positions_to_gap(pivots)}});
}

Obj basis_of_rows(Call& call) {
  const FieldMatrix m = read_field_matrix(call[0]);
  Echelon form = echelon(m.entries(), call.context());
  return basis_record(m.domain, std::move(form.matrix), form.pivots);
}

Obj basis_with_transform(Call& call) {
  const FieldMatrix m = read_field_matrix(call[0]);
  EchelonWithTransform form = echelon_with_transform(m.entries(), call.context());
  Obj record = basis_record(m.domain, std::move(form.matrix), form.pivots);
  set_component(record, "coeffs", new_matrix(m.domain, std::move(form.left)));
  set_component(record, "relations", new_matrix(m.domain, std::move(form.relations)));
  return record;
}

// On a reduced echelon basis, the coordinates of a row are its entries in the pivot columns.
Obj basis_with_coordinates(Call& call) {
  const FieldMatrix m = read_field_matrix(call[0]);
  Echelon form = echelon(m.entries(), call.context());
  std::vector<std::size_t> all_rows(m.entries().rows());
  std::iota(all_rows.begin(), all_rows.end(), 0);
  Obj record = basis_record(m.domain, std::move(form.matrix), form.pivots);
  set_component(record, "p", new_matrix(m.domain, submatrix(m.entries(), all_rows, form.pivots)));
  return record;
}

Obj sum_and_intersection_of(Call& call) {
  const FieldMatrix m = read_field_matrix(call[0]);
  const FieldMatrix n = read_field_matrix(call[1]);
  SumAndIntersection both = call[1].blame("have the field and the width of <M>", [&] {
    return sum_and_intersection(m.entries(), n.entries(), call.context());
  });
  return make_list({new_matrix(m.domain, std::move(both.sum)),
                    new_matrix(m.domain, std::move(both.intersection))});
}

}  // namespace

void add_row_space_functions(FunctionTable& table) {
  table.add("CleanRow", "basis v extend dec", clean_row);
  table.add({"BasisOfRows", "SemiEchelonBasisMutable"}, "M", basis_of_rows);
  table.add({"BasisWithTransform", "SemiEchelonBasisMutableT"}, "M", basis_with_transform);
  table.add({"BasisWithCoordinates", "SemiEchelonBasisMutableP"}, "M", basis_with_coordinates);
  table.add({"PivotsOfVectors", "SemiEchelonBasisMutable"}, "record", [](Call& call) {
    read_matrix(call[0]);
    return positions_to_gap(current_basis(call[0], call[0].value).pivots());
  });
  table.add({"BasisCoefficients", "Coefficients"}, "basis v", [](Call& call) {
    Obj vectors = read_basis_vectors(call[0]);
    const PackedMatrix& m = matrix_in(vectors);
    const SemiEchelonBasis& basis = current_basis(call[0], vectors);
    std::optional<Vector> x = basis.coefficients(read_vector(call[1], m.domain, m.cols).view());
    return x ? new_vector(m.domain, std::move(*x)) : Fail;
  });
  table.add({"SumAndIntersection", "SumIntersectionMat"}, "M N", sum_and_intersection_of);
}

}  // namespace exalin::gap
