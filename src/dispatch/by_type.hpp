#pragma once
#include <exalin/any_operations.hpp>
#include <exalin/error.hpp>

#include <fmt/format.h>

#include <string_view>
#include <variant>

// Each of these calls a job on the matrix that an AnyMatrix holds, as one of the types it names.

namespace exalin::detail::dispatch {

[[noreturn]] inline void refuse_ring(const AnyMatrix& a, std::string_view wanted) {
  throw InvalidArgument(
      fmt::format("expected a matrix over {}, not over {}", wanted, AnyMatrixView(a).ring_name()));
}

/// Matrix, IntegerMatrix or RationalMatrix.
template <class Result, class Job>
Result on_dense(const AnyMatrix& a, const Context& context, const Job& job) {
  if (const auto* finite = std::get_if<Matrix>(&a)) return job(*finite);
  if (const auto* integers = std::get_if<IntegerMatrix>(&a)) return job(*integers);
  if (const auto* rationals = std::get_if<RationalMatrix>(&a)) return job(*rationals);
  if (!std::holds_alternative<SparseMatrix>(a)) refuse_ring(a, "ZZ, QQ or a finite ring");
  return on_dense<Result>(change_storage(a, Storage::dense, context), context, job);
}

/// Those, or SparseMatrix.
template <class Result, class Job>
Result on_any(const AnyMatrix& a, const Context& context, const Job& job) {
  if (const auto* stored = std::get_if<SparseMatrix>(&a)) return job(*stored);
  return on_dense<Result>(a, context, job);
}

/// IntegerMatrix or RationalMatrix.
template <class Result, class Job>
Result on_numbers(const AnyMatrix& a, const Context& context, const Job& job) {
  if (const auto* integers = std::get_if<IntegerMatrix>(&a)) return job(*integers);
  if (const auto* rationals = std::get_if<RationalMatrix>(&a)) return job(*rationals);
  if (!std::holds_alternative<SparseMatrix>(a)) refuse_ring(a, "ZZ or QQ");
  return on_numbers<Result>(change_storage(a, Storage::dense, context), context, job);
}

/// IntegerMatrix.
template <class Result, class Job>
Result on_integers(const AnyMatrix& a, const Context& context, const Job& job) {
  if (const auto* integers = std::get_if<IntegerMatrix>(&a)) return job(*integers);
  const AnyMatrix whole = change_ring(a, Ring::integers(), context);
  if (const auto* integers = std::get_if<IntegerMatrix>(&whole)) return job(*integers);
  return job(std::get<IntegerMatrix>(change_storage(whole, Storage::dense, context)));
}

/// Two matrices of one of the types of `on_any`.
template <class Result, class Job>
Result on_pair(const AnyMatrix& a, const AnyMatrix& b, const Context& context, const Job& job) {
  const auto run = [&](const AnyMatrix& first, const AnyMatrix& second) {
    return on_any<Result>(
        first, context, [&]<class Type>(const Type& x) { return job(x, std::get<Type>(second)); });
  };
  const auto* stored = std::get_if<SparseMatrix>(&a);
  if (a.index() == b.index() && (!stored || stored->ring() == std::get<SparseMatrix>(b).ring())) {
    return run(a, b);
  }
  AnyMatrix first = a;
  AnyMatrix second = b;
  make_alike(first, second, context);
  return run(first, second);
}

}  // namespace exalin::detail::dispatch
