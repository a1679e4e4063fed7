#pragma once
#include <algorithm>
#include <optional>

#include "cluster/team.hpp"

// The block-cyclic distribution. The blocks are small, for an even load; the panels of products and
// eliminations are far wider, and are gathered from all of a row or column of the grid (as in
// Poulson et al., "Elemental: a new framework for distributed memory dense matrix computations").

namespace exalin::detail {

/// Rows or columns, dealt out in blocks to the members of a group. Equal lengths are dealt alike.
class Axis {
 public:
  Axis(std::size_t length, const Group& group)
      : length_(length),
        parts_(group.size()),
        own_(group.own),
        block_(64 * std::clamp<std::size_t>(length / (parts_ * 64 * 32), 1, 16)) {}

  [[nodiscard]] std::size_t length() const { return length_; }
  [[nodiscard]] std::size_t parts() const { return parts_; }
  [[nodiscard]] std::size_t block() const { return block_; }
  [[nodiscard]] std::size_t owner(std::size_t index) const { return index / block_ % parts_; }
  [[nodiscard]] bool owns(std::size_t index) const { return owner(index) == own_; }
  /// The position among those of its owner, and back for this process.
  [[nodiscard]] std::size_t local(std::size_t index) const {
    return index / (block_ * parts_) * block_ + index % block_;
  }
  [[nodiscard]] std::size_t global(std::size_t local) const {
    return (local / block_ * parts_ + own_) * block_ + local % block_;
  }
  /// How many before `end` a member has, or this process.
  [[nodiscard]] std::size_t count_before(std::size_t end, std::size_t part) const {
    const std::size_t rest = end % (block_ * parts_);
    return end / (block_ * parts_) * block_ +
           std::min(block_, rest - std::min(rest, part * block_));
  }
  [[nodiscard]] std::size_t count_before(std::size_t end) const { return count_before(end, own_); }

 private:
  std::size_t length_;
  std::size_t parts_;
  std::size_t own_;
  std::size_t block_;
};

/// What one process holds of a distributed matrix. Its rows may be in any order.
class Share {
 public:
  /// Of the zero matrix.
  Share(const Team& team, const Ring& ring, std::size_t rows, std::size_t cols);

  /// Where an own row of the whole matrix is in `entries`, and back.
  [[nodiscard]] std::size_t place_of(std::size_t row) const { return places_[rows.local(row)]; }
  [[nodiscard]] std::size_t row_at(std::size_t place) const { return rows.global(locals_[place]); }
  void swap_places(std::size_t i, std::size_t j);

  Axis rows;
  Axis cols;
  Matrix entries;

 private:
  std::vector<std::size_t> places_;
  std::vector<std::size_t> locals_;
};

/// Rows `first` to `end`, from and to `band` on process 0. The others pass null.
void scatter_band(Team& team, Share& a, std::size_t first, std::size_t end, const Matrix* band);
void gather_band(Team& team, const Share& a, std::size_t first, std::size_t end, Matrix* band);

/// Holds one panel after another, since fresh memory takes longer to get than to fill.
class ColumnPanel {
 public:
  /// For a row of the grid: the listed columns of the whole matrix, in some of its local rows. They
  /// last until the next call.
  [[nodiscard]] Block share(Team& team, const Axis& axis, const ConstBlock& local_rows,
                            std::span<const std::size_t> cols);

 private:
  std::optional<Matrix> room_;
};

/// For a column of the grid: the listed rows of the whole matrix. `own` has those of this process,
/// in the order of the list.
[[nodiscard]] Matrix share_rows(Team& team, const Axis& axis, const ConstBlock& own,
                                std::span<const std::size_t> rows);

}  // namespace exalin::detail
