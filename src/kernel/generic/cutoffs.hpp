#pragma once
#include <cstddef>

// What the generic kernels ask of the tuning.hpp of an instruction set that installs them. A field
// stands for its namesake in `LayoutKernels` or `Kernels`.

namespace exalin::detail::generic {

struct CommonCutoffs {
  std::size_t small_rank_size;
  std::size_t binary_wide_packed_rows;
  std::size_t residue_size;  ///< Of 8-byte entries.
};

/// Tables need many rows to repay them, so Strassen-Winograd starts later than usual.
struct TableCutoffs {
  std::size_t binary_strassen_size;
  std::size_t ternary_strassen_size;
};

/// GFNI packs little, and multiplies so fast that sums of blocks or of planes repay late.
struct GfniCutoffs {
  std::size_t packed_rows;
  std::size_t packed_depth;
  std::size_t strassen_size;
  std::size_t bilinear_size;
};

/// With VNNI such sums repay late too, and 16-bit products have four times the rate of doubles.
struct VnniCutoffs {
  std::size_t strassen_size;
  std::size_t byte_bilinear_size;
  std::size_t residue_size;  ///< Of 8-byte entries.
};

}  // namespace exalin::detail::generic
