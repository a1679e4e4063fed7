#pragma once
#include <exalin/rational.hpp>

#include "core/archive.hpp"
#include "dense/storage/block.hpp"

// Scalars, rings and matrices over finite rings in an Archive.

namespace exalin::detail {

void transfer(Archive& archive, Integer& value);
void transfer(Archive& archive, Rational& value);
void transfer(Archive& archive, Ring& ring);
void transfer(Archive& archive, Matrix& a);
/// A block is loaded into one of the same ring and shape.
void transfer(Archive& archive, Block& a);
void transfer(Archive& archive, ConstBlock& a);

/// Only the entries, of a list or a block whose size is known.
void transfer_entries(Archive& archive, std::span<Integer> values);
void transfer_entries(Archive& archive, const Block& a);
inline void transfer(Archive& archive, std::vector<Integer>& values) {
  values.resize(archive.number(values.size()));
  transfer_entries(archive, values);
}

}  // namespace exalin::detail
