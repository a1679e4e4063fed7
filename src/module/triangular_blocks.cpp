#include "module/triangular_blocks.hpp"

#include <algorithm>
#include <cstdint>

#include "core/limits.hpp"
#include "dense/storage/independent_parts.hpp"
#include "dense/storage/nonzero_columns.hpp"
#include "module/tuning.hpp"

namespace exalin::detail {
namespace {

// Whether most positions lead to the middle one, and it to them, within a few steps.
bool has_large_block(const ConstBlock& a) {
  const std::size_t words = (a.cols + 63) / 64;
  const std::size_t middle = a.rows / 2;
  std::vector<std::uint64_t> from(words);
  from[middle / 64] = std::uint64_t{1} << middle % 64;
  std::vector<std::uint64_t> to = from;
  const auto has = [](const auto& set, std::size_t i) { return (set[i / 64] >> i % 64 & 1) != 0; };
  for (std::size_t k = 0, read = 0; k < a.rows && read < 16; ++k) {
    const std::size_t i = (middle + k) % a.rows;
    if (!has(from, i)) continue;
    for (std::size_t w = 0; w < words; ++w) from[w] |= nonzero_mask(a, i, 64 * w);
    ++read;
  }
  std::size_t both = 0;
  for (std::size_t k = 0; k < 2 * a.rows; ++k) {
    const std::size_t i = (middle + k) % a.rows;
    if (!has(to, i) && (nonzero_mask(a, i, middle / 64 * 64) & to[middle / 64]) != 0) {
      to[i / 64] |= std::uint64_t{1} << i % 64;
    }
    if (k >= a.rows && has(to, i) && has(from, i)) ++both;
  }
  return 5 * both > 4 * a.rows;
}

}  // namespace

std::vector<Lines> triangular_blocks(const ConstBlock& a, const Context& context) {
  if (a.rows < tuning::triangular_search_size || a.rows >= no_index || has_large_block(a))
    return {};
  if (auto parts = worthwhile_parts(a, Permutations::simultaneous, context); !parts.empty())
    return parts;
  // The list of entries may take as much memory as the polynomial's own copies would.
  const double most_entries = 8 * packed_bytes(a) / sizeof(Index);
  Pattern pattern;
  pattern.cols = a.cols;
  for (std::size_t i = 0; i < a.rows; ++i, pattern.end_row()) {
    poll(context);
    for_each_nonzero(a, i,
                     [&](std::size_t j) { pattern.columns.push_back(static_cast<Index>(j)); });
    if (static_cast<double>(pattern.nonzeros()) > most_entries) return {};
  }
  std::vector<Lines> blocks = strong_components(pattern, context);
  const auto is_large = [&](const Lines& block) { return 5 * block.rows.size() > 4 * a.rows; };
  if (std::ranges::any_of(blocks, is_large)) blocks.clear();
  return blocks;
}

}  // namespace exalin::detail
