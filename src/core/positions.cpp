#include "core/positions.hpp"

#include <numeric>

namespace exalin::detail {

std::vector<std::size_t> all_positions(std::size_t count) { return positions_between(0, count); }

std::vector<std::size_t> positions_between(std::size_t first, std::size_t end) {
  std::vector<std::size_t> positions(end - first);
  std::iota(positions.begin(), positions.end(), first);
  return positions;
}

std::vector<std::size_t> positions_downwards(std::size_t count) {
  std::vector<std::size_t> positions(count);
  std::iota(positions.rbegin(), positions.rend(), std::size_t{0});
  return positions;
}

}  // namespace exalin::detail
