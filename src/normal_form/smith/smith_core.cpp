#include "normal_form/smith/smith_core.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/tuning.hpp"

namespace exalin::detail::forms {

SmithCore smith_core(const IntegerMatrix& a, Dropping dropping, const Context& context) {
  SmithCore core;
  core.content = content_of(a, context);
  core.matrix = divided_by(a, {}, std::vector(a.cols(), core.content), context);
  if (dropping == Dropping::none || std::min(a.rows(), a.cols()) < tuning::least_combined_size) {
    return core;
  }
  core.rows = plain_combinations(core.matrix, context);
  const IntegerMatrix columns = transpose(select_rows(core.matrix, core.rows.kept), context);
  core.cols = plain_combinations(columns, context);
  core.matrix = narrowed(transpose(select_rows(columns, core.cols.kept), context));
  return core;
}

IntegerMatrix with_dropped_columns(IntegerMatrix rows, const PlainCombinations& cols,
                                   const Context& context) {
  if (cols.dropped.empty()) return rows;
  const std::size_t width = cols.kept.size() + cols.dropped.size();
  const IntegerMatrix sums = multiply(rows, transpose(cols.coefficients, context), context);
  return narrowed(add(spread_columns(rows, cols.kept, width, context),
                      spread_columns(sums, cols.dropped, width, context), context));
}

}  // namespace exalin::detail::forms
