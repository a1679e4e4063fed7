#pragma once
#include "dense/elimination/block_lu.hpp"
#include "dense/product/resumable_product.hpp"

namespace exalin::detail {

struct BlockLu::Resumption {
  Pieces pieces;        // Of the latest update of a right half,
  std::size_t col = 0;  // which starts at this column.
};

}  // namespace exalin::detail
