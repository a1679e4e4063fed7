#include "sparse/elimination/form_by_blocks.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "sparse/elimination/sweep.hpp"
#include "sparse/integer/contents.hpp"

namespace exalin::detail::sparse {

std::optional<Rows<Integer>> form_by_blocks(Rows<Integer>& a, const Context& context) {
  a.starts.erase(std::unique(a.starts.begin(), a.starts.end()), a.starts.end());
  std::vector<Part<Integer>> blocks = large_blocks(a);
  if (blocks.empty()) return std::nullopt;
  Rows<Integer> form(a.ring, a.cols);
  for (Part<Integer>& block : blocks) {
    form.append_rows(spread(swept_form(std::move(block.matrix), 0, context), block.col_of, a.cols));
  }
  Indices order = first_indices(form.rows());
  std::ranges::sort(order, {}, [&](Index i) { return form.columns_of(i).front(); });
  return selected(form, order, first_indices(a.cols));
}

}  // namespace exalin::detail::sparse
