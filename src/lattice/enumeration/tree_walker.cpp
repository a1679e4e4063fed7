#include "lattice/enumeration/tree_walker.hpp"

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

#include "lattice/enumeration/tuning.hpp"

namespace exalin::detail {
namespace {

std::size_t tree_rows_below(std::size_t level) {
  return level * first_centre_row + level * (level - 1) / 2;
}

std::size_t tree_batch_capacity(std::size_t depth) {
  const std::size_t fitting = tuning::tree_doubles / tree_rows_below(depth + 1);
  return std::clamp(fitting - fitting % most_tree_lanes, tuning::smallest_tree_batch,
                    tuning::largest_tree_batch);
}

}  // namespace

TreeWalker::TreeWalker(const SearchTree& tree, bool keeps_paths)
    : tree_(&tree),
      keeps_paths_(keeps_paths),
      capacity_(tree_batch_capacity(tree.depth())),
      batches_(bytes_for_depth(tree.depth()), Buffer::Fill::none),
      cursors_(tree.depth() + 1) {}

std::size_t TreeWalker::bytes_for_depth(std::size_t depth) {
  return tree_rows_below(depth + 1) * (tree_batch_capacity(depth) + most_tree_lanes) *
         sizeof(double);
}

double* TreeWalker::row(std::size_t level, std::size_t index) const {
  return reinterpret_cast<double*>(batches_.data()) +
         (tree_rows_below(level) + index) * (capacity_ + most_tree_lanes);
}

void TreeWalker::start(std::size_t root_level) {
  level_ = root_level_ = root_level;
  std::fill_n(row(level_, norm_row), most_tree_lanes, std::numeric_limits<double>::infinity());
  *row(level_, norm_row) = 0;
  for (std::size_t i = 0; i < level_; ++i) {
    std::fill_n(row(level_, first_centre_row + i), most_tree_lanes, tree_->centres[i]);
  }
  cursors_[level_] = tree_->is_halved ? TreeCursor{0, 1, 1, 2} : TreeCursor{0, 1, 0, 1};
}

bool TreeWalker::take_work_from(TreeWalker& other) {
  std::size_t highest = other.root_level_;
  while (highest > other.level_ && other.is_finished(highest)) --highest;
  if (highest <= other.level_) return false;
  level_ = highest;
  root_level_ = other.root_level_;
  cursors_[level_] = std::exchange(other.cursors_[level_], {});
  for (std::size_t level = level_; level <= root_level_; ++level) {
    // Of the ancestors, only the paths are needed.
    const std::size_t rows = level == level_ ? first_centre_row + level : std::size_t{norm_row};
    std::memcpy(row(level, 0), other.row(level, 0),
                rows * (capacity_ + most_tree_lanes) * sizeof(double));
  }
  return true;
}

std::span<const double> TreeWalker::step(double radius, std::int64_t& budget) {
  const std::size_t below = level_ - 1;
  const std::size_t count =
      expand_({row(level_, 0), row(below, 0), capacity_ + most_tree_lanes, capacity_, below,
               tree_->mu->row(below), tree_->weights[below], radius, keeps_paths_},
              cursors_[level_]);
  nodes_seen_ += count;
  budget -= static_cast<std::int64_t>((count + 2 * most_tree_lanes) * (first_centre_row + level_));
  if (below > 0 && count > 0) {
    cursors_[--level_] = {0, count};
    return {};
  }
  while (!is_idle() && is_finished(level_)) ++level_;
  return {row(0, norm_row), count};
}

// Level by level, so that the loads for different leaves overlap.
void TreeWalker::append_coordinates(std::span<std::uint32_t> leaves,
                                    std::vector<std::int64_t>& coordinates) const {
  if (leaves.empty()) return;
  const std::size_t depth = tree_->depth();
  const std::size_t first = coordinates.size();
  coordinates.resize(first + leaves.size() * depth);
  for (std::size_t level = 0; level < root_level_; ++level) {
    const double* values = row(level, coordinate_row);
    const double* parents = row(level, parent_row);
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      coordinates[first + i * depth + level] = static_cast<std::int64_t>(values[leaves[i]]);
      leaves[i] = static_cast<std::uint32_t>(parents[leaves[i]]);
    }
  }
}

}  // namespace exalin::detail
