#include <exalin/homology.hpp>

#include <gtest/gtest.h>

#include <set>

#include "sparse/samples.hpp"

namespace exalin {
namespace {

using test::Cell;
using test::Complex;

Complex complex_of_facets(const std::vector<Cell>& facets) {
  std::vector<std::vector<Cell>> cells(facets[0].size());
  std::set<Cell> layer;
  for (Cell facet : facets) {
    std::sort(facet.begin(), facet.end());
    layer.insert(facet);
  }
  for (std::size_t k = cells.size(); k-- > 0;) {
    cells[k].assign(layer.begin(), layer.end());
    layer.clear();
    for (const Cell& cell : cells[k]) {
      for (std::size_t i = 0; i <= k; ++i) layer.insert(test::without_vertex(cell, i));
    }
  }
  return test::simplicial_complex(cells);
}

Complex sphere(std::size_t dimension) {
  Cell simplex(dimension + 2);
  std::iota(simplex.begin(), simplex.end(), 0);
  std::vector<Cell> facets;
  for (std::size_t i = 0; i < simplex.size(); ++i)
    facets.push_back(test::without_vertex(simplex, i));
  return complex_of_facets(facets);
}

// A square of size x size cells with opposite sides glued, one pair of them with a twist or not.
Complex glued_square(int size, bool is_twisted) {
  const auto vertex = [&](int x, int y) {
    return x % size * size + (x == size && is_twisted ? size - y : y) % size;
  };
  std::vector<Cell> facets;
  for (int k = 0; k < size * size; ++k) {
    const int x = k / size;
    const int y = k % size;
    facets.push_back({vertex(x, y), vertex(x + 1, y), vertex(x + 1, y + 1)});
    facets.push_back({vertex(x, y), vertex(x, y + 1), vertex(x + 1, y + 1)});
  }
  return complex_of_facets(facets);
}

// The join of two polygons with 2p vertices each is a 3-sphere, on which Z/p turns the first by 2
// steps and the second by 2q. A cell is the least in its orbit, with the vertices of an edge in the
// direction of the turn.
Complex lens_space(int p, int q) {
  const int n = 2 * p;
  const auto least = [&](Cell cell) {
    Cell best = cell;
    for (int turn = 1; turn < p; ++turn) {
      for (int& v : cell) v = v < n ? (v + 2) % n : n + (v + 2 * q) % n;
      best = std::min(best, cell);
    }
    return best;
  };
  std::vector<std::set<Cell>> orbits(4);
  for (int k = 0; k < n * n; ++k) {
    const Cell facet{k / n, (k / n + 1) % n, n + k % n, n + (k + 1) % n};
    for (unsigned subset = 1; subset < 16; ++subset) {
      Cell cell;
      for (int i = 0; i < 4; ++i) {
        if ((subset >> i & 1) != 0) cell.push_back(facet[i]);
      }
      orbits[cell.size() - 1].insert(least(cell));
    }
  }
  std::vector<std::vector<Cell>> cells;
  for (const auto& layer : orbits) cells.emplace_back(layer.begin(), layer.end());
  return test::chain_complex(cells, [&](const Cell& cell, const auto& add) {
    for (std::size_t i = 0; i < cell.size(); ++i) {
      add(least(test::without_vertex(cell, i)), i % 2 == 0 ? 1 : -1);
    }
  });
}

Complex complex_over(Complex maps, const Ring& ring) {
  for (SparseMatrix& map : maps) map = to_ring(map, ring);
  return maps;
}

// The cycles generate all cycles modulo boundaries and have at most their orders. As a finitely
// generated group is no proper quotient of itself, they then split it as claimed.
void expect_generating_cycles(const Complex& maps, const std::vector<HomologyGroup>& groups) {
  const Ring& ring = maps[0].ring();
  const std::vector<HomologyGroupWithCycles> found = homology_with_cycles(maps);
  ASSERT_EQ(found.size(), groups.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    const auto& [group, cycles] = found[k];
    ASSERT_EQ(group, groups[k]) << k;
    const SparseMatrix down = k > 0 ? maps[k - 1] : SparseMatrix(ring, cycles.cols(), 0);
    const SparseMatrix up = k < maps.size() ? maps[k] : SparseMatrix(ring, 0, cycles.cols());
    EXPECT_TRUE((cycles * down).is_zero());
    SparseBuilder orders(ring, cycles.rows(), cycles.rows());
    std::size_t count = group.rank;
    for (const Integer& order : ElementaryDivisors{0, group.torsion}.to_list()) {
      orders.add(count, count, order);
      ++count;
    }
    EXPECT_EQ(cycles.rows(), count);
    const SparseMatrix all = union_of_rows(std::vector{up, cycles});
    const std::size_t cycle_rank = down.rows() - rank(down);
    EXPECT_EQ(rank(all), cycle_rank);
    if (ring.is_field()) continue;
    EXPECT_EQ(elementary_divisors(all).to_list(), std::vector<Integer>(cycle_rank, 1));
    EXPECT_EQ(elementary_divisors(union_of_rows(std::vector{up, orders.finish() * cycles})),
              elementary_divisors(up));
  }
}

// `expected` lists the first groups, between commas.
void expect_homology(const Complex& maps, const std::string& expected, bool with_cycles = true) {
  const std::vector<HomologyGroup> groups = homology(maps);
  std::string text;
  for (const HomologyGroup& group : groups) text += group.to_string(maps[0].ring()) + ", ";
  EXPECT_EQ(text.substr(0, expected.size() + 2), expected + ", ");
  if (with_cycles) expect_generating_cycles(maps, groups);
  // By the universal coefficient theorem, cohomology has the torsion of the degree below.
  Complex dual;
  for (std::size_t k = maps.size(); k-- > 0;) dual.push_back(transpose(maps[k]));
  const std::vector<HomologyGroup> cohomology = homology(dual);
  for (std::size_t k = 0; k <= maps.size(); ++k) {
    const HomologyGroup dual_group{groups[k].rank,
                                   k > 0 ? groups[k - 1].torsion : std::vector<DivisorRun>()};
    EXPECT_EQ(cohomology[maps.size() - k], dual_group) << k;
  }
}

TEST(Homology, OfSpheresAndSurfaces) {
  expect_homology(sphere(1), "Z, Z");
  expect_homology(sphere(5), "Z, 0, 0, 0, 0, Z");
  expect_homology(glued_square(20, false), "Z, Z^2, Z");
  const Complex klein = glued_square(20, true);
  expect_homology(klein, "Z, Z + Z/2, 0");
  expect_homology(complex_over(klein, Ring::rationals()), "Q, Q, 0");
  expect_homology(complex_over(klein, Ring::finite_field(2)), "GF(2), GF(2)^2, GF(2)");
  expect_homology(complex_over(klein, Ring::finite_field(9)), "GF(3^2), GF(3^2), 0");
}

TEST(Homology, OfProjectiveAndLensSpaces) {
  // clang-format off
  expect_homology(complex_of_facets({{1, 2, 3}, {1, 3, 4}, {1, 4, 5}, {1, 5, 6}, {1, 2, 6},
                                     {2, 3, 5}, {3, 4, 6}, {2, 4, 5}, {3, 5, 6}, {2, 4, 6}}),
                  "Z, Z/2, 0");
  // clang-format on
  expect_homology(lens_space(2, 1), "Z, Z/2, 0, Z");
  expect_homology(lens_space(12, 5), "Z, Z/12, 0, Z");
  expect_homology(complex_over(lens_space(7, 2), Ring::finite_field(7)),
                  "GF(7), GF(7), GF(7), GF(7)");
}

// Björner, Lovász, Vrećica and Živaljević; Bouc; Shareshian and Wachs.
TEST(Homology, OfChessboardAndMatchingComplexes) {
  expect_homology(test::chessboard(3, 4, 2), "Z, Z^2, Z");
  expect_homology(test::chessboard(5, 5, 4), "Z, 0, Z/3, Z^56, 0");
  expect_homology(test::matchings(7, 2), "Z, Z/3, Z^20");
  expect_homology(test::matchings(9, 3), "Z, 0, Z^42 + (Z/3)^8, Z^70");
  expect_homology(test::matchings(10, 4), "Z, 0, Z/3, Z^1216, 0", false);
}

TEST(Homology, OfFiniteGroups) {
  expect_homology(test::bar_complex(6, 4, [](int g, int h) { return (g + h) % 6; }),
                  "Z, Z/6, 0, Z/6");
  expect_homology(test::bar_complex(4, 5, [](int g, int h) { return g ^ h; }),
                  "Z, (Z/2)^2, Z/2, (Z/2)^3, (Z/2)^2");
  expect_homology(test::dihedral_bar_complex(6, 4), "Z, Z/2, 0, Z/6");
  expect_homology(test::dihedral_bar_complex(8, 4), "Z, (Z/2)^2, Z/2, (Z/2)^2 + Z/4");
}

TEST(Homology, OfMapsThatAreZeroOrVast) {
  const Ring zz = Ring::integers();
  expect_homology({{zz, 0, 2}, {zz, 3, 0}}, "Z^2, 0, Z^3");
  expect_homology({{zz, 2, 2, {{0}, {1}}, {{4}, {6}}}}, "Z/2 + Z/12, 0");
  SparseMatrix vast(zz, 100'000'000, 100'000'000);
  vast.set(5, 99'999'999, 3);
  expect_homology({vast}, "Z^99999999 + Z/3, Z^99999999", false);
}

TEST(Homology, NamesTheDegreeOfAFault) {
  const auto error_of = [](const Complex& maps) -> std::string {
    try {
      return homology(maps)[0].to_string();
    } catch (const InvalidArgument& error) {
      return error.what();
    }
  };
  Complex maps = sphere(3);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "do not chain in degree 2",
                      error_of({maps[0], maps[1], maps[0]}));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "ZZ or a field",
                      error_of(complex_over(maps, Ring::integers_mod(4))));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "at least one", error_of({}));
  maps[2].add_to_entry(3, 0, 1);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "degree 2: row 4 of D3 D2", error_of(maps));
}

