#include "presentations/families.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <utility>
#include <vector>

namespace presentations {
namespace {

using exalin::SparseBuilder;
using Source = std::mt19937_64;  // Its numbers are the same everywhere; its distributions are not.
using Edges = std::vector<std::pair<std::size_t, std::size_t>>;

SparseBuilder integer_entries(std::size_t rows, std::size_t cols) {
  return {Ring::integers(), rows, cols, one_thread};
}

AnyMatrix finished(SparseBuilder& entries, const Ring& ring, Storage storage) {
  return stored(change_ring(entries.finish(), ring, one_thread), storage);
}

AnyMatrix dense_random(const Ring& ring, std::size_t n, std::uint64_t seed) {
  return random_rows(ring, n, n, seed);
}

AnyMatrix half_rank(const Ring& ring, std::size_t n, std::uint64_t seed) {
  return product(random_rows(ring, n, n / 2, seed), random_rows(ring, n / 2, n, ~seed));
}

AnyMatrix triangular(const Ring& ring, std::size_t n, std::uint64_t seed) {
  Source source(seed);
  SparseBuilder entries = integer_entries(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = i; j < n; ++j) entries.add(i, j, 1 + source() % 16);
  }
  return finished(entries, ring, Storage::dense);
}

// A random tree, which makes it connected, and further random edges.
Edges connected_graph(std::size_t vertices, std::size_t edge_count, std::uint64_t seed) {
  Source source(seed);
  Edges edges;
  for (std::size_t v = 1; v < vertices; ++v) edges.emplace_back(source() % v, v);
  while (edges.size() < edge_count) {
    const std::size_t v = 1 + source() % (vertices - 1);
    edges.emplace_back(source() % v, v);
  }
  return edges;
}

// Without the row and the column of the vertex n.
SparseBuilder laplacian_minor(std::size_t n, const Edges& edges) {
  SparseBuilder entries = integer_entries(n, n);
  for (const auto& [v, w] : edges) {
    entries.add(v, v, 1);
    if (w == n) continue;
    entries.add(w, w, 1);
    entries.add(v, w, -1);
    entries.add(w, v, -1);
  }
  return entries;
}

AnyMatrix sparse_laplacian(const Ring& ring, std::size_t n, std::uint64_t seed) {
  SparseBuilder entries = laplacian_minor(n, connected_graph(n + 1, 2 * n, seed));
  return finished(entries, ring, Storage::sparse);
}

AnyMatrix dense_laplacian(const Ring& ring, std::size_t n, std::uint64_t seed) {
  Source source(seed);
  Edges edges;
  for (std::size_t w = 1; w <= n; ++w) {
    for (std::size_t v = 0; v < w; ++v) {
      if (v + 1 == w || source() % 2 == 0) edges.emplace_back(v, w);
    }
  }
  SparseBuilder entries = laplacian_minor(n, edges);
  return finished(entries, ring, Storage::dense);
}

AnyMatrix incidence(const Ring& ring, std::size_t n, std::uint64_t seed) {
  const std::size_t vertices = n / 2 + 1;
  const Edges edges = connected_graph(vertices, n, seed);
  SparseBuilder entries = integer_entries(n, vertices);
  for (std::size_t i = 0; i < n; ++i) {
    entries.add(i, edges[i].first, -1);
    entries.add(i, edges[i].second, 1);
  }
  return finished(entries, ring, Storage::sparse);
}

// From the squares to the edges of a grid on the 3-torus. Each point has three of either.
AnyMatrix torus_boundary(const Ring& ring, std::size_t n, std::uint64_t /*seed*/) {
  const auto side = std::max<std::size_t>(2, std::lround(std::cbrt(static_cast<double>(n) / 3)));
  const std::array lengths{side, side, std::max<std::size_t>(1, n / (3 * side * side))};
  const std::array<std::size_t, 3> strides{1, side, side * side};
  const auto neighbour = [&](std::size_t point, std::size_t axis) {
    const std::size_t place = point / strides[axis] % lengths[axis];
    return point - place * strides[axis] + (place + 1) % lengths[axis] * strides[axis];
  };
  const std::size_t size = 3 * side * side * lengths[2];
  SparseBuilder entries = integer_entries(size, size);
  for (std::size_t square = 0; square < size; ++square) {
    const std::size_t point = square / 3, x = square % 3, y = (x + 1) % 3;
    entries.add(square, 3 * point + x, 1);
    entries.add(square, 3 * neighbour(point, x) + y, 1);
    entries.add(square, 3 * neighbour(point, y) + x, -1);
    entries.add(square, 3 * point + y, -1);
  }
  return finished(entries, ring, Storage::sparse);
}

AnyMatrix sparse_random(const Ring& ring, std::size_t n, std::uint64_t seed) {
  Source source(seed);
  SparseBuilder entries = integer_entries(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    for (int k = 0; k < 5; ++k) {
      const std::size_t col = k == 0 ? i : source() % n;
      entries.add(i, col, std::array{1, -1, 1, -1, 2, 3}[source() % 6]);
    }
  }
  return finished(entries, ring, Storage::sparse);
}

AnyMatrix banded(const Ring& ring, std::size_t n, std::uint64_t /*seed*/) {
  SparseBuilder entries = integer_entries(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    if (i > 0) entries.add(i, i - 1, 2);
    entries.add(i, i, 3);
    if (i + 1 < n) entries.add(i, i + 1, 2);
  }
  return finished(entries, ring, Storage::sparse);
}

AnyMatrix pascal(const Ring& ring, std::size_t n, std::uint64_t /*seed*/) {
  exalin::IntegerMatrix a(n, n);
  std::vector<Integer> row(n, 1);
  for (std::size_t i = 0; i < n; ++i) {
    a.set_row(i, row);
    for (std::size_t j = 1; j < n; ++j) row[j] += row[j - 1];
  }
  return change_ring(std::move(a), ring, one_thread);
}

AnyMatrix hilbert(const Ring& ring, std::size_t n, std::uint64_t /*seed*/) {
  SparseBuilder entries(ring, n, n);
  for (std::size_t k = 0; k < n * n; ++k) entries.add(k / n, k % n, Rational(1, k / n + k % n + 1));
  return finished(entries, ring, Storage::dense);
}

// I - P, where each row of P is a distribution less one absorbing state.
AnyMatrix stochastic(const Ring& /*ring*/, std::size_t n, std::uint64_t seed) {
  Source source(seed);
  exalin::IntegerMatrix numerators(n, n);
  std::vector<Integer> totals;
  std::vector<std::int64_t> row(n);
  for (std::size_t i = 0; i < n; ++i) {
    std::int64_t total = 1;
    for (std::int64_t& entry : row) {
      entry = -static_cast<std::int64_t>(source() % 100);
      total -= entry;
    }
    row[i] += total;
    numerators.set_row(i, row);
    totals.emplace_back(total);
  }
  return exalin::RationalMatrix(std::move(numerators), std::move(totals), one_thread);
}

constexpr std::array families{
    Family{.name = "random", .make = dense_random},
    Family{.name = "half-rank", .make = half_rank, .is_singular = true},
    Family{.name = "triangular", .make = triangular},
    Family{.name = "laplacian", .make = sparse_laplacian},
    Family{.name = "dense-laplacian", .make = dense_laplacian, .most_rows = 1500},
    Family{.name = "incidence", .make = incidence, .is_singular = true, .is_square = false},
    Family{.name = "boundary", .make = torus_boundary, .is_singular = true},
    Family{.name = "sparse", .make = sparse_random},
    Family{.name = "banded", .make = banded},
    Family{.name = "pascal", .make = pascal, .most_rows = 400},
    Family{.name = "hilbert", .make = hilbert, .has_fractions = true, .most_rows = 200},
    Family{.name = "stochastic", .make = stochastic, .has_fractions = true, .most_rows = 250},
};

}  // namespace

std::span<const Family> all_families() { return families; }

AnyMatrix random_rows(const Ring& ring, std::size_t rows, std::size_t cols, std::uint64_t seed) {
  const exalin::Context context{.threads = 1, .seed = seed};
  if (ring.is_finite()) return random_matrix(ring, rows, cols, context);
  return change_ring(exalin::random_integer_matrix(rows, cols, 8, context), ring, context);
}

}  // namespace presentations
