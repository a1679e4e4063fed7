#pragma once
#include <exalin/polynomial.hpp>

#include "dense/storage/block.hpp"

namespace exalin::detail {

/// The characteristic polynomial of a square matrix over Z/n, where pivots need not be units.
[[nodiscard]] Polynomial hessenberg_polynomial(const ConstBlock& a, const Context& context);

}  // namespace exalin::detail
