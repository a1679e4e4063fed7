#pragma once
#include <exalin/lll.hpp>

#include <optional>

namespace exalin::detail {

/// `lll_of_rows` for a few independent rows with short entries, on the stack: the textbook method
/// in doubles, and a proof by intervals. Nothing for other rows, or if doubles do not suffice.
[[nodiscard]] std::optional<LllResult<IntegerMatrix>> small_lll(const IntegerMatrix& rows,
                                                                const Rational& delta,
                                                                bool wants_transform,
                                                                const Context& context);

}  // namespace exalin::detail
