#pragma once
#include <exalin/rational_matrix.hpp>

#include "dense/storage/archiving.hpp"

// Matrices over Z and Q in an Archive.

namespace exalin::detail {

void transfer(Archive& archive, IntegerMatrix& a);
void transfer(Archive& archive, RationalMatrix& a);

}  // namespace exalin::detail
