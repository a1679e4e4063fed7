#include <algorithm>

#include "dense/storage/block.hpp"
#include "dense/storage/plane.hpp"

// Moving columns to other positions.

namespace exalin::detail {
namespace {

struct Run {
  std::size_t target;
  std::size_t source;
  std::size_t length;
};

// Cut so that each part lies in one word of the target and one of the source.
template <class Visit>
void for_each_word_part(Run run, const Visit& visit) {
  while (run.length != 0) {
    const std::size_t length =
        std::min(run.length, 64 - std::max(run.target % 64, run.source % 64));
    visit(Run{run.target, run.source, length});
    run = {run.target + length, run.source + length, run.length - length};
  }
}

void copy_sliced_run(const Block to, const ConstBlock from, const Run& run) {
  const std::size_t words = to.ring->unit_bytes / 8;
  for_each_word_part(run, [&](const Run part) {
    const std::uint64_t mask = ~std::uint64_t{0} >> (64 - part.length) << part.target % 64;
    for (std::size_t w = 0; w < words; ++w) {
      std::byte* target = to.data + 8 * (part.target / 64 * words + w);
      const std::byte* source = from.data + 8 * (part.source / 64 * words + w);
      for (std::size_t i = 0; i < to.rows;
           ++i, target += to.row_stride, source += from.row_stride) {
        const std::uint64_t bits = *typed<std::uint64_t>(source) >> part.source % 64
                                                                        << part.target % 64;
        *typed<std::uint64_t>(target) ^= (*typed<std::uint64_t>(target) ^ bits) & mask;
      }
    }
  });
}

template <std::size_t Bytes>
void copy_short_run(const Block to, const ConstBlock from) {
  for (std::size_t i = 0; i < to.rows; ++i) std::memcpy(to.row_data(i), from.row_data(i), Bytes);
}

void copy_run(const Block& target, const ConstBlock& source, const Run& run) {
  if (is_sliced(*target.ring)) {
    const bool is_aligned = run.target % 64 == 0 && run.source % 64 == 0;
    const std::size_t whole = is_aligned ? run.length / 64 * 64 : 0;
    copy(column_range(target, run.target, whole), column_range(source, run.source, whole));
    return copy_sliced_run(target, source,
                           {run.target + whole, run.source + whole, run.length - whole});
  }
  const Block to = column_range(target, run.target, run.length);
  const ConstBlock from = column_range(source, run.source, run.length);
  switch (run.length * target.ring->unit_bytes) {
    case 1:
      return copy_short_run<1>(to, from);
    case 2:
      return copy_short_run<2>(to, from);
    case 4:
      return copy_short_run<4>(to, from);
    default:
      return copy(to, from);
  }
}

// A few rows at a time, so that their cache lines serve many runs.
void copy_runs(const Block& target, const ConstBlock& source, std::span<const Run> runs) {
  const bool is_short = runs.empty() || (runs.size() == 1 && runs[0].length <= 64);
  const std::size_t band = is_short ? target.rows : 32;
  for (std::size_t first = 0; first < target.rows && !runs.empty(); first += band) {
    const std::size_t rows = std::min(band, target.rows - first);
    for (std::size_t plane = 0; plane < target.ring->degree; ++plane) {
      const Block to = plane_of(target.row_range(first, rows), plane);
      const ConstBlock from = plane_of(source.row_range(first, rows), plane);
      for (const Run& run : runs) copy_run(to, from, run);
    }
  }
}

// From the listed columns to 0, 1, 2, ...
std::vector<Run> gathering_runs(std::span<const std::size_t> cols) {
  std::vector<Run> runs;
  for (std::size_t j = 0; j < cols.size(); ++j) {
    if (j == 0 || cols[j] != cols[j - 1] + 1) runs.push_back({j, cols[j], 0});
    ++runs.back().length;
  }
  return runs;
}

// Single bits move at a nanosecond each; two transposes and whole rows are much faster.
bool is_scattered(const ConstBlock& wide, std::size_t runs) {
  return is_sliced(*wide.ring) && wide.rows >= 32 && runs > 16 + wide.cols / 8;
}

constexpr std::size_t transposed_band = 512;

}  // namespace

void copy_columns(const Block& target, std::size_t target_col, const ConstBlock& source,
                  std::size_t source_col, std::size_t count) {
  const Run run{target_col, source_col, count};
  if (count != 0) copy_runs(target, source, {&run, 1});
}

void gather_columns(const Block& target, const ConstBlock& source,
                    std::span<const std::size_t> cols) {
  const std::vector<Run> runs = gathering_runs(cols);
  if (!is_scattered(source, runs.size()) || target.cols != cols.size()) {
    return copy_runs(target, source, runs);
  }
  for (std::size_t first = 0; first < source.rows; first += transposed_band) {
    const std::size_t rows = std::min(transposed_band, source.rows - first);
    const Matrix turned = transposed(source.row_range(first, rows), {.threads = 1});
    const Matrix chosen = select_rows(block_of(turned), cols);
    transpose_into(target.row_range(first, rows), block_of(chosen), {.threads = 1});
  }
}

void scatter_columns(const Block& target, std::span<const std::size_t> cols,
                     const ConstBlock& source) {
  std::vector<Run> runs = gathering_runs(cols);
  for (Run& run : runs) std::swap(run.target, run.source);
  if (!is_scattered(target, runs.size())) return copy_runs(target, source, runs);
  for (std::size_t first = 0; first < source.rows; first += transposed_band) {
    const std::size_t rows = std::min(transposed_band, source.rows - first);
    Matrix turned = transposed(target.row_range(first, rows), {.threads = 1});
    const Matrix chosen = transposed(source.row_range(first, rows), {.threads = 1});
    scatter_rows(block_of(turned), cols, block_of(chosen));
    transpose_into(target.row_range(first, rows), block_of(turned), {.threads = 1});
  }
}

Matrix select_columns(const ConstBlock& a, std::span<const std::size_t> cols) {
  Matrix result = zero_matrix(*a.ring, a.rows, cols.size());
  gather_columns(block_of(result), a, cols);
  return result;
}

}  // namespace exalin::detail
