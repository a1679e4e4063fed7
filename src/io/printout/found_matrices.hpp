#pragma once
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "io/printout/list_parser.hpp"

namespace exalin::detail {

/// The matrices of a text so far, with what its titles say about them.
class FoundMatrices {
 public:
  explicit FoundMatrices(ListScope& scope) : scope_(scope) {}

  /// Heeds a ring or a number of a column in a line that is skipped.
  void take_title(std::string_view title);
  /// For the matrices below; or for the one above, if none follows.
  void name_ring(const Ring& ring);
  void name_ring_of_last(const Ring& ring);
  /// Before a matrix whose own syntax settles its ring.
  void forget_ring();
  /// Of the next matrix, which must then come, unless it is empty.
  void announce_shape(std::pair<std::size_t, std::size_t> shape);
  /// A builder for the entries of a table, in the ring that it will have.
  [[nodiscard]] MatrixBuilder make_builder() const;

  /// What a program prints in answer to the same typed matrices counts once.
  void add(std::vector<AnyMatrix> matrices, bool is_typed);
  void add(AnyMatrix a);
  /// The same, but it may hold further columns of the last one.
  void add_table(std::vector<AnyMatrix> matrices);
  [[nodiscard]] bool expects_echo() const { return typed_count_ > 0; }
  /// Whether pandas has broken off the last table, so that labels and further columns come next.
  [[nodiscard]] bool expects_columns() const { return was_broken_off_; }
  /// Passes them to the job, over the ring asked for.
  void finish();

 private:
  [[nodiscard]] AnyMatrix in_ring(AnyMatrix a, const Ring& ring);
  [[nodiscard]] bool is_echo(const std::vector<AnyMatrix>& matrices);
  void settle_shape();
  void join_columns();

  ListScope& scope_;
  std::vector<AnyMatrix> matrices_;
  std::optional<Ring> ring_;
  bool is_ring_used_ = true;
  std::optional<std::pair<std::size_t, std::size_t>> shape_;
  std::size_t typed_count_ = 0;  // How many of the last matrices a program may print again.

  std::vector<AnyMatrix> further_columns_;  // Of the last matrix.
  std::size_t last_cols_ = 0;               // With those.
  std::optional<std::size_t> next_column_;  // As a title has announced it.
  bool is_broken_off_ = false;              // pandas ends the labels of such a part by a backslash.
  bool was_broken_off_ = false;
};

}  // namespace exalin::detail
