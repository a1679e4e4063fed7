#pragma once
#include <exalin/any_operations.hpp>

#include <array>
#include <type_traits>
#include <utility>

#include "abandonable.hpp"
#include "call.hpp"

// A job is a function of the module that is called as job(options, *arguments). It converts the
// arguments, releases the GIL, calls the library, and converts the result.

namespace exalin::python {

/// The types of matrices, as a set of bits.
enum Types : unsigned {
  finite = 1,
  integer = 2,
  rational = 4,
  sparse = 8,
  numeric = integer | rational,
  dense = finite | numeric,
  all = dense | sparse,
};

Types type_of(const AnyMatrix& a);
Types dense_type_of(const Ring& ring);

/// As a parameter: a matrix of that one of the job's types which suits the arguments best.
struct Own {};
/// The same matrix as an AnyMatrix, for a function of any_operations.hpp.
struct Any {};

enum class Pace {
  normal,
  brief_if_small,  ///< Over at once, if the matrices are small.
  brief,           ///< Always so.
  unrepeatable,    ///< May not start afresh after a signal, as it has effects on the way.
};

using Runner = nb::object (*)(Call&, PyObject* const* arguments);

struct Job {
  const char* name;
  std::size_t arity;
  Pace pace;
  std::array<Runner, 4> runners;  ///< For each bit of Types, or null.
  bool has_types;                 ///< If not, the first runner takes everything.
};

/// `items` are the options, and then the arguments.
nb::object run_job(const Job& job, PyObject* const* items);
Job add_job(nb::module_& module, const Job& job);

/// The matrix, as that type and over the call's common ring.
SharedMatrix converted(SharedMatrix a, Types type, const Call& call);

std::vector<SparseMatrix> sparse_copies(const std::vector<SharedMatrix>& matrices,
                                        const Context& context);

/// Is made with the GIL, and read without it.
template <class T>
struct Argument {
  explicit Argument(nb::handle object) : value(from_python<T>(object)) {}
  const T& get(Call& /*call*/) { return value; }
  T value;
};

template <class T, Types type>
struct MatrixArgument {
  explicit MatrixArgument(nb::handle object) : value(share<AnyMatrix>(object)) {}
  const T& get(Call& call) {
    value = converted(std::move(value), type, call);
    return *std::get_if<T>(value.get());
  }
  SharedMatrix value;
};

template <>
struct Argument<Matrix> : MatrixArgument<Matrix, finite> {
  using MatrixArgument::MatrixArgument;
};
template <>
struct Argument<IntegerMatrix> : MatrixArgument<IntegerMatrix, integer> {
  using MatrixArgument::MatrixArgument;
};
template <>
struct Argument<RationalMatrix> : MatrixArgument<RationalMatrix, rational> {
  using MatrixArgument::MatrixArgument;
};
template <>
struct Argument<SparseMatrix> : MatrixArgument<SparseMatrix, sparse> {
  using MatrixArgument::MatrixArgument;
};

template <>
struct Argument<Any> {
  explicit Argument(nb::handle object) : value(share<AnyMatrix>(object)) {}
  const AnyMatrix& get(Call& call) {
    value = converted(std::move(value), static_cast<Types>(call.matrix_type), call);
    return *value;
  }
  SharedMatrix value;
};

/// A Cyclotomic may also be given as a rational number.
template <class T>
requires(kind_of<T> != Kind::none && kind_of<T> != Kind::cyclotomic) struct Argument<T> {
  explicit Argument(nb::handle object) : value(share<T>(object)) {}
  const T& get(Call& /*call*/) { return *value; }
  std::shared_ptr<const T> value;
};

template <class Function, class... Values>
auto call_library(Function function, const Context& context, const Values&... values) {
  if constexpr (requires { function(values..., context); }) {
    return function(values..., context);
  } else {
    return function(values...);
  }
}

template <class Function, class... Values>
auto call_library(Abandonable<Function> /*function*/, const Context& context,
                  const Values&... values) {
  if (!(is_large(values) || ...)) return call_library(Function{}, context, values...);
  using Result = decltype(call_library(Function{}, context, values...));
  const auto result = std::make_shared<std::optional<Result>>();
  run_abandonably(context, [result, values...](const Context& own) {
    result->emplace(call_library(Function{}, own, values...));
  });
  return std::move(**result);
}

template <class Function, class... Values>
auto call_unlocked(Call& call, Argument<Values>&... arguments) {
  const Call::Unlocked unlocked(call);
  return call_library(Function{}, call.context(), arguments.get(call)...);
}

template <class Function, class... Values>
nb::object call_and_convert(Call& call, Argument<Values>&&... arguments) {
  return to_python(call_unlocked<Function>(call, arguments...));
}

template <class Function, class Positions, class... Values>
struct Caller;

template <class Function, std::size_t... positions, class... Values>
struct Caller<Function, std::index_sequence<positions...>, Values...> {
  static nb::object run(Call& call, [[maybe_unused]] PyObject* const* arguments) {
    return call_and_convert<Function>(call, Argument<Values>(arguments[positions])...);
  }
};

template <bool is_wanted, class Function, class Type, class... Parameters>
constexpr Runner runner() {
  if constexpr (is_wanted) {
    return Caller<Function, std::index_sequence_for<Parameters...>,
                  std::conditional_t<std::is_same_v<Parameters, Own>, Type, Parameters>...>::run;
  } else {
    return nullptr;
  }
}

/// Defines a job for matrices of these types. `Function` is a lambda without captures, which takes
/// the parameters and then, if it can, a Context.
template <unsigned types, class... Parameters, class Function>
Job define(nb::module_& module, const char* name, Function /*function*/, Pace pace = Pace::normal) {
  return add_job(module,
                 {name,
                  sizeof...(Parameters),
                  pace,
                  {runner<(types & finite) != 0, Function, Matrix, Parameters...>(),
                   runner<(types & integer) != 0, Function, IntegerMatrix, Parameters...>(),
                   runner<(types & rational) != 0, Function, RationalMatrix, Parameters...>(),
                   runner<(types & sparse) != 0, Function, SparseMatrix, Parameters...>()},
                  true});
}

/// Defines a job without a parameter Own or Any.
template <class... Parameters, class Function>
Job define(nb::module_& module, const char* name, Function /*function*/, Pace pace = Pace::normal) {
  return add_job(
      module,
      {name, sizeof...(Parameters), pace, {runner<true, Function, void, Parameters...>()}, false});
}

/// A lambda for all overloads of a function.
#define EXALIN_LAMBDA(function) \
  [](const auto&... x) -> decltype((function)(x...)) { return (function)(x...); }
/// The name and the lambda of a function of the library.
#define EXALIN_FUNCTION(name) #name, EXALIN_LAMBDA(::exalin::name)
#define EXALIN_ABANDONABLE(name) #name, Abandonable(EXALIN_LAMBDA(::exalin::name))

using Positions = std::vector<std::size_t>;
using OptionalSize = std::optional<std::size_t>;

void define_entries(nb::module_& module);
void define_changes(nb::module_& module);
void define_scalar_jobs(nb::module_& module);
void define_matrix_jobs(nb::module_& module);
void define_elimination_jobs(nb::module_& module);
void define_module_jobs(nb::module_& module);
void define_normal_form_jobs(nb::module_& module);
void define_lattice_jobs(nb::module_& module);
void define_file_jobs(nb::module_& module);

}  // namespace exalin::python
