#include "integer/elimination/placed_blocks.hpp"

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {

RationalMatrix assembled(std::size_t rows, std::size_t cols, std::vector<PlacedBlock> blocks,
                         const Context& context) {
  if (blocks.size() == 1 && blocks[0].rows.size() == rows && blocks[0].cols.size() == cols &&
      std::ranges::is_sorted(blocks[0].rows) && std::ranges::is_sorted(blocks[0].cols)) {
    return std::move(blocks[0].matrix);
  }
  std::vector<Integer> denominators(rows, 1);
  for (const PlacedBlock& block : blocks) {
    poll(context);
    for (std::size_t i = 0; i < block.rows.size(); ++i) {
      Integer& common = denominators[block.rows[i]];
      common = lcm(common, block.matrix.row_denominators()[i]);
    }
  }
  IntegerMatrix numerators(rows, cols);
  for (PlacedBlock& block : blocks) {
    for (std::size_t i = 0; i < block.rows.size(); ++i) {
      poll(context);
      const Integer factor = denominators[block.rows[i]] / block.matrix.row_denominators()[i];
      std::vector<Integer> row = block.matrix.row_numerators().row(i);
      for (std::size_t j = 0; j < row.size(); ++j) {
        if (row[j].is_zero()) continue;
        if (factor != 1) row[j] *= factor;
        numerators.set(block.rows[i], block.cols[j], row[j]);
      }
    }
    block.matrix = {};
  }
  return {std::move(numerators), std::move(denominators), context};
}

std::vector<std::size_t> renamed(std::span<const std::size_t> positions,
                                 std::span<const std::size_t> names) {
  std::vector<std::size_t> result;
  result.reserve(positions.size());
  for (const std::size_t position : positions) result.push_back(names[position]);
  return result;
}

}  // namespace exalin::detail
