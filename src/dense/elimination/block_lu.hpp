#pragma once
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/archive.hpp"
#include "dense/storage/block.hpp"

namespace exalin::detail {

/// Elimination with unit pivots, in place and at the speed of the product.
///
/// The columns are halved recursively, down to narrow panels. In each panel the first rows that
/// are independent there become pivot rows, and the others keep their order, so that both rank
/// profiles appear (Dumas, Pernet and Sultan, "Fast computation of the rank profile matrix and the
/// generalized Bruhat decomposition"). The panel's pivot block is inverted outright. That makes
/// A[row_order(), pivot_columns()] = LU for block triangular L and U, and leaves no triangular
/// solve that is not a product.
///
/// Over a field, r = `rank()` is the rank. Over Z/n, the first r rows of the order and the pivot
/// columns cross in an invertible block, and `schur_complement()` is what remains. Over Z/p^k, r is
/// the rank modulo p, and p divides the complement. For other n it may still hold units, but r = 0
/// only if A has none.
class BlockLu {
 public:
  BlockLu(Matrix a, const Context& context);

  [[nodiscard]] std::size_t rank() const { return pivot_columns_.size(); }
  /// Ascending.
  [[nodiscard]] const std::vector<std::size_t>& pivot_columns() const { return pivot_columns_; }
  /// The other columns, ascending.
  [[nodiscard]] std::vector<std::size_t> free_columns() const;
  /// All rows of A: the r pivot rows, then the others in ascending order.
  [[nodiscard]] const std::vector<std::size_t>& row_order() const { return row_order_; }

  /// The number d with det A = d * det(schur_complement()), if A is square.
  [[nodiscard]] Integer determinant_factor() const;

  /// For X with the rows of A, already put in `row_order()`: applies the row operations of the
  /// elimination, so that the rows from r on become zero if X is in the column space of A. X may
  /// also have just the first r rows.
  void eliminate(const Block& x, const Context& context) const;
  /// For the first r rows of the result of `eliminate`: makes them P^-1 times what they were
  /// before it, where P = A[first r of row_order(), pivot_columns()].
  void back_substitute(const Block& x, const Context& context) const;

  /// The r x (n - r) matrix P^-1 A[pivot rows, free_columns()]. Over a field these are the free
  /// columns of the reduced echelon form.
  [[nodiscard]] Matrix solved_free_columns(const Context& context) const;
  /// The (m - r) x (n - r) matrix left in the other rows and the free columns; zero over a field.
  [[nodiscard]] Matrix schur_complement() const;

  void transfer(Archive& archive);

 private:
  /// Pivots `first` to `first + inverse.rows()`, all from one panel.
  struct Panel {
    std::size_t first;
    Matrix inverse;
  };
  using Panels = std::span<const Panel>;
  struct Slab;

  /// With the panels of the whole.
  BlockLu(Matrix slab, const BlockLu& whole, const Context& context);
  void order_rows(const Context& context);
  void factor_as_step(const Context& context);
  /// Offers it to the executor first.
  void factor_whole(const Context& context);
  /// Whether the factors are of a matrix that takes the columns `probes` to `image`.
  [[nodiscard]] bool explains(Matrix probes, const Matrix& image, const Context& context) const;
  void factor(std::size_t first_col, std::size_t cols, const Context& context);
  void report_elimination(std::size_t col, const Context& context) const;
  /// The width for `factor_by_slabs`, or 0 where the recursion is faster.
  [[nodiscard]] std::size_t slab_width(std::size_t rows, std::size_t first_col, std::size_t cols,
                                       const Context& context) const;
  void factor_by_slabs(std::size_t first_col, std::size_t cols, std::size_t width,
                       const Context& context);
  /// X is the rows without a pivot, from `first_col` on. Nothing else is written.
  [[nodiscard]] Slab factor_slab(const Block& x, std::size_t first_col,
                                 const Context& context) const;
  void take_pivots(Slab slab);
  [[nodiscard]] std::size_t pivots_before(std::size_t col) const;
  /// Those with the pivots from `first` to `end`.
  [[nodiscard]] Panels panels_between(std::size_t first, std::size_t end) const;
  /// Calls solve(X, context), as a step if the elimination was one.
  void solve_as_step(const char* name, const Block& x, const Context& context,
                     const std::function<void(const Block&, const Context&)>& solve) const;
  void factor_panel(std::size_t first_col, std::size_t cols, const Context& context);
  [[nodiscard]] std::vector<std::size_t> places_of_waiting_rows(std::size_t first) const;
  void swap_to_front(std::size_t first, std::vector<std::size_t> places);
  void move_to_front(std::vector<std::size_t> rows, std::span<const std::size_t> places);
  void update_free_columns(std::size_t first_col, std::size_t cols, Panels later,
                           const Context& context);
  void eliminate(Panels panels, const Block& x, const Context& context) const;
  [[nodiscard]] static std::size_t pivot_count(Panels panels);
  void solve_lower(Panels panels, const Block& x, const Context& context) const;
  void substitute(Panels panels, const Block& x, const Context& context) const;
  void subtract_pivot_product(const Block& target, std::size_t first_row, Panels panels,
                              const ConstBlock& x, const Context& context) const;

  Matrix factors_;
  std::size_t panel_width_;
  std::size_t gathered_rows_;
  std::vector<Panel> panels_;
  std::vector<std::size_t> pivot_columns_;
  std::vector<std::size_t> row_order_;
  std::size_t moved_rows_ = 0;  // From here on, `row_order_` is the identity.
  Integer pivot_determinant_ = 1;
  std::optional<Digest> step_key_;  // If the elimination was a step.
};

}  // namespace exalin::detail
