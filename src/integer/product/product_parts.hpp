#pragma once
#include <exalin/integer_matrix.hpp>

#include <optional>

namespace exalin::detail {

/// AB from smaller products, if it is large and a factor has independent blocks, or the rows of A
/// or the columns of B have long contents.
[[nodiscard]] std::optional<IntegerMatrix> product_by_parts(const IntegerMatrix& a,
                                                            const IntegerMatrix& b,
                                                            const Context& context);

}  // namespace exalin::detail
