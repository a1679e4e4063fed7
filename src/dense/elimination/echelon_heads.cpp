#include <exalin/echelon.hpp>

#include "core/limits.hpp"

namespace exalin::detail {

std::vector<std::optional<std::size_t>> heads_of(const std::vector<std::size_t>& pivots,
                                                 std::size_t cols) {
  require_memory({}, 16 * static_cast<double>(cols), "the list of heads");
  std::vector<std::optional<std::size_t>> heads(cols);
  for (std::size_t i = 0; i < pivots.size(); ++i) heads.at(pivots[i]) = i;
  return heads;
}

}  // namespace exalin::detail
