#pragma once
#include <cstddef>
#include <span>

#include "normal_form/hermite/square_system.hpp"
#include "normal_form/hermite/term_matrix.hpp"

namespace exalin::detail::forms {

/// The Hermite basis of an A whose given rows are the system's B.
[[nodiscard]] EchelonBasis full_rank_hermite(const IntegerMatrix& a,
                                             std::span<const std::size_t> rows,
                                             SquareSystem& system, const Context& context);

}  // namespace exalin::detail::forms
