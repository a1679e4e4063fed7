#pragma once
#include "cluster/share.hpp"
#include "dense/elimination/block_lu.hpp"

namespace exalin::detail {

/// How far an elimination has come. With the matrix, this is all its state. All processes have the
/// same, and nothing in it depends on their number.
struct EliminationProgress {
  void transfer(Archive& archive) {
    archive(pivot_rows, pivot_cols, round_ends, first_col, end_col, solved_rounds);
  }

  std::vector<std::size_t> pivot_rows;
  std::vector<std::size_t> pivot_cols;
  std::vector<std::size_t> round_ends;  ///< The number of pivots after each round.
  std::size_t first_col = 0;            ///< The panel, which is empty between two.
  std::size_t end_col = 0;
  std::size_t solved_rounds = 0;  ///< Counted from the last.
};

/// Elimination with unit pivots, over a field or Z/p^k, from left to right in wide panels.
///
/// In a round, all processes factor the same sample of the panel's rows, which mostly gives all its
/// pivots. The pivot rows are divided by their pivot block, and one product clears the others. A
/// panel takes rounds until no unit is left in it. Over a field, every pivot is the first entry of
/// its row, so the pivot columns are the rank profile, whichever rows were drawn.
///
/// The entries in the pivot columns mean nothing afterwards. Those in the other rows and columns
/// are the Schur complement. No row ever leaves its process.
class PanelElimination {
 public:
  /// `prime` is the p of Z/p^k. Over a field it is not used.
  PanelElimination(Team& team, Share& a, Integer prime, EliminationProgress progress,
                   const Context& context);

  [[nodiscard]] const EliminationProgress& progress() const { return progress_; }
  /// A new panel has this many columns, a multiple of 64.
  void eliminate_round(std::size_t width);
  /// Over a field, when all pivots are found. After one call for each round, the pivot rows hold
  /// the free columns of the reduced echelon form.
  void solve_round();

 private:
  struct Sample {
    Matrix entries;
    std::vector<std::size_t> rows;
    bool has_all_units;  // No other row has one in the panel.
  };

  [[nodiscard]] std::vector<std::size_t> free_columns(std::size_t first, std::size_t end) const;
  [[nodiscard]] Sample draw_sample(const ConstBlock& panel);
  void clear_by(const BlockLu& lu, std::span<const std::size_t> sample_rows,
                std::span<const std::size_t> panel_cols, Block panel);
  void divide_by_pivot_block(const BlockLu& lu, const Block& x);
  /// Calls `change` on copies of the own ones among these columns, and writes them back.
  void change_columns(const Block& rows, std::span<const std::size_t> cols,
                      const std::function<void(const Block&)>& change) const;
  [[nodiscard]] std::size_t count_own(std::span<const std::size_t> rows) const;

  Team& team_;
  Share& a_;
  Integer prime_;
  EliminationProgress progress_;
  const Context& context_;
  std::vector<bool> is_pivot_col_;
  ColumnPanel panel_;
  std::size_t own_pivots_ = 0;  // Their rows come first, in their order.
};

}  // namespace exalin::detail
