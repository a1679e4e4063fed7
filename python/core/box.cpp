#include "box.hpp"

#include <fmt/format.h>

#include <array>

namespace exalin::python {
namespace {

// In the order of Kind, with the sparse matrices in the place of `none`.
constexpr std::array class_names{"SparseMatrix",  "Matrix",           "Ring",
                                 "Cyclotomic",    "SemiEchelonBasis", "PreparedMatrix",
                                 "RationalSolver"};

nb::handle class_of(const Box& box) {
  static std::array<nb::handle, class_names.size()> classes;
  const bool is_sparse =
      box.kind == Kind::matrix &&
      std::holds_alternative<SparseMatrix>(*static_cast<const AnyMatrix*>(box.value.get()));
  const std::size_t index = is_sparse ? 0 : static_cast<std::size_t>(box.kind);
  if (!classes[index].is_valid()) classes[index] = bridge(class_names[index]).release();
  return classes[index];
}

}  // namespace

nb::object bridge(const char* name) {
  static nb::handle module;
  if (!module.is_valid()) module = nb::module_::import_("exalin._bridge").release();
  return module.attr(name);
}

Box* find_box(nb::handle object, Kind kind) {
  static const nb::handle base = nb::type<Box>();
  if (!PyObject_TypeCheck(object.ptr(), reinterpret_cast<PyTypeObject*>(base.ptr())) ||
      !nb::inst_ready(object)) {
    return nullptr;
  }
  Box* box = nb::inst_ptr<Box>(object);
  return box->kind == kind ? box : nullptr;
}

Box& require_box(nb::handle object, Kind kind) {
  if (Box* box = find_box(object, kind)) return *box;
  throw nb::type_error(fmt::format("expected an initialised {}, not {}",
                                   class_names[static_cast<std::size_t>(kind)],
                                   Py_TYPE(object.ptr())->tp_name)
                           .c_str());
}

nb::object new_object(Box box) {
  nb::object object = nb::inst_alloc(class_of(box));
  new (nb::inst_ptr<Box>(object)) Box(std::move(box));
  nb::inst_mark_ready(object);
  return object;
}

}  // namespace exalin::python
