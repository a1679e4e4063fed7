#include <exalin/memory_budget.hpp>
#include <exalin/picture.hpp>

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "io/pictures/canvas.hpp"
#include "io/stream/text_writer.hpp"
#include "sparse/storage/storage.hpp"

namespace exalin {
namespace detail {
namespace {

// A dimension of a matrix, cut into equal blocks but for the last.
struct SpyAxis {
  SpyAxis(std::size_t entries, std::size_t most_cells)
      : length(entries),
        block(std::max<std::size_t>(1, (entries + most_cells - 1) / most_cells)),
        cells((entries + block - 1) / block) {}

  [[nodiscard]] double size_of(std::size_t cell) const {
    return static_cast<double>(std::min(block, length - cell * block));
  }

  std::size_t length;
  std::size_t block;
  std::size_t cells;
};

// The room for a side, where the longer side has `room`. A very thin matrix is stretched.
std::size_t room_for_side(std::size_t side, std::size_t other, std::size_t room) {
  const double share = static_cast<double>(side) / static_cast<double>(std::max(side, other) + 1);
  return static_cast<std::size_t>(std::ceil(std::max(share, 0.125) * static_cast<double>(room)));
}

class NonzeroMap {
 public:
  NonzeroMap(AnyMatrixView a, std::size_t most_rows, std::size_t most_cols, const Context& context)
      : down(a.rows(), most_rows), across(a.cols(), most_cols), counts_(down.cells * across.cells) {
    const auto count = [&](std::size_t i, std::size_t j) {
      ++counts_[i / down.block * across.cells + j / across.block];
    };
    if (const SparseMatrix* stored = a.sparse()) {
      sparse::for_each_entry(*stored, [&](const SparseRow& row, std::size_t k) {
        if (k == 0) poll(context);
        count(row.index(), row.columns()[k]);
      });
    } else {
      RowText text(a);
      for (std::size_t i = 0; i < down.length && across.length > 0; ++i) {
        poll(context);
        text.load(i);
        for (std::size_t j = 0; j < across.length; ++j) {
          if (!text.is_zero(j)) count(i, j);
        }
      }
    }
    // A thin last block would set the scale by a few entries.
    for (const double entries : counts_) densest_ = std::max(densest_, entries);
    densest_ /= static_cast<double>(down.block) * static_cast<double>(across.block);
  }

  /// From 0 for a zero block to 1 for the densest. The root keeps thin regions visible.
  [[nodiscard]] double shade(std::size_t i, std::size_t j) const {
    const double entries = counts_[i * across.cells + j];
    if (entries == 0) return 0;
    return std::min(1.0, std::sqrt(entries / down.size_of(i) / across.size_of(j) / densest_));
  }

  SpyAxis down;
  SpyAxis across;

 private:
  std::vector<double> counts_;
  double densest_ = 0;
};

Colour spy_colour(double shade) {
  const auto mix = [&](double light, double dark) {
    return static_cast<std::uint8_t>(light + (dark - light) * shade);
  };
  return {mix(170, 8), mix(200, 40), mix(235, 100)};
}

}  // namespace
}  // namespace detail

std::string spy_text(AnyMatrixView a, std::size_t width, std::size_t height,
                     const Context& context) {
  const MemoryBudget budget(context);
  constexpr std::size_t largest = 1000;
  const std::size_t lines = std::clamp<std::size_t>(height, 3, largest) - 2;
  const std::size_t pairs = std::clamp<std::size_t>(width, 4, largest) / 2 - 1;
  // A character is half as wide as high, so a square takes two.
  const bool is_whole = a.rows() <= lines && a.cols() <= pairs;
  const std::size_t room = std::min(lines, pairs);
  const detail::NonzeroMap map(
      a, is_whole ? lines : detail::room_for_side(a.rows(), a.cols(), room),
      is_whole ? pairs : 2 * detail::room_for_side(a.cols(), a.rows(), room), context);
  const std::size_t repeat = is_whole ? 2 : 1;
  const std::string edge = '+' + std::string(repeat * map.across.cells, '-') + "+\n";
  std::string text = edge;
  for (std::size_t i = 0; i < map.down.cells; ++i) {
    text += '|';
    for (std::size_t j = 0; j < map.across.cells; ++j) {
      text.append(repeat, " .:*#"[static_cast<std::size_t>(std::ceil(4 * map.shade(i, j)))]);
    }
    text += "|\n";
  }
  return text + edge;
}

void write_spy_png(std::ostream& out, AnyMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  constexpr std::size_t room = 1000;
  constexpr int margin = 4;
  const std::size_t most_rows = detail::room_for_side(a.rows(), a.cols(), room);
  const std::size_t most_cols = detail::room_for_side(a.cols(), a.rows(), room);
  const bool is_whole = std::max(a.rows(), a.cols()) <= room;
  const detail::NonzeroMap map(a, is_whole ? room : most_rows, is_whole ? room : most_cols,
                               context);
  const auto rows = static_cast<int>(map.down.cells);
  const auto cols = static_cast<int>(map.across.cells);
  const int scale = std::clamp(static_cast<int>(room) / std::max({rows, cols, 1}), 1, 32);
  detail::Canvas canvas(cols * scale + 2 * margin, rows * scale + 2 * margin);
  canvas.fill(margin - 2, margin - 2, cols * scale + 4, rows * scale + 4, {160, 160, 160});
  canvas.fill(margin - 1, margin - 1, cols * scale + 2, rows * scale + 2, {255, 255, 255});
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < cols; ++j) {
      const double shade = map.shade(i, j);
      if (shade == 0) continue;
      canvas.fill(margin + j * scale, margin + i * scale, scale, scale, detail::spy_colour(shade));
    }
  }
  canvas.write_png(out);
}

}  // namespace exalin
