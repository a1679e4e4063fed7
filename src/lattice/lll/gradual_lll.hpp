#pragma once
#include <exalin/integer_matrix.hpp>

#include "integer/storage/archiving.hpp"

// The fast path of LLL, for any rows: long, skew or dependent.
//
// It reduces (2^gain * rows | identity) while the gain rises from where the rows do not matter to
// where the identity does not. A basis that is reduced for one gain is nearly so for the next, so
// doubles suffice for each step. A rise by k bits depends on the leading k bits only, which gives a
// recursion like that of the fast gcd (Novocin, Stehle and Villard, "An LLL-reduction algorithm
// with quasi-linear time complexity"). Relations among the rows end as zero rows.

namespace exalin::detail {

struct GradualOptions {
  double delta;  ///< Below 1.
  bool wants_transform;
  /// Then the rows are first tried as they are, which does unless they are skew.
  bool expects_independence;
};

struct GradualReduction {
  void transfer(Archive& archive) { archive(rows, transform, is_complete); }

  IntegerMatrix rows;  ///< Generators of the same lattice. That they are reduced is not proved.
  IntegerMatrix transform;  ///< Unimodular, if it is wanted.
  bool is_complete;         ///< False if doubles were too short.
};

/// A rough time for reducing these rows, or those with this Gram matrix.
[[nodiscard]] double lll_nanoseconds(const IntegerMatrix& a);

/// For at least one row.
[[nodiscard]] GradualReduction gradual_lll(const IntegerMatrix& rows, const GradualOptions& options,
                                           const Context& context);

}  // namespace exalin::detail
