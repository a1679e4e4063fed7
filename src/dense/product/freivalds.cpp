#include "dense/product/freivalds.hpp"

#include "core/random_streams.hpp"
#include "dense/product/product.hpp"

namespace exalin::detail {

Matrix probe_columns(const RingData& ring, std::size_t rows, const Context& context) {
  Random random = random_stream(context.seed, RandomUse::freivalds);
  Matrix probes = zero_matrix(ring, rows, 64);
  set_random(block_of(probes), random);
  return probes;
}

bool passes_as_product(const ConstBlock& c, const ConstBlock& a, const ConstBlock& b,
                       const Context& context) {
  const Matrix probes = probe_columns(*c.ring, c.cols, context);
  return product(c, block_of(probes), context) ==
         product(a, block_of(product(b, block_of(probes), context)), context);
}

}  // namespace exalin::detail
