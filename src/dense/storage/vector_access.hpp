#pragma once
#include <exalin/vector.hpp>

#include "dense/storage/block.hpp"
#include "dense/storage/checks.hpp"

// A vector as a block of one row.

namespace exalin::detail {

inline ConstBlock block_of(const ConstVectorView& v) { return block_of(v.as_matrix()); }
inline Block block_of(VectorView& v) { return MatrixAccess::block(v.as_matrix()); }

inline void require_vector_times_matrix(const ConstBlock& v, const ConstBlock& a) {
  require_match(v, a, v.cols == a.rows, "the product",
                "as many entries in a row on the left as there are rows on the right");
}

}  // namespace exalin::detail
