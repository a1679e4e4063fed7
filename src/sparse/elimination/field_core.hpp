#pragma once
#include <optional>

#include "dense/storage/archiving.hpp"
#include "sparse/elimination/vector_lanes.hpp"

// The rank and the kernel {x : Sx = 0} of a Schur complement S over a finite field, without
// storing S.

namespace exalin::detail::sparse {

/// A part of the row space of S. The rows are the identity in the pivot columns.
struct SampledRows {
  void transfer(Archive& archive) { archive(rows, pivots); }

  Matrix rows;
  std::vector<std::size_t> pivots;
};

inline constexpr std::size_t no_bound = static_cast<std::size_t>(-1);

enum class Proof { wanted, unwanted };

/// Adds random combinations of rows until they bring nothing new, or `bound` of them are
/// independent. In the first case, the proof that they span all rows is that S annuls their kernel.
/// Memory: a few times the rank times the columns of S.
[[nodiscard]] SampledRows sample_rows(const Peeled<Integer>& a, std::size_t bound, Proof proof,
                                      const Context& context);

struct FieldRank {
  void transfer(Archive& archive) { archive(rank, error_bound); }

  std::size_t rank = 0;
  double error_bound = 0;
};

/// The rank of S, or a lower bound for it that is at least `bound`.
[[nodiscard]] FieldRank field_core_rank(const Peeled<Integer>& a, std::size_t bound, Proof proof,
                                        const Context& context);
/// As rows: `count` independent vectors of the kernel, or a basis if there are fewer.
[[nodiscard]] Rows<Integer> field_core_kernel(const Peeled<Integer>& a, std::size_t count,
                                              const Context& context);

struct WiedemannResult {
  FieldRank rank;  ///< The rank is a proved lower bound in any case.
  Matrix kernel;   ///< Independent rows, each checked.
};

/// Block Wiedemann, in memory for a few hundred vectors beyond those asked for. It finds at least
/// `count` kernel vectors, or all there are; the latter proves the rank. It also stops once the
/// rank is known to reach `bound`.
[[nodiscard]] WiedemannResult block_wiedemann(const Peeled<Integer>& a, std::size_t count,
                                              std::size_t bound, const Context& context);

}  // namespace exalin::detail::sparse
