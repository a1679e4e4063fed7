#pragma once
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "sparse/elimination/peeling.hpp"

// Elimination of systems that stay sparse in some order. Each function gives nothing once it is
// likely to take longer than the `rival_time` of another method, or too much memory.

namespace exalin::detail::sparse {

/// An order of the columns gives each a key, and the pivot of a row is its column of least key.
/// In this one the structural pivots stay pivots, and the columns found last are eliminated first.
/// It hardly depends on the numbering.
[[nodiscard]] Indices keys_of_peeling(const Peeling& peeling, const Pattern& a);

struct OrderedJob {
  std::span<const Index> keys;
  double rival_time = 0;
  /// Over a field, the columns without a pivot whose key is below this are left out.
  std::size_t first_wanted = 0;
  /// If there are any, the rows of the other pivots are left out.
  std::span<const Index> wanted_pivots = {};
};

struct OrderedForm {
  /// The reduced echelon form by ascending keys. A row starts with its pivot 1, in no further
  /// order.
  Rows<Integer> form;
  /// Over Z/n: further rows, which are zero in the pivot columns, and had no unit for a pivot.
  Rows<Integer> rest;
  Indices used_rows;  ///< Those that gave the pivots.
  double time = 0;
};

/// Over a finite ring. The rows are taken from the simplest on, so their given order hardly
/// matters.
[[nodiscard]] std::optional<OrderedForm> eliminate_in_order(const Rows<Integer>& a,
                                                            const OrderedJob& job,
                                                            const Context& context);

/// Over a field: the reduced echelon form without the columns before `first_wanted` that have no
/// pivot. It takes the columns one by one, which suits a wide A.
template <class Value>
[[nodiscard]] std::optional<Rows<Value>> eliminate_by_columns(const Rows<Value>& a,
                                                              std::size_t first_wanted,
                                                              double rival_time,
                                                              const Context& context);

/// The first column of each row.
[[nodiscard]] Indices leading_columns(const Pattern& form);

/// From a form whose rows start with pivots 1: for each other column, from the left, the vector of
/// {x : Ax = 0} that is 1 there and 0 in the rest of them.
template <class Value>
[[nodiscard]] Rows<Value> kernel_from_form(const Rows<Value>& form, const Context& context);

}  // namespace exalin::detail::sparse
