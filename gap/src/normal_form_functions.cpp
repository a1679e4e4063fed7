#include <exalin/any_operations.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/sublattice.hpp>

#include <algorithm>

#include "determinants.hpp"
#include "numbers.hpp"

// GAP's normal forms of integer matrices, its equations over Z, and its sublattices. Results that
// GAP computes as attributes are immutable here too.

namespace exalin::gap {
namespace {

enum FormOption : unsigned {
  smith = 1,
  hermite = 2,
  row_transform = 4,
  column_transform = 8,
  may_overwrite = 16,
};

std::size_t nonzero_row_count(const IntegerMatrix& echelon_form) {
  std::size_t rank = 0;
  for (std::size_t col = 0; col < echelon_form.cols() && rank < echelon_form.rows(); ++col) {
    if (!echelon_form.at(rank, col).is_zero()) ++rank;
  }
  return rank;
}

int sign_from_form(const IntegerMatrix& a, const IntegerMatrix& form, const Context& context) {
  std::vector<Integer> diagonal;
  for (std::size_t i = 0; i < form.rows(); ++i) diagonal.push_back(form.at(i, i));
  if (!diagonal.empty() && diagonal.back().is_zero()) return 0;
  return determinant_sign(a, diagonal, context).value();
}

Obj identity_to_gap(std::size_t size) {
  return make_list(size, [&](std::size_t i) {
    const auto entry = [&](std::size_t j) { return make_count(i == j ? 1 : 0); };
    return make_list(size, entry, T_PLIST_CYC);
  });
}

// The components for a transform, which GAP also gives as a product of two factors.
struct TransformNames {
  const char* whole;
  const char* same_factor;
  const char* unit_factor;
};

// As in GAP, nothing is done to a zero matrix.
void set_transform(Call& call, Obj record, const TransformNames& names,
                   const IntegerMatrix& transform, std::size_t rank) {
  Obj rows = rank == 0 ? identity_to_gap(transform.rows()) : to_gap(transform);
  set_component(record, names.whole, rows);
  if (!call.stands_in()) return;
  const auto copy = [&](std::size_t i) { return SHALLOW_COPY_OBJ(item(rows, i)); };
  set_component(record, names.same_factor, make_list(transform.rows(), copy));
  set_component(record, names.unit_factor, identity_to_gap(transform.rows()));
}

// The functions on an AnyMatrix notice one that is sparse.
IntegerMatrix smith_of(const IntegerMatrix& a, const Context& context) {
  return std::get<IntegerMatrix>(smith_form(AnyMatrix(a), context));
}

IntegerMatrix hermite_of(const IntegerMatrix& a, const Context& context) {
  return std::get<IntegerMatrix>(hermite_form(AnyMatrix(a), context));
}

Obj form_record(Call& call, unsigned options) {
  const IntegerMatrix a = read_integer_matrix(call[0]);
  const Context& context = call.context();
  IntegerMatrix form;
  std::optional<IntegerMatrix> left;
  std::optional<IntegerMatrix> right;
  std::optional<int> sign;
  if ((options & smith) != 0 && (options & (row_transform | column_transform)) != 0) {
    auto result = smith_form_with_transforms(a, Shorten::by_size_reduction, context);
    if ((options & row_transform) != 0) left = std::move(result.left);
    if ((options & column_transform) != 0) right = std::move(result.right);
    form = std::move(result.matrix);
  } else if ((options & smith) != 0) {
    form = smith_of(a, context);
  } else if ((options & row_transform) != 0) {
    auto result = hermite_form_with_transform(a, Shorten::by_size_reduction, context);
    left = std::move(result.left);
    form = std::move(result.matrix);
    sign = result.determinant_sign;
  } else {
    form = (options & hermite) != 0 ? hermite_of(a, context) : triangular_form(a, context);
  }
  const std::size_t rank = nonzero_row_count(form);
  Obj record = make_record({{"normal", to_gap(form)}, {"rank", make_count(rank)}});
  if (left) set_transform(call, record, {"rowtrans", "rowQ", "rowC"}, *left, rank);
  if (right) set_transform(call, record, {"coltrans", "colQ", "colC"}, *right, rank);
  if (a.rows() == a.cols()) {
    set_component(record, "signdet", INTOBJ_INT(sign ? *sign : sign_from_form(a, form, context)));
  }
  return record;
}

template <unsigned Options>
Obj form_with_transforms(Call& call) {
  return form_record(call, Options);
}

bool can_overwrite(Obj matrix) {
  return protect([&] { return make_bool(IS_MUTABLE_OBJ(matrix) && IS_SMALL_LIST(matrix)); }) ==
         True;
}

using Form = IntegerMatrix (*)(const IntegerMatrix&, const Context&);

template <Form Compute>
Obj form(Call& call) {
  return to_gap(Compute(read_integer_matrix(call[0]), call.context()));
}

template <Form Compute>
Obj form_in_place(Call& call) {
  const IntegerMatrix a = read_integer_matrix(call[0]);
  if (!can_overwrite(call[0].value)) call[0].refuse_kind("be a mutable list of rows");
  // As in GAP, the matrix gets new rows, and the old ones stay as they are.
  assign_items(call[0].value, to_gap(Compute(a, call.context())));
  return nullptr;
}

template <Form Compute>
Obj basis(Call& call) {
  return immutable(form<Compute>(call));
}

Obj normal_form(Call& call) {
  const std::size_t options = call[1].count();
  if (options > 31) call[1].refuse("lie in [ 0 .. 31 ]");
  Obj record = form_record(call, options);
  if ((options & may_overwrite) != 0 && can_overwrite(call[0].value)) {
    assign_items(call[0].value, component(record, "normal"));
    set_component(record, "normal", call[0].value);
  }
  return record;
}

// A matrix without rows takes its width from the other argument.
std::pair<IntegerMatrix, IntegerMatrix> read_system(Call& call) {
  const std::size_t width = Rows(call[0]).width(length_of(call[1].list()));
  IntegerMatrix a = read_integer_matrix(call[0], width);
  return {std::move(a), read_integer_row(call[1], width)};
}

std::pair<IntegerMatrix, IntegerMatrix> read_lattices(Call& call) {
  const std::size_t width = Rows(call[0]).width(Rows(call[1]).width());
  IntegerMatrix a = read_integer_matrix(call[0], width);
  return {std::move(a), read_integer_matrix(call[1], width)};
}

Obj solution_to_gap(const std::optional<IntegerMatrix>& solution) {
  return solution ? to_gap(solution->row(0)) : Fail;
}

Obj complement(Call& call) {
  const auto lattices = read_lattices(call);
  const LatticeComplement result = call[1].blame("lie in the lattice of <F>", [&] {
    return lattice_complement(lattices.first, lattices.second, call.context());
  });
  return make_record({{"complement", immutable(to_gap(result.complement))},
                      {"sub", to_gap(result.sub)},
                      {"moduli", to_gap(result.moduli)}});
}

Obj inverse_modulo(Call& call) {
  const IntegerMatrix a = read_square_integer_matrix(call[0]);
  const Ring ring = Ring::integers_mod(call[1].integer_from(2));
  const auto result = inverse(to_ring(a, ring, call.context()), call.context());
  return result ? to_gap(lift(*result, call.context())) : Fail;
}

}  // namespace

void add_normal_form_functions(FunctionTable& table) {
  table.add("TriangulizedIntegerMat", "A", form<triangular_form>);
  table.add("TriangulizeIntegerMat", "A", form_in_place<triangular_form>);
  table.add("TriangulizedIntegerMatTransform", "A", form_with_transforms<row_transform>);
  table.add("HermiteNormalFormIntegerMat", "A", form<hermite_of>);
  table.add("HermiteNormalFormIntegerMatTransform", "A",
            form_with_transforms<hermite | row_transform>);
  table.add("SmithNormalFormIntegerMat", "A", form<smith_of>);
  table.add("DiagonalizeIntMat", "A", form_in_place<smith_of>);
  table.add("SmithNormalFormIntegerMatTransforms", "A",
            form_with_transforms<smith | row_transform | column_transform>);
  table.add("NormalFormIntMat", "A options", normal_form);
  table.add("DeterminantIntMat", "A", [](Call& call) {
    const AnyMatrix a = read_square_integer_matrix(call[0]);
    return to_gap(determinant(a, call.context()).numerator());
  });
  table.add("AbelianInvariantsOfList", "list", [](Call& call) {
    return immutable(to_gap(abelian_invariants(read_integers(call[0]), call.context())));
  });
  table.add("InverseMatMod", "A p", inverse_modulo);

  table.add("NullspaceIntMat", "A", basis<left_kernel>);
  table.add("BaseIntMat", "A", basis<lattice_basis>);
  table.add("SolutionIntMat", "A b", [](Call& call) {
    const auto [a, b] = read_system(call);
    return solution_to_gap(solve(a, b, call.context()));
  });
  table.add("SolutionNullspaceIntMat", "A b", [](Call& call) {
    const auto [a, b] = read_system(call);
    const auto result = solve_with_kernel(a, b, Shorten::by_size_reduction, call.context());
    Obj kernel = to_gap(result.kernel);
    const bool is_zero_matrix = result.kernel.rows() == a.rows();  // GAP's is then mutable.
    return make_list(
        {solution_to_gap(result.solution), is_zero_matrix ? kernel : immutable(kernel)});
  });
  table.add("BaseIntersectionIntMats", "A B", [](Call& call) {
    const auto [a, b] = read_lattices(call);
    return immutable(to_gap(lattice_intersection(a, b, call.context())));
  });
  table.add("ComplementIntMat", "F S", complement);
}

}  // namespace exalin::gap
