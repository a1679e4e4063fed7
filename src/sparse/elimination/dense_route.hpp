#pragma once
#include <cmath>

#include "core/pattern.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/costs.hpp"
#include "sparse/storage/rows.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {

/// What the dense code, which works block by block, would make of a sparse matrix.
struct DenseRoute {
  template <class Value>
  DenseRoute(const Rows<Value>& a, const Context& context) {
    if (!fits_densely(a.ring, a.rows(), a.cols, context)) return;
    const double scan = 4 * dense_product_time(a.ring, a.rows(), 0, a.cols);
    const double whole = dense_elimination_time(a.ring, a.rows(), a.cols);
    double by_blocks = 2 * scan;
    double cells = 0;
    for (const Lines& part : independent_parts(a)) {
      by_blocks += dense_elimination_time(a.ring, part.rows.size(), part.cols.size()) +
                   8 * tuning::dense_pivot_time;
      cells += static_cast<double>(part.rows.size()) * static_cast<double>(part.cols.size());
    }
    time = by_blocks < whole ? by_blocks : whole;
    share = cells / (static_cast<double>(a.rows()) * static_cast<double>(a.cols));
    // A fraction costs as much as many residues.
    const auto entries = static_cast<double>(a.nonzeros());
    has_full_blocks = entries >= tuning::dense_density * cells &&
                      entries >= tuning::full_block_length * static_cast<double>(a.rows()) &&
                      scan <= (a.ring.is_finite() ? 0.5 : 5) * tuning::pivot_route_time * entries;
  }

  double time = HUGE_VAL;  ///< Of the elimination; infinite if it does not fit.
  double share = 1;        ///< Of the cells that lie in blocks.
  bool has_full_blocks = false;
};

}  // namespace exalin::detail::sparse
