#include "sparse/elimination/lattice_jobs.hpp"

#include <algorithm>
#include <utility>

#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/sweep.hpp"

namespace exalin::detail::sparse {

// The canonical kernel of B above A starts with [I | -X].
std::optional<Rows<Integer>> solution_from_kernel(const Rows<Integer>& a, const Rows<Integer>& b,
                                                  const Context& context) {
  Rows<Integer> form = b;
  form.append_rows(a);
  form = transposed(form, context);
  form = kernel_of(std::move(form), no_bound, context);
  Indices rows = first_indices(form.rows());
  std::erase_if(rows, [&](Index i) { return std::ranges::min(form.columns_of(i)) >= b.rows(); });
  form = swept_form(selected(form, rows, first_indices(form.cols)), 0, context);
  if (form.rows() < b.rows()) return std::nullopt;
  for (std::size_t i = 0; i < b.rows(); ++i) {
    if (form.row(i).columns[0] != i || form.row(i).values[0] != 1) return std::nullopt;
  }
  rows = first_indices(b.rows());
  Rows<Integer> x = selected(form, rows, unlisted(rows, form.cols));
  const Scalars<Integer> scalars(a.ring);
  for (Integer& value : x.values) value = scalars.negate(value);
  return x;
}

}  // namespace exalin::detail::sparse
