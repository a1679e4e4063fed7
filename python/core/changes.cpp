#include <exalin/matrix_tools.hpp>

#include "job.hpp"

// Single entries, and changes in place. These keep the GIL.

namespace exalin::python {
namespace {

PyObject* holds_matrix(PyObject* /*module*/, PyObject* object) {
  return PyBool_FromLong(find_box(object, Kind::matrix) != nullptr);
}

PyObject* holds_sparse_matrix(PyObject* /*module*/, PyObject* object) {
  const Box* box = find_box(object, Kind::matrix);
  return PyBool_FromLong(box != nullptr && std::holds_alternative<SparseMatrix>(
                                               *static_cast<const AnyMatrix*>(box->value.get())));
}

nb::object entry(nb::handle matrix, std::size_t i, std::size_t j) {
  const AnyMatrixView a(peek<AnyMatrix>(matrix));
  if (const auto* b = a.finite()) return to_python(b->at(i, j));
  if (const auto* b = a.integers()) return to_python(b->at(i, j));
  if (const auto* b = a.rationals()) return to_fraction(b->at(i, j));
  const Rational value = a.sparse()->at(i, j);
  return a.ring() == Ring::rationals() ? to_fraction(value) : to_python(value);
}

Rational dense_entry(AnyMatrixView a, std::size_t i, std::size_t j) {
  if (const auto* b = a.finite()) return b->at(i, j);
  if (const auto* b = a.integers()) return b->at(i, j);
  return a.rationals()->at(i, j);
}

void assign(nb::handle matrix, nb::handle row_list, nb::handle col_list, nb::handle block) {
  const auto rows = from_python<Positions>(row_list);
  const auto cols = from_python<Positions>(col_list);
  const SharedMatrix held = share<AnyMatrix>(block);
  const AnyMatrixView source(*held);
  auto& target = changeable<AnyMatrix>(matrix);
  if (source.sparse() != nullptr || source.ring() != AnyMatrixView(target).ring() ||
      source.rows() != rows.size() || source.cols() != cols.size()) {
    throw InvalidArgument("expected a dense block of the same ring, and of the shape selected");
  }
  if (auto* a = std::get_if<Matrix>(&target)) {
    const auto first = [](std::size_t count) {
      Positions positions(count);
      for (std::size_t k = 0; k < count; ++k) positions[k] = k;
      return positions;
    };
    return copy_submatrix(*a, rows, cols, *source.finite(), first(rows.size()), first(cols.size()));
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (auto* a = std::get_if<RationalMatrix>(&target)) {
      std::vector<Rational> row = a->row(rows[i]);
      for (std::size_t j = 0; j < cols.size(); ++j) row.at(cols[j]) = dense_entry(source, i, j);
      a->set_row(rows[i], row);
      continue;
    }
    for (std::size_t j = 0; j < cols.size(); ++j) {
      const Rational value = dense_entry(source, i, j);
      if (auto* a = std::get_if<IntegerMatrix>(&target)) {
        a->set(rows[i], cols[j], value.numerator());
      } else {
        std::get<SparseMatrix>(target).set(rows[i], cols[j], value);
      }
    }
  }
}

void append_rows(nb::handle matrix, nb::handle more) {
  const SharedMatrix held = share<AnyMatrix>(more);
  if (peek<AnyMatrix>(matrix).index() != held->index()) {
    throw InvalidArgument("expected rows of the same ring and storage");
  }
  std::visit(
      [&]<class T>(T& a) {
        const T& rows = std::get<T>(*held);
        if constexpr (std::is_same_v<T, Matrix>) {
          a.append_rows(rows);
        } else if constexpr (std::is_same_v<T, SparseMatrix>) {
          a = union_of_rows(std::vector{a, rows});
        } else if constexpr (!std::is_same_v<T, CyclotomicRows>) {
          for (std::size_t i = 0; i < rows.rows(); ++i) a.append_row(rows.row(i));
        }
      },
      changeable<AnyMatrix>(matrix));
}

bool extend_basis(nb::handle basis, nb::handle matrix) {
  const auto* row = std::get_if<Matrix>(&peek<AnyMatrix>(matrix));
  if (row == nullptr) throw InvalidArgument("expected a dense row over a finite field");
  Vector vector(row->row(0));
  return changeable<SemiEchelonBasis>(basis).extend(vector);
}

}  // namespace

void define_changes(nb::module_& module) {
  // Nearly every call asks these, and through nanobind they would add 5% to one on 4 x 4 matrices.
  static PyMethodDef questions[] = {{"is_matrix", holds_matrix, METH_O, nullptr},
                                    {"is_sparse", holds_sparse_matrix, METH_O, nullptr},
                                    {}};
  if (PyModule_AddFunctions(module.ptr(), questions) != 0) throw nb::python_error();
  module.def("shape", [](nb::handle matrix) {
    const AnyMatrixView a(peek<AnyMatrix>(matrix));
    return nb::make_tuple(a.rows(), a.cols());
  });
  module.def("ring_of", [](nb::handle matrix) {
    return to_python(*AnyMatrixView(peek<AnyMatrix>(matrix)).ring());
  });
  module.def("ring_type", [](nb::handle matrix) -> unsigned {
    const AnyMatrix& a = peek<AnyMatrix>(matrix);
    const auto* stored = std::get_if<SparseMatrix>(&a);
    return stored != nullptr ? dense_type_of(stored->ring()) : type_of(a);
  });
  module.attr("FINITE") = unsigned{finite};
  module.attr("INTEGER") = unsigned{integer};
  module.attr("RATIONAL") = unsigned{rational};
  module.def("entry", entry);
  module.def("assign", assign);
  module.def("append_rows", append_rows);
  module.def("extend_basis", extend_basis);
  module.def("replace_basis", [](nb::handle target, nb::handle source) {
    require_box(target, Kind::basis) = require_box(source, Kind::basis);
  });
}

}  // namespace exalin::python
