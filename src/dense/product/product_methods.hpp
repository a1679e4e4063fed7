#pragma once
#include "dense/product/product.hpp"

// The processor's methods behind `accumulate_product`. They run on the calling thread, on operands
// that are not empty.

namespace exalin::detail {

/// Where part `part` of `parts` starts in a row: on a cache line if one is near. It may be 0.
[[nodiscard]] std::size_t cut_point(const RingData& ring, std::size_t length, std::size_t part,
                                    std::size_t parts);

/// Over GF(p) and Z/n: picks one of the next two, or a kernel.
void prime_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                   const Context& context);
/// At least one level of Strassen-Winograd. No dimension is below twice the column alignment.
void strassen_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                      const Context& context);
/// For moduli above 2^32: the integer product from its residues modulo small primes.
void residue_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                     const Context& context);

/// Over GF(p^d): picks one of the next three.
void extension_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                       const Context& context);
/// The fewest products over GF(p), of combinations of planes. For large operands.
void bilinear_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                      const Context& context);
/// One product over GF(p), of A's planes side by side with the rows of B, xB, x^2 B, ... For a
/// small B.
void expanded_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                      const Context& context);
/// A's planes on top of each other times each plane of B, then reduced. For few rows.
void stacked_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                     const Context& context);

}  // namespace exalin::detail
