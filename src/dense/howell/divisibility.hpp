#pragma once
#include <cstddef>

#include "dense/storage/block.hpp"

// Division of the residues of a block over Z/n, taken as integers in [0, n). A `divisor` divides n.

namespace exalin::detail {

/// The largest divisor of n >= 1 that is coprime to `other`. It takes gcds only.
[[nodiscard]] Integer coprime_part(Integer n, const Integer& other);

/// The first column from `first` on whose entry in this row is no multiple of `divisor`, or a.cols.
[[nodiscard]] std::size_t first_non_multiple(const ConstBlock& a, std::size_t row,
                                             std::size_t first, const Integer& divisor);

/// The gcd of all entries and of `divisor`.
[[nodiscard]] Integer content(const ConstBlock& a, Integer divisor);

/// Each entry of `target` becomes that of `source` divided by `divisor`, rounded down, and taken
/// modulo the target's own modulus. The two may be the very same block.
void divide_into(const Block& target, const ConstBlock& source, const Integer& divisor);

/// `divide_into` a new matrix over Z/modulus.
[[nodiscard]] Matrix quotient_modulo(const ConstBlock& a, const Integer& divisor,
                                     const Integer& modulus, const Context& context);

/// Z/n, without the time to test a long modulus for primality: that is never taken for a field.
[[nodiscard]] Ring residues_modulo(const Integer& modulus);

}  // namespace exalin::detail
