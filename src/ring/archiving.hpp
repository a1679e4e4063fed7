#pragma once
#include <exalin/integer.hpp>
#include <exalin/rational.hpp>
#include <exalin/ring.hpp>

#include <span>
#include <vector>

#include "core/archive.hpp"

// Scalars and rings in an Archive.

namespace exalin::detail {

void transfer(Archive& archive, Integer& value);
void transfer(Archive& archive, Rational& value);
void transfer(Archive& archive, Ring& ring);

/// Only the entries, of a list whose size is known.
void transfer_entries(Archive& archive, std::span<Integer> values);
inline void transfer(Archive& archive, std::vector<Integer>& values) {
  values.resize(archive.number(values.size()));
  transfer_entries(archive, values);
}

}  // namespace exalin::detail
