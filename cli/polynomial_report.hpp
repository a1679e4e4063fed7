#pragma once
#include <exalin/any_operations.hpp>

#include "report.hpp"
#include "session.hpp"

namespace exalin::cli {

/// With its factors, if --factor is given.
[[nodiscard]] Report report_polynomial(const AnyPolynomial& f, const Session& session);

}  // namespace exalin::cli
