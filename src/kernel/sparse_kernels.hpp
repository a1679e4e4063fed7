#pragma once
#include <array>
#include <cstddef>
#include <cstdint>

// The loop under sparse elimination. It substitutes into a triangular system for many vectors at
// once, each in one lane of a value of `lane_bytes`. It runs on the calling thread and checks
// nothing.

namespace exalin::detail {

inline constexpr std::size_t lane_bytes = 128;
/// The kernel fetches values this many words of code early. As many zeros follow the last step.
inline constexpr std::size_t code_lookahead = 32;

/// Residues, as in the layouts of the same names; and signed integers that wrap around.
enum class LaneType : std::uint8_t { bits, trits, u8, u16, u32, u64, i16, i32, i64 };

/// Each step gives the next slot a combination of the values of earlier slots.
struct StepRun {
  /// For each step: the number of terms with a factor of 1 or -1, the number of other terms, and
  /// then the terms in that order. A term is twice its slot, plus 1 for the factor -1.
  const std::uint32_t* code;
  /// Two words for each other term: its factor f, and for residues of b bits, f 2^b / modulus.
  const std::uint64_t* factors;
  std::uint64_t modulus;
  std::size_t slot;
  /// Where the value of each slot is. Place 0 holds zero, and zero is never stored elsewhere, so
  /// sparse vectors save both work and cache.
  std::uint32_t* places;
  std::byte* values;
  std::uint32_t used_places;
  /// For integers: no new lane has been larger in size than this plus 1.
  std::uint64_t magnitude;
};

/// Takes that many steps, and leaves `run` ready for the next.
using StepKernel = void (*)(StepRun& run, std::size_t steps);
using SparseKernels = std::array<StepKernel, 9>;

/// That for the instruction set of `kernels()`.
[[nodiscard]] StepKernel step_kernel(LaneType type);

}  // namespace exalin::detail
