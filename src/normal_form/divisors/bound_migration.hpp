#pragma once
#include <exalin/integer_matrix.hpp>

#include <optional>

#include "normal_form/divisors/divisor_bound.hpp"

namespace exalin::detail {

/// The bound that a checkpoint of version 1 holds for A itself, if any. With it, the records of
/// the primes that were done serve too.
[[nodiscard]] std::optional<DivisorBound> bound_of_version_one(const IntegerMatrix& a,
                                                               const Context& context);

}  // namespace exalin::detail
