#pragma once
#include <exalin/integer_matrix.hpp>

#include <memory>

#include "backend/executor.hpp"

namespace exalin::detail {

/// The executor's copy of A, or else A itself, which must outlive the result.
[[nodiscard]] std::unique_ptr<ResidentSquare> resident_square(const IntegerMatrix& a,
                                                              const Context& context);

}  // namespace exalin::detail
