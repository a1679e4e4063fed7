#pragma once
#include <exalin/detail/block.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernel/tuning.hpp"
#include "ring/ring_data.hpp"

// The loops that do nearly all of the arithmetic. They take single planes that are not empty, run
// on the calling thread, and check nothing.

namespace exalin::detail {

enum class Sign { plus, minus };

/// Memory of the calling thread's own, for a kernel to pack its operands in.
inline constexpr std::size_t scratch_bytes = std::size_t{12} << 20;
[[nodiscard]] std::byte* thread_scratch();

using CombineKernel = void (*)(const Block& target, const ConstBlock& a, Sign, const ConstBlock& b);
/// C += AB or C -= AB.
using ProductKernel = void (*)(const Block& c, Sign, const ConstBlock& a, const ConstBlock& b);

inline constexpr std::size_t most_added_rows = 32;

struct LayoutKernels {
  CombineKernel combine = nullptr;
  /// Adds multiples of B's rows as they are: for few rows, or a short inner dimension. If that
  /// dimension is 1, B may be C.
  ProductKernel direct_product = nullptr;
  /// Rearranges its operands first. Entries of several words have none.
  ProductKernel packed_product = nullptr;
  const char* description = "";  ///< Of the packed product.
  /// Adds the listed rows of B, at most `most_added_rows`, to the one row of C. Up to u16.
  void (*add_rows)(const Block& c, const ConstBlock& b, const std::size_t* rows,
                   std::size_t count) = nullptr;
  /// A product whose three dimensions are all at least this is faster through residues.
  std::size_t residue_size = SIZE_MAX;
  /// The cutoffs of `LayoutTuning`, unless an instruction set has put in its own.
  std::size_t strassen_size = 0;
  std::size_t bilinear_size = 0;
  std::size_t packed_rows = 0;
  std::size_t packed_depth = 0;
  /// If it is larger, this stands for `packed_rows` from `tuning::wide_cols` columns on.
  std::size_t wide_packed_rows = 0;
  /// The packed product takes as long for one row as for this many, a power of two.
  std::size_t tile_rows = 1;
};

/// One of the moduli of a residue number system, with what it adds to a reconstruction.
struct ResiduePlane {
  ConstBlock residues;
  std::uint64_t weight;
};

struct Kernels {
  [[nodiscard]] LayoutKernels& of(Layout layout) { return layouts[static_cast<int>(layout)]; }
  [[nodiscard]] const LayoutKernels& of(Layout layout) const {
    return layouts[static_cast<int>(layout)];
  }

  std::array<LayoutKernels, 7> layouts;
  /// target = scale * source modulo the target's modulus, which is below 2^14, from u64.
  void (*to_residues)(const Block& target, const ConstBlock& source, std::uint64_t scale) = nullptr;
  /// target += sum of residue * weight + floor(1/4 + sum of residue / its modulus) * wrap_weight,
  /// from at most 16 planes with moduli below 2^14 to u64.
  void (*add_from_residues)(const Block& target, const ResiduePlane* planes, std::size_t count,
                            std::uint64_t wrap_weight) = nullptr;
  /// Each of `count` words, `stride` apart, gets one bit of each of the next 64 bytes.
  void (*slice_bytes)(std::uint64_t* words, std::size_t stride, const std::uint8_t* bytes,
                      std::size_t count, unsigned bit) = nullptr;
  /// A block over GF(2) gets the lowest bits of integers of 1, 2, 4 or 8 bytes, which need not be
  /// aligned. Their rows are `stride` bytes apart.
  void (*pack_parities)(const Block& target, const std::byte* integers, std::ptrdiff_t stride,
                        std::size_t integer_bytes) = nullptr;
  /// The same for bytes, of which all but 0 give 1.
  void (*pack_booleans)(const Block& target, const std::byte* booleans,
                        std::ptrdiff_t stride) = nullptr;
  /// Eliminates a copy of a matrix over GF(p) in layout u8 with at most `small_rank_size` rows
  /// and columns. Returns the rank, and gives the determinant if the matrix is square.
  std::size_t (*small_rank)(const ConstBlock& a, std::uint64_t& determinant) = nullptr;
  std::size_t small_rank_size = 0;
};

/// The best kernels that the processor has and the environment allows.
[[nodiscard]] const Kernels& kernels();

}  // namespace exalin::detail
