#include "terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace exalin::cli {
namespace {

constexpr std::size_t most_shown_rows = 50;
constexpr std::size_t longest_crowded_entry = 24;
constexpr std::string_view ellipsis = "...";

// A row or column, or nothing for those that are left out.
using Shown = std::optional<std::size_t>;

std::vector<Shown> both_ends(std::size_t count, std::size_t most) {
  std::vector<Shown> shown;
  for (std::size_t k = 0; k < std::min(count, most); ++k) {
    const bool is_late = count > most && k >= (most + 1) / 2;
    shown.emplace_back(is_late ? count - most + k : k);
  }
  if (count > most) shown.emplace(shown.begin() + static_cast<std::ptrdiff_t>((most + 1) / 2));
  return shown;
}

std::string entry_text(AnyMatrixView a, std::size_t i, std::size_t j) {
  if (const auto* finite = a.finite()) return finite->at(i, j).to_string();
  if (const auto* integers = a.integers()) return integers->at(i, j).to_string();
  if (const auto* rationals = a.rationals()) return rationals->at(i, j).to_string();
  if (const auto* sparse = a.sparse()) return sparse->at(i, j).to_string();
  return (*a.cyclotomics())[i][j].to_string();
}

class AlignedTable {
 public:
  AlignedTable(AnyMatrixView a, TerminalSize size)
      : a_(a), rows_(both_ends(a.rows(), std::max(most_shown_rows, size.height))) {
    for (const Shown col : both_ends(a.cols(), size.width / 2)) add_column(col);
    if (width() <= size.width) return;
    is_whole_ = false;
    // Both ends of a row are shown, with a gap between them.
    const std::size_t crowded =
        std::min(longest_crowded_entry, (size.width - 2) / std::min<std::size_t>(3, a.cols()));
    for (Column& column : columns_)
      shorten(column, std::max(crowded + 1, size.width / a.cols()) - 1);
    while (width() > size.width && columns_.size() > 3) drop_middle_column();
  }

  [[nodiscard]] bool is_whole() const { return is_whole_; }

  [[nodiscard]] std::string text() const {
    std::string lines;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      for (const Column& column : columns_) {
        lines.append(column.width - column.cells[i].size(), ' ').append(column.cells[i]) += ' ';
      }
      lines.back() = '\n';
    }
    return lines;
  }

 private:
  struct Column {
    std::vector<std::string> cells;
    std::size_t width = 0;
  };

  void add_column(Shown col) {
    Column& column = columns_.emplace_back();
    for (const Shown row : rows_) {
      is_whole_ = is_whole_ && row && col;
      column.cells.push_back(row && col ? entry_text(a_, *row, *col) : row ? "..." : ":");
      column.width = std::max(column.width, column.cells.back().size());
    }
    if (!col) gap_ = columns_.size() - 1;
  }

  [[nodiscard]] std::size_t width() const {
    std::size_t total = columns_.size() - 1;
    for (const Column& column : columns_) total += column.width;
    return total;
  }

  static void shorten(Column& column, std::size_t longest) {
    const std::size_t end = (longest - ellipsis.size()) / 2;
    for (std::string& cell : column.cells) {
      if (cell.size() > longest) cell.replace(end, cell.size() - 2 * end, ellipsis);
    }
    column.width = std::min(column.width, longest);
  }

  void drop_middle_column() {
    if (!gap_) {
      gap_ = columns_.size() / 2;
      columns_[*gap_] = {std::vector(rows_.size(), std::string(ellipsis)), ellipsis.size()};
      return;
    }
    const bool is_left_wider = 2 * *gap_ >= columns_.size();
    columns_.erase(columns_.begin() +
                   static_cast<std::ptrdiff_t>(is_left_wider ? --*gap_ : *gap_ + 1));
  }

  AnyMatrixView a_;
  std::vector<Shown> rows_;
  std::vector<Column> columns_;
  std::optional<std::size_t> gap_;
  bool is_whole_ = true;
};

}  // namespace

TerminalSize terminal_size(int descriptor) {
  constexpr unsigned short narrowest = 20;
  winsize size{};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0 || size.ws_col < narrowest) return {};
  return {size.ws_col, size.ws_row};
}

std::string aligned_matrix(AnyMatrixView a, TerminalSize size) {
  const std::string shape = fmt::format("{} x {} over {}", a.rows(), a.cols(), a.ring_name());
  const std::string header = "# exalin table v1: " + shape + '\n';
  if (a.rows() == 0 || a.cols() == 0) return header;
  const AlignedTable table(a, size);
  if (!table.is_whole()) {
    return table.text() + fmt::format("({}, shown in part; -o FILE writes all of it)\n", shape);
  }
  return (a.ring() && a.ring()->is_finite() ? header : "") + table.text();
}

}  // namespace exalin::cli