TEST(BoundaryMaps, HaveTheirKnownRanksAndDivisorsInAnyOrder) {
  const auto rank_modulo_prime = [](const SparseMatrix& a, int prime) {
    return rank(to_ring(a, Ring::finite_field(prime)));
  };
  const SparseMatrix bar = test::dihedral_bar_complex(16, 4).back();
  for (const SparseMatrix& a : {bar, transpose(test::shuffled(bar))}) {
    EXPECT_EQ(rank(a), 3165U);
    EXPECT_EQ(rank_modulo_prime(a, 2), 3162U);
    EXPECT_EQ(elementary_divisors(a), (ElementaryDivisors{3165, {{1, 3162}, {2, 2}, {8, 1}}}));
  }
  EXPECT_EQ(rank_modulo_prime(test::matchings(12, 3).back(), 2), 12440U);
  const SparseMatrix chess = test::shuffled(test::chessboard(6, 6, 4).back());
  EXPECT_EQ(rank_modulo_prime(chess, 3), 3380U);
  EXPECT_EQ(rank_modulo_prime(chess, 42013), 3390U);
  EXPECT_EQ(elementary_divisors(chess), (ElementaryDivisors{3390, {{1, 3380}, {3, 10}}}));
}

}  // namespace
}  // namespace exalin
