#include "values.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstring>

namespace exalin::python {
namespace {

static_assert(std::endian::native == std::endian::little, "words are passed as their bytes");

Integer long_from_python(nb::handle number, bool is_negative) {
  const nb::object size = checked(PyNumber_Absolute(number.ptr()));
  std::vector<std::uint64_t> words(nb::cast<std::size_t>(size.attr("bit_length")()) / 64 + 1);
  const nb::bytes bytes(size.attr("to_bytes")(8 * words.size(), "little"));
  std::memcpy(words.data(), bytes.data(), 8 * words.size());
  const Integer value = Integer::from_words(words);
  return is_negative ? -value : value;
}

nb::object long_to_python(const Integer& value) {
  const std::vector<std::uint64_t> words = value.to_words();
  const nb::handle type(reinterpret_cast<PyObject*>(&PyLong_Type));
  nb::object size = type.attr("from_bytes")(nb::bytes(words.data(), 8 * words.size()), "little");
  return value.sign() < 0 ? -size : size;
}

}  // namespace

nb::object checked(PyObject* result) {
  if (result == nullptr) throw nb::python_error();
  return nb::steal(result);
}

void rethrow_at(const std::string& place, nb::python_error& error) {
  if (!error.matches(PyExc_TypeError) && !error.matches(PyExc_ValueError)) throw std::move(error);
  const std::string message = fmt::format("{}: {}", place, nb::str(error.value()).c_str());
  if (error.matches(PyExc_TypeError)) throw nb::type_error(message.c_str());
  throw InvalidArgument(message);
}

bool convert(nb::handle object, As<bool>) {
  const int truth = PyObject_IsTrue(object.ptr());
  if (truth < 0) throw nb::python_error();
  return truth != 0;
}

double convert(nb::handle object, As<double>) {
  const double value = PyFloat_AsDouble(object.ptr());
  if (value != -1 || PyErr_Occurred() == nullptr) return value;
  if (PyErr_ExceptionMatches(PyExc_OverflowError) == 0) throw nb::python_error();
  PyErr_Clear();
  throw InvalidArgument("the number is too large for a float");
}

std::size_t convert(nb::handle object, As<std::size_t>) {
  const auto value = from_python<Integer>(object);
  if (const auto word = value.to_uint64()) return *word;
  throw InvalidArgument(
      fmt::format("expected an integer from 0 to 2^64 - 1, not {}",
                  value.bit_length() < 128 ? value.to_string() : "one of over 38 digits"));
}

Integer convert(nb::handle object, As<Integer>) {
  if (!PyLong_CheckExact(object.ptr())) return from_python<Integer>(bridge("to_int")(object));
  int overflow = 0;
  const std::int64_t word = PyLong_AsLongLongAndOverflow(object.ptr(), &overflow);
  return overflow == 0 ? word : long_from_python(object, overflow < 0);
}

Rational entry_from_python(nb::handle object, nb::handle ring) {
  if (PyLong_CheckExact(object.ptr())) return from_python<Integer>(object);
  const nb::object ratio = bridge("to_ratio")(object, ring);
  return {from_python<Integer>(ratio[0]), from_python<Integer>(ratio[1])};
}

Rational convert(nb::handle object, As<Rational>) { return entry_from_python(object, nb::none()); }

Cyclotomic convert(nb::handle object, As<Cyclotomic>) {
  if (find_box(object, Kind::cyclotomic) != nullptr) return peek<Cyclotomic>(object);
  return from_python<Rational>(object);
}

Cyclotomic::Term convert(nb::handle object, As<Cyclotomic::Term>) {
  return {from_python<std::size_t>(object[0]), from_python<Rational>(object[1])};
}

Ring convert(nb::handle object, As<Ring>) { return peek<Ring>(object); }

SharedMatrix convert(nb::handle object, As<SharedMatrix>) { return share<AnyMatrix>(object); }

std::string convert(nb::handle object, As<std::string>) {
  if (!PyUnicode_Check(object.ptr())) {
    throw nb::type_error(
        fmt::format("expected a str, not {}", Py_TYPE(object.ptr())->tp_name).c_str());
  }
  return from_python<Bytes>(checked(PyUnicode_AsUTF8String(object.ptr()))).data;
}

Bytes convert(nb::handle object, As<Bytes>) {
  char* data = nullptr;
  Py_ssize_t size = 0;
  if (PyBytes_AsStringAndSize(object.ptr(), &data, &size) != 0) throw nb::python_error();
  return {std::string(data, static_cast<std::size_t>(size))};
}

Polynomial convert(nb::handle object, As<Polynomial>) {
  return {from_python<Ring>(object.attr("ring")),
          from_python<std::vector<Integer>>(object.attr("coefficients"))};
}

std::vector<std::size_t> convert(nb::handle object, As<std::vector<std::size_t>>) {
  if (!PyRange_Check(object.ptr()))
    return convert<std::size_t>(object, As<std::vector<std::size_t>>{});
  const std::size_t count = nb::len(object);
  if (count < 2) return convert<std::size_t>(object, As<std::vector<std::size_t>>{});
  // Unsigned steps wrap round, so descending ranges come out right.
  const auto first = from_python<std::size_t>(object[0]);
  const std::size_t step = from_python<std::size_t>(object[1]) - first;
  std::vector<std::size_t> positions(count);
  for (std::size_t k = 0; k < count; ++k) positions[k] = first + k * step;
  return positions;
}

nb::object to_python(std::nullptr_t) { return nb::none(); }
nb::object to_python(bool value) { return nb::bool_(value); }
nb::object to_python(int value) { return checked(PyLong_FromLong(value)); }
nb::object to_python(double value) { return checked(PyFloat_FromDouble(value)); }
nb::object to_python(std::size_t value) { return checked(PyLong_FromSize_t(value)); }

nb::object to_python(const Integer& value) {
  const std::optional<std::int64_t> word = value.to_int64();
  return word ? checked(PyLong_FromLongLong(*word)) : long_to_python(value);
}

nb::object to_python(const Rational& value) {
  return value.is_integer() ? to_python(value.numerator()) : to_fraction(value);
}

nb::object to_fraction(const Rational& value) {
  return record("reduced_fraction", value.numerator(), value.denominator());
}

nb::object to_python(const std::string& text) {
  return checked(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

nb::object to_python(const Bytes& bytes) {
  return checked(PyBytes_FromStringAndSize(bytes.data.data(), std::ssize(bytes.data)));
}

nb::object to_python(const Polynomial& f) {
  return record("polynomial", std::vector(f.coefficients()), f.ring());
}

nb::object to_python(const RationalPolynomial& f) {
  nb::list coefficients;
  for (const Rational& coefficient : f.coefficients) coefficients.append(to_fraction(coefficient));
  return bridge("polynomial")(coefficients, to_python(Ring::rationals()));
}

nb::object to_python(AnyPolynomial&& f) {
  return std::visit([](const auto& held) { return to_python(held); }, f);
}

nb::object to_python(SharedMatrix a) { return new_object({Kind::matrix, std::move(a)}); }
nb::object to_python(Matrix&& a) { return to_python(std::make_shared<AnyMatrix>(std::move(a))); }

nb::object to_python(IntegerMatrix&& a) {
  return to_python(std::make_shared<AnyMatrix>(std::move(a)));
}

nb::object to_python(RationalMatrix&& a) {
  return to_python(std::make_shared<AnyMatrix>(std::move(a)));
}

nb::object to_python(SparseMatrix&& a) {
  return to_python(std::make_shared<AnyMatrix>(std::move(a)));
}

nb::object to_python(AnyMatrix&& a) {
  if (auto* rows = std::get_if<CyclotomicRows>(&a)) return to_python(std::move(*rows));
  return to_python(std::make_shared<AnyMatrix>(std::move(a)));
}

nb::object call_bridge(const char* name, std::initializer_list<nb::object> arguments) {
  static_assert(sizeof(nb::object) == sizeof(PyObject*));
  const auto* pointers = reinterpret_cast<PyObject* const*>(arguments.begin());
  return checked(PyObject_Vectorcall(bridge(name).ptr(), pointers, arguments.size(), nullptr));
}

}  // namespace exalin::python
