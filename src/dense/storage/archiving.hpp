#pragma once
#include "core/archive.hpp"
#include "dense/storage/block.hpp"
#include "ring/archiving.hpp"

// Matrices over finite rings in an Archive.

namespace exalin::detail {

void transfer(Archive& archive, Matrix& a);
/// A block is loaded into one of the same ring and shape.
void transfer(Archive& archive, Block& a);
void transfer(Archive& archive, ConstBlock& a);

/// Only the entries, of a block whose size is known.
void transfer_entries(Archive& archive, const Block& a);

}  // namespace exalin::detail
