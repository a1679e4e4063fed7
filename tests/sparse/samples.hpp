#pragma once
#include <exalin/sparse_elimination.hpp>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "core/random.hpp"
#include "ring/integer_access.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/tuning.hpp"
#include "support/schoolbook.hpp"

// Sparse matrices and chain complexes for the tests.

namespace exalin::test {

enum class Entries { signs, any };

inline SparseMatrix random_sparse(const Ring& ring, std::size_t rows, std::size_t cols,
                                  std::size_t per_row, Entries entries) {
  detail::Random random(next_seed());
  const auto draw = [&]() -> Rational {
    const Integer sign = random.next() % 2 == 0 ? 1 : -1;
    if (entries == Entries::signs) return ring.is_finite() ? ring.from_integer(sign) : sign;
    if (ring.is_finite()) return detail::random_below(random, ring.size());
    return {sign * random.below(7), ring.is_field() ? 1 + random.below(3) : 1};
  };
  SparseBuilder builder(ring, rows, cols);
  for (std::size_t k = 0; k < rows * per_row && cols > 0; ++k) {
    const std::size_t col = random.below(cols);
    builder.add(k / per_row, col, draw());
  }
  return builder.finish();
}

/// While it lasts, matrices of the size of tests take the routes of large ones.
class SparseRoute {
 public:
  enum Kind { cheapest, in_order, by_pivots };

  explicit SparseRoute(Kind kind) {
    if (kind != cheapest) detail::tuning::dense_time_factor = 1e6;
    if (kind == in_order) detail::tuning::pivot_route_time = 1e6;
    if (kind == by_pivots) detail::tuning::least_race_share = detail::tuning::most_race_share = 0;
  }
  SparseRoute(const SparseRoute&) = delete;
  SparseRoute& operator=(const SparseRoute&) = delete;
  ~SparseRoute() {
    detail::tuning::dense_time_factor = factor_;
    detail::tuning::pivot_route_time = time_;
    detail::tuning::least_race_share = least_;
    detail::tuning::most_race_share = most_;
  }

 private:
  double factor_ = detail::tuning::dense_time_factor;
  double time_ = detail::tuning::pivot_route_time;
  double least_ = detail::tuning::least_race_share;
  double most_ = detail::tuning::most_race_share;
};

inline std::vector<std::size_t> random_order(std::size_t count) {
  detail::Random random(next_seed());
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), std::size_t{0});
  for (std::size_t i = 1; i < count; ++i) std::swap(order[i], order[random.below(i + 1)]);
  return order;
}

inline SparseMatrix shuffled(const SparseMatrix& a) {
  const std::vector<std::size_t> rows = random_order(a.rows());
  return submatrix(a, rows, random_order(a.cols()));
}

using Cell = std::vector<int>;
using Complex = std::vector<SparseMatrix>;

/// cells[k] lists the k-cells. boundary(cell, add) calls add(face, sign); unlisted faces are zero.
template <class Boundary>
Complex chain_complex(const std::vector<std::vector<Cell>>& cells, const Boundary& boundary) {
  Complex maps;
  for (std::size_t k = 1; k < cells.size(); ++k) {
    std::map<Cell, std::size_t> places;
    for (const Cell& face : cells[k - 1]) places.emplace(face, places.size());
    SparseBuilder builder(Ring::integers(), cells[k].size(), places.size());
    for (std::size_t i = 0; i < cells[k].size(); ++i) {
      boundary(cells[k][i], [&](const Cell& face, int sign) {
        if (const auto found = places.find(face); found != places.end()) {
          builder.add(i, found->second, sign);
        }
      });
    }
    maps.push_back(builder.finish());
  }
  return maps;
}

inline Cell without_vertex(Cell cell, std::size_t place) {
  cell.erase(cell.begin() + static_cast<std::ptrdiff_t>(place));
  return cell;
}

inline Complex simplicial_complex(const std::vector<std::vector<Cell>>& cells) {
  return chain_complex(cells, [](const Cell& cell, const auto& add) {
    for (std::size_t i = 0; i < cell.size(); ++i) add(without_vertex(cell, i), i % 2 == 0 ? 1 : -1);
  });
}

/// The sets of pairwise disjoint edges, up to this dimension.
inline Complex matching_complex(const std::vector<std::pair<int, int>>& edges, std::size_t top) {
  std::vector<std::vector<Cell>> cells{{Cell{}}};
  for (std::size_t k = 0; k <= top; ++k) {
    std::vector<Cell> larger;
    for (const Cell& cell : cells.back()) {
      unsigned used = 0;
      for (const int edge : cell) used |= 1U << edges[edge].first | 1U << edges[edge].second;
      for (int edge = cell.empty() ? 0 : cell.back() + 1; edge < std::ssize(edges); ++edge) {
        if (((used >> edges[edge].first | used >> edges[edge].second) & 1) != 0) continue;
        larger.emplace_back(cell).push_back(edge);
      }
    }
    cells.push_back(std::move(larger));
  }
  cells.erase(cells.begin());
  return simplicial_complex(cells);
}

inline Complex matchings(int vertices, std::size_t top) {
  std::vector<std::pair<int, int>> edges;
  for (int i = 0; i < vertices; ++i) {
    for (int j = i + 1; j < vertices; ++j) edges.emplace_back(i, j);
  }
  return matching_complex(edges, top);
}

inline Complex chessboard(int ranks, int files, std::size_t top) {
  std::vector<std::pair<int, int>> squares;
  for (int k = 0; k < ranks * files; ++k) squares.emplace_back(k / files, ranks + k % files);
  return matching_complex(squares, top);
}

/// The normalised bar complex of a group whose identity is 0.
template <class Times>
Complex bar_complex(int order, std::size_t top, const Times& times) {
  std::vector<std::vector<Cell>> cells{{Cell{}}};
  for (std::size_t k = 0; k < top; ++k) {
    std::vector<Cell> longer;
    for (const Cell& cell : cells.back()) {
      for (int g = 1; g < order; ++g) longer.emplace_back(cell).push_back(g);
    }
    cells.push_back(std::move(longer));
  }
  return chain_complex(cells, [&](const Cell& cell, const auto& add) {
    add(without_vertex(cell, 0), 1);
    for (std::size_t i = 1; i <= cell.size(); ++i) {
      Cell face = without_vertex(cell, std::min(i, cell.size() - 1));
      if (i < cell.size()) face[i - 1] = times(cell[i - 1], cell[i]);
      add(face, i % 2 == 0 ? 1 : -1);
    }
  });
}

inline Complex dihedral_bar_complex(int order, std::size_t top) {
  return bar_complex(order, top, [half = order / 2](int g, int h) {
    return (g + (g < half ? h : 2 * half - h)) % half + ((g >= half) != (h >= half) ? half : 0);
  });
}

}  // namespace exalin::test
