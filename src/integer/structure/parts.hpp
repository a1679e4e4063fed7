#pragma once
#include <exalin/integer_matrix.hpp>

#include <optional>
#include <vector>

#include "core/pattern.hpp"

// The functions of core/pattern.hpp for a dense matrix. With few zeros they cost next to nothing.

namespace exalin::detail {

[[nodiscard]] Pattern pattern_of(const IntegerMatrix& a);

[[nodiscard]] std::vector<Lines> independent_parts(const IntegerMatrix& a);
[[nodiscard]] std::vector<Lines> strong_components(const IntegerMatrix& a, const Context& context);
[[nodiscard]] std::optional<std::vector<Lines>> triangular_parts(const IntegerMatrix& a,
                                                                 const Context& context);

/// Whether there is a single part, with all rows and columns of A.
[[nodiscard]] bool is_whole(std::span<const Lines> parts, const IntegerMatrix& a);

}  // namespace exalin::detail
