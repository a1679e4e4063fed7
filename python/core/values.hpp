#pragma once
#include <exalin/any_operations.hpp>
#include <exalin/integer_polynomial.hpp>

#include <concepts>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "box.hpp"

// Between Python objects and values of the library. Everything here needs the GIL.

namespace exalin::python {

/// Takes over the result of a function of Python's C API. Errors: that which it has set.
nb::object checked(PyObject* result);

/// Passes an error on. Before the message of a TypeError or ValueError it puts the place.
[[noreturn]] void rethrow_at(const std::string& place, nb::python_error& error);

/// Binary data, as `bytes` in Python. A std::string is a `str`.
struct Bytes {
  std::string data;
};

template <class T>
struct As {};

template <class T>
T from_python(nb::handle object) {
  return convert(object, As<T>{});
}

bool convert(nb::handle object, As<bool>);
double convert(nb::handle object, As<double>);
std::size_t convert(nb::handle object, As<std::size_t>);
Integer convert(nb::handle object, As<Integer>);
Rational convert(nb::handle object, As<Rational>);
/// An entry of a matrix over `ring`, which may be None.
Rational entry_from_python(nb::handle object, nb::handle ring);
Cyclotomic convert(nb::handle object, As<Cyclotomic>);
Cyclotomic::Term convert(nb::handle object, As<Cyclotomic::Term>);
Ring convert(nb::handle object, As<Ring>);
SharedMatrix convert(nb::handle object, As<SharedMatrix>);
std::string convert(nb::handle object, As<std::string>);
Bytes convert(nb::handle object, As<Bytes>);
Polynomial convert(nb::handle object, As<Polynomial>);
/// A `range` costs no Python object for each position.
std::vector<std::size_t> convert(nb::handle object, As<std::vector<std::size_t>>);

template <class T>
std::optional<T> convert(nb::handle object, As<std::optional<T>>) {
  if (object.is_none()) return std::nullopt;
  return from_python<T>(object);
}

template <class T>
std::vector<T> convert(nb::handle object, As<std::vector<T>>) {
  std::vector<T> values;
  for (const nb::handle item : object) values.push_back(from_python<T>(item));
  return values;
}

nb::object to_python(std::nullptr_t);
nb::object to_python(bool value);
nb::object to_python(int value);
nb::object to_python(double value);
nb::object to_python(std::size_t value);
nb::object to_python(const Integer& value);
/// An int if it is whole, else a Fraction.
nb::object to_python(const Rational& value);
nb::object to_fraction(const Rational& value);
nb::object to_python(const std::string& text);
nb::object to_python(const Bytes& bytes);
nb::object to_python(const Polynomial& f);
nb::object to_python(const RationalPolynomial& f);
nb::object to_python(AnyPolynomial&& f);
nb::object to_python(SharedMatrix a);
nb::object to_python(Matrix&& a);
nb::object to_python(IntegerMatrix&& a);
nb::object to_python(RationalMatrix&& a);
nb::object to_python(SparseMatrix&& a);
/// Cyclotomics become nested lists.
nb::object to_python(AnyMatrix&& a);

template <class T>
requires(kind_of<T> > Kind::matrix) nb::object to_python(T value) {
  return new_object({kind_of<T>, std::make_shared<T>(std::move(value))});
}

/// The conversion of a struct is a specialisation of this, with a function `to_python`.
template <class T>
struct Record;

template <class T>
auto to_python(T&& value) -> decltype(Record<T>::to_python(value)) {
  return Record<T>::to_python(value);
}

template <class T>
nb::object to_python(std::optional<T>&& value);
template <class T>
nb::object to_python(std::vector<T>&& values);

template <class T>
nb::object to_python(std::optional<T>&& value) {
  return value ? to_python(std::move(*value)) : nb::none();
}

template <class T>
nb::object to_python(std::vector<T>&& values) {
  nb::list list;
  for (T& value : values) list.append(to_python(std::move(value)));
  return list;
}

nb::object call_bridge(const char* name, std::initializer_list<nb::object> arguments);

/// An instance of a class of exalin._bridge. The fields are moved into it.
template <class... Fields>
nb::object record(const char* name, Fields&&... fields) {
  return call_bridge(name, {to_python(std::move(fields))...});
}

/// Lets the struct `Type` become the class `name`; the fields are expressions in `r`.
#define EXALIN_RECORD(Type, name, ...)                                          \
  template <>                                                                   \
  struct Record<Type> {                                                         \
    using Value = Type; /* NOLINT(bugprone-macro-parentheses) */                \
    static nb::object to_python(Value& r) { return record(name, __VA_ARGS__); } \
  }

}  // namespace exalin::python
