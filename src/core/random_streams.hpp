#pragma once
#include <cstdint>

#include "core/random.hpp"

// Row i of a caller's random matrix comes from Random(seed, i). A method that drew the same numbers
// would probe that matrix with its own rows, so every other use of randomness takes a stream here.

namespace exalin::detail {

enum class RandomUse : std::uint64_t {
  // Checkpoints rest on the numbers of these three.
  determinant_probe = 1,
  wiedemann = 0x57,
  freivalds = 0x46726569,

  spinning = std::uint64_t{1} << 32,
  companion_basis,
  chain_seeds,
  lifting_weights,
  lifting_sample,
  krylov_starts,
  congruence_probes,
  smith_mixing,
  sparse_row_order,
  schur_samples,
};

/// The seed of one use, as for the Context of a function that makes a random matrix.
[[nodiscard]] inline std::uint64_t stream_seed(std::uint64_t seed, RandomUse use) {
  return Random(seed, static_cast<std::uint64_t>(use)).next();
}

/// Its generators, which are independent for different values of `index`.
[[nodiscard]] inline Random random_stream(std::uint64_t seed, RandomUse use,
                                          std::uint64_t index = 0) {
  return Random(stream_seed(seed, use), index);
}

}  // namespace exalin::detail
