#pragma once
#include <exalin/integer_matrix.hpp>

#include "integer/elimination/fraction_free.hpp"
#include "integer/lifting/work_sharing.hpp"

// The methods for the determinant of a square matrix over Z.

namespace exalin::detail {

/// By Chinese remaindering of the quotient, for any positive divisor of the determinant, and a
/// bound on the binary logarithm of its size.
[[nodiscard]] Integer determinant_given_bound(const IntegerMatrix& a, const Integer& divisor,
                                              double bound_bits, const Context& context);

/// Gives the residues of that quotient to another process.
[[nodiscard]] std::unique_ptr<Service> open_determinant_service(Archive& setup, ServicePlace place,
                                                                const Context& context);
inline constexpr ServiceKind determinant_service{0, open_determinant_service};

}  // namespace exalin::detail
