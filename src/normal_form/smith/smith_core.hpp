#pragma once
#include <exalin/integer_matrix.hpp>

#include "integer/structure/combinations.hpp"

// The first pass of Smith forms with transforms, which has to record what it does.

namespace exalin::detail::forms {

/// The kept rows and columns of A are content * matrix.
struct SmithCore {
  PlainCombinations rows;
  PlainCombinations cols;
  Integer content;
  IntegerMatrix matrix;
};

enum class Dropping { none, combinations };

[[nodiscard]] SmithCore smith_core(const IntegerMatrix& a, Dropping dropping,
                                   const Context& context);

/// Rows over the kept columns, with the same combinations of those in the dropped ones.
[[nodiscard]] IntegerMatrix with_dropped_columns(IntegerMatrix rows, const PlainCombinations& cols,
                                                 const Context& context);

}  // namespace exalin::detail::forms
