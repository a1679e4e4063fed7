#include "core/pattern.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"

namespace exalin::detail {
namespace {

Indices ascending_indices(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

// Augmenting paths by depth-first search, in phases that visit a column once and change direction
// (Pothen and Fan; Duff, Kaya and Ucar, "Design, implementation, and analysis of maximum
// transversal algorithms").
class RowMatching {
 public:
  explicit RowMatching(const Pattern& a)
      : a_(a), row_of_(a.cols, no_index), phase_of_(a.cols), looked_(a.rows()) {}

  /// The row of each column, if every row can have a column of its own.
  std::optional<Indices> complete(const Context& context) && {
    for (Indices open = ascending_indices(a_.rows()); !open.empty();) {
      poll(context);
      ++phase_;
      // The first search of a phase is a full one.
      if (!augment(open.back())) return std::nullopt;
      open.pop_back();
      std::erase_if(open, [&](Index row) { return augment(row); });
    }
    return std::move(row_of_);
  }

 private:
  struct Visit {
    Index row;
    Index tried = 0;
    Index col = no_index;
  };

  Index free_column(Index row) {
    const std::span<const Index> cols = a_.columns_of(row);
    for (Index& k = looked_[row]; k < cols.size(); ++k) {
      if (row_of_[cols[k]] == no_index) return cols[k];
    }
    return no_index;
  }

  bool augment(Index start) {
    for (path_.assign(1, {start}); !path_.empty();) {
      Visit& visit = path_.back();
      visit.col = free_column(visit.row);
      if (visit.col != no_index) {
        for (const Visit& step : path_) row_of_[step.col] = step.row;
        return true;
      }
      const std::span<const Index> cols = a_.columns_of(visit.row);
      if (visit.tried == cols.size()) {
        path_.pop_back();
        continue;
      }
      const Index k = visit.tried++;
      visit.col = cols[phase_ % 2 == 0 ? k : cols.size() - 1 - k];
      if (std::exchange(phase_of_[visit.col], phase_) != phase_) {
        path_.push_back({row_of_[visit.col]});
      }
    }
    return false;
  }

  const Pattern& a_;
  Indices row_of_;
  Indices phase_of_;  // Of the last visit to a column.
  Indices looked_;    // So many columns of a row are known to be taken.
  Index phase_ = 0;
  std::vector<Visit> path_;
};

// Tarjan's method, on the graph in which column j leads to the columns of row_of[j].
std::vector<Lines> components_along(const Pattern& a, const Indices& row_of,
                                    const Context& context) {
  struct Visit {
    Index col;
    Index place;  // In `open`.
    std::size_t next;
  };
  constexpr Index finished = no_index - 1;
  std::vector<Lines> parts;
  Indices lowest(a.cols, no_index);  // The first place in `open` that a column is known to reach.
  Indices open;
  std::vector<Visit> path;
  const auto enter = [&](Index col) {
    lowest[col] = static_cast<Index>(open.size());
    path.push_back({col, lowest[col], a.starts[row_of[col]]});
    open.push_back(col);
  };
  poll(context);
  for (Index root = 0; root < a.cols; ++root) {
    if (lowest[root] == no_index) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next < a.starts[row_of[visit.col] + std::size_t{1}]) {
        const Index other = a.columns[visit.next];
        if (lowest[other] == no_index) {
          enter(other);
        } else {
          lowest[visit.col] = std::min(lowest[visit.col], lowest[other]);
          ++visit.next;
        }
        continue;
      }
      if (lowest[visit.col] == visit.place) {
        Lines& part = parts.emplace_back();
        for (; open.size() > visit.place; open.pop_back()) {
          lowest[open.back()] = finished;
          part.rows.push_back(row_of[open.back()]);
          part.cols.push_back(open.back());
        }
        std::ranges::sort(part.rows);
        std::ranges::sort(part.cols);
      }
      path.pop_back();
    }
  }
  return parts;
}

}  // namespace

ColumnClasses::ColumnClasses(std::size_t cols) : parent_(ascending_indices(cols)), count_(cols) {}

void ColumnClasses::join(std::size_t a, std::size_t b) {
  const Index one = first_of(a);
  const Index other = first_of(b);
  if (one == other) return;
  parent_[std::max(one, other)] = std::min(one, other);
  --count_;
}

Index ColumnClasses::first_of(std::size_t col) {
  while (parent_[col] != col) col = parent_[col] = parent_[parent_[col]];
  return parent_[col];
}

std::vector<Lines> ColumnClasses::parts(std::span<const Index> some_column) {
  Indices part_of(parent_.size(), no_index);
  for (const Index col : some_column) {
    if (col != no_index) part_of[first_of(col)] = 0;
  }
  std::vector<Lines> result;
  for (std::size_t col = 0; col < parent_.size(); ++col) {
    const Index first = first_of(col);
    if (part_of[first] == no_index) continue;
    if (first == col) {
      part_of[col] = static_cast<Index>(result.size());
      result.emplace_back();
    }
    result[part_of[first]].cols.push_back(col);
  }
  for (std::size_t i = 0; i < some_column.size(); ++i) {
    if (some_column[i] != no_index) result[part_of[first_of(some_column[i])]].rows.push_back(i);
  }
  return result;
}

ColumnClasses column_classes(const Pattern& a) {
  ColumnClasses classes(a.cols);
  for (std::size_t i = 0; i < a.rows() && classes.count() > 1; ++i) {
    for (const Index col : a.columns_of(i)) classes.join(a.columns_of(i).front(), col);
  }
  return classes;
}

std::vector<Lines> independent_parts(const Pattern& a) {
  Indices some_column(a.rows(), no_index);
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (a.length(i) != 0) some_column[i] = a.columns_of(i).front();
  }
  return column_classes(a).parts(some_column);
}

std::vector<Lines> strong_components(const Pattern& a, const Context& context) {
  return components_along(a, ascending_indices(a.cols), context);
}

std::optional<std::vector<Lines>> triangular_parts(const Pattern& a, const Context& context) {
  const std::optional<Indices> row_of = RowMatching(a).complete(context);
  if (!row_of) return std::nullopt;
  return components_along(a, *row_of, context);
}

bool is_odd_arrangement(std::span<const Lines> parts) {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> cols;
  for (const Lines& part : parts) {
    rows.insert(rows.end(), part.rows.begin(), part.rows.end());
    cols.insert(cols.end(), part.cols.begin(), part.cols.end());
  }
  return is_odd_permutation(std::move(rows)) != is_odd_permutation(std::move(cols));
}

}  // namespace exalin::detail
