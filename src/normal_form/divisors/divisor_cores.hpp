#pragma once
#include <exalin/divisors.hpp>

#include <cstddef>
#include <functional>

// The first pass of everything that depends on the Smith form alone. It drops zero and repeated
// lines, takes out entries that are alone in a line and divide the one across, splits the rest into
// independent blocks, and divides those by their contents.

namespace exalin::detail {

/// How to find the divisors, or some part of each, such as its power of a prime.
struct DivisorMethod {
  std::function<ElementaryDivisors(const IntegerMatrix&)> of_core;
  /// The part of a positive number, or of a product of two parts.
  std::function<Integer(const Integer&)> part_of = [](const Integer& value) { return value; };
  /// A content of at most this many bits is not worth a copy.
  std::size_t harmless_content_bits = 1;
};

[[nodiscard]] ElementaryDivisors divisors_by_cores(const IntegerMatrix& a,
                                                   const DivisorMethod& method,
                                                   const Context& context);

}  // namespace exalin::detail
