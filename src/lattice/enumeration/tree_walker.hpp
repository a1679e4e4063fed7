#pragma once
#include <exalin/detail/buffer.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernel/tree_kernel.hpp"
#include "lattice/enumeration/search_tree.hpp"

namespace exalin::detail {

/// Walks a SearchTree depth first, but with a batch of nodes on each level where the usual walk has
/// one. It can pause at any time, and give part of its work away. Level k has k free coordinates.
class TreeWalker {
 public:
  /// Without paths, only the norms of the leaves are known.
  TreeWalker(const SearchTree& tree, bool keeps_paths);
  [[nodiscard]] static std::size_t bytes_for_depth(std::size_t depth);

  /// Begins at the node of this level whose fixed coordinates are zero. In a halved tree it takes
  /// the positive children only, so that each level is a root; else the top level is the one root.
  void start(std::size_t root_level);
  /// Being idle, takes over the highest unfinished level of `other`, if that leaves it some work.
  bool take_work_from(TreeWalker& other);
  [[nodiscard]] bool is_idle() const { return level_ > root_level_; }

  /// Expands one batch, and lowers `budget` by the work. Returns the norms of the new leaves.
  std::span<const double> step(double radius, std::int64_t& budget);
  /// Appends the coordinates of these new leaves, and overwrites their positions.
  void append_coordinates(std::span<std::uint32_t> leaves,
                          std::vector<std::int64_t>& coordinates) const;
  [[nodiscard]] std::uint64_t nodes_seen() const { return nodes_seen_; }

 private:
  [[nodiscard]] double* row(std::size_t level, std::size_t index) const;
  [[nodiscard]] bool is_finished(std::size_t level) const {
    return cursors_[level].next >= cursors_[level].end;
  }

  const SearchTree* tree_;
  bool keeps_paths_;
  TreeKernel expand_ = tree_kernel();
  std::size_t capacity_;
  Buffer batches_;
  std::vector<TreeCursor> cursors_;
  std::size_t root_level_ = 0;
  std::size_t level_ = 1;  // The lowest that is not finished.
  std::uint64_t nodes_seen_ = 0;
};

}  // namespace exalin::detail
