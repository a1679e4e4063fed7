#pragma once
#include "dense/product/product.hpp"

#include "kernel/tuning.hpp"

// The methods behind `accumulate_product`. They run on the calling thread, on operands that are
// not empty.

namespace exalin::detail {

/// A rough time, to size tasks by.
[[nodiscard]] double product_nanoseconds(const RingData& ring, std::size_t rows, std::size_t depth,
                                         std::size_t cols);
[[nodiscard]] double product_nanoseconds(const tuning::LayoutTuning& tuned, const RingData& ring,
                                         std::size_t rows, std::size_t depth, std::size_t cols);

/// Strassen-Winograd halves a product whose three dimensions are all at least this.
[[nodiscard]] std::size_t strassen_size(const RingData& ring);

using ProductMethod = void (*)(const Block& c, Sign, const ConstBlock& a, const ConstBlock& b,
                               const Context&);

/// Halves the longest dimension, and applies `method` to both halves. Returns false, having done
/// nothing, if no dimension can be cut.
bool split_product(ProductMethod method, const Block& c, Sign sign, const ConstBlock& a,
                   const ConstBlock& b, const Context& context);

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
