#pragma once
#include <exalin/integer_matrix.hpp>

#include <optional>
#include <vector>

namespace exalin::detail {

/// The elementary divisors of an invertible matrix that suits `inverse_in_words`; else nothing.
[[nodiscard]] std::optional<std::vector<Integer>> divisors_in_words(const IntegerMatrix& a,
                                                                    const Context& context);

}  // namespace exalin::detail
