#pragma once
#include <exalin/lll.hpp>

#include <optional>

// The first pass of LLL. It drops generators that are plain combinations of others, divides by the
// content, and reduces orthogonal blocks apart. The contracts are those of lll_stages.hpp.

namespace exalin::detail {

[[nodiscard]] LllResult<IntegerMatrix> lll_by_cores(const IntegerMatrix& rows,
                                                    const Rational& delta, bool wants_transform,
                                                    const Context& context);

[[nodiscard]] std::optional<LllResult<IntegerMatrix>> lll_of_gram_by_cores(
    const IntegerMatrix& gram, const Rational& delta, const Context& context);

}  // namespace exalin::detail
