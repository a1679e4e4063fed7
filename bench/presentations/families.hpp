#pragma once
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "presentations/matrices.hpp"

namespace presentations {

/// Matrices of one kind, in any size. bench/README.md defines them.
struct Family {
  std::string_view name;
  /// With about `size` rows, in the storage that suits the family.
  AnyMatrix (*make)(const Ring& ring, std::size_t size, std::uint64_t seed);
  bool has_fractions = false;
  /// Its rank is not full, so it needs no cropping to have a kernel.
  bool is_singular = false;
  bool is_square = true;
  /// Beyond this, some presentation takes too long to write down.
  std::size_t most_rows = SIZE_MAX;
};

std::span<const Family> all_families();

/// Uniform over a finite ring, and else of 8 bits.
AnyMatrix random_rows(const Ring& ring, std::size_t rows, std::size_t cols, std::uint64_t seed);

}  // namespace presentations
