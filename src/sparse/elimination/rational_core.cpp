#include "sparse/elimination/rational_core.hpp"

#include <exalin/rational_elimination.hpp>

#include "core/limits.hpp"
#include "dense/howell/howell.hpp"
#include "integer/elimination/primes.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

// Column dependent[j] of S is row j of `numerators`, over denominators[j], times the independent
// columns.
struct ColumnRelations {
  Indices independent;
  Indices dependent;
  Rows<Integer> numerators{Ring::integers(), 0};
  std::vector<Integer> denominators;
};

template <class Value>
std::optional<Peeled<Integer>> modulo(const Peeled<Value>& a, std::uint64_t prime) {
  std::optional<Rows<Integer>> matrix = residues(a.matrix, prime_field(prime));
  if (!matrix) return std::nullopt;
  Peeled<Integer> result{a, std::move(*matrix)};
  for (std::size_t t = 0; t < a.pivots(); ++t) {
    if (pivot_entry(result, t) == nullptr) return std::nullopt;
  }
  return result;
}

// `by_column` has a row for each column of S: its entries in the crossing rows.
void find_coordinates(ColumnRelations& relations, const Rows<Integer>& by_column,
                      const Context& context) {
  const Indices all = first_indices(by_column.cols);
  const auto dense = [&](const Indices& rows) {
    return RationalMatrix(dense_integers(selected(by_column, rows, all), context));
  };
  Indices nonzero = relations.dependent;
  std::erase_if(nonzero, [&](Index col) { return by_column.length(col) == 0; });
  const RationalMatrix x = *solve(dense(relations.independent), dense(nonzero), context);
  const Rows<Integer> numerators = sparse_rows(x.row_numerators(), context);
  relations.numerators.cols = all.size();
  std::size_t next = 0;
  for (const Index col : relations.dependent) {
    const bool is_zero = by_column.length(col) == 0;
    relations.denominators.push_back(is_zero ? 1 : x.row_denominators()[next]);
    if (!is_zero) relations.numerators.push_all(numerators.row(next++));
    relations.numerators.end_row();
  }
}

Rows<Integer> relation_vectors(const ColumnRelations& relations) {
  const std::size_t cols = relations.independent.size() + relations.dependent.size();
  const Rows<Integer> tails = spread(relations.numerators, relations.independent, cols);
  Rows<Integer> vectors(tails.ring, cols);
  for (std::size_t j = 0; j < tails.rows(); ++j) {
    vectors.push(relations.dependent[j], -relations.denominators[j]);
    vectors.append_row(tails.row(j));
  }
  return vectors;
}

// The coordinates modulo the prime, if each is that of a short integer. Most boundary maps and
// Laplacians have such a kernel.
bool guess_coordinates(ColumnRelations& relations, const Matrix& sample, const Context& context) {
  const Integer& prime = sample.ring().size();
  const Integer bound = prime / 16;
  const std::vector<std::size_t> cols(relations.dependent.begin(), relations.dependent.end());
  const Matrix solved = select_columns(block_of(sample), cols);
  Rows<Integer> rows(Ring::integers(), cols.size());
  for (std::size_t i = 0, k = 0; i < solved.rows(); ++i) {
    poll(context);
    push_nonzeros(rows, block_of(solved), i);
    rows.end_row();
    for (; k < rows.nonzeros(); ++k) {
      if (rows.values[k] > bound) rows.values[k] -= prime;
      if (rows.values[k] < -bound) return false;
    }
  }
  relations.numerators = transposed(rows, context);
  relations.denominators.assign(cols.size(), 1);
  return true;
}

// Once `bound` columns are independent, only those are filled in.
template <class Value>
ColumnRelations column_relations(const Peeled<Value>& a, std::size_t bound,
                                 const Context& context) {
  const std::size_t cols = a.free_cols.size();
  for (std::size_t attempt = 0;; ++attempt) {
    poll(context);
    std::optional<Peeled<Integer>> image = modulo(a, elimination_prime(attempt, context));
    if (!image) continue;
    auto [sample, pivots] =
        sample_rows(*image, bound, attempt == 0 ? Proof::unwanted : Proof::wanted, context);
    ColumnRelations relations;
    relations.independent.assign(pivots.begin(), pivots.end());
    if (pivots.size() >= std::min(bound, cols)) return relations;
    relations.dependent = unlisted(relations.independent, cols);
    const auto holds = [&](const ColumnRelations& found) {
      const auto vectors = from_integers<Value>(relation_vectors(found), a.matrix.ring);
      return images_of(a, vectors, Image::residual, context).nonzeros() == 0;
    };
    if (ColumnRelations guess = relations;
        guess_coordinates(guess, sample, context) && holds(guess)) {
      return guess;
    }
    sample = {sample.ring(), 0, 0};
    const Indices rows = crossing_rows(*image, relations.independent, context);
    image.reset();
    const Rows<Value> crossing = complement_columns(transposed(a, context), rows, context);
    find_coordinates(relations, transposed(integral_rows(crossing), context), context);
    if (rows.size() == a.other_rows.size() || holds(relations)) return relations;
  }
}

// Rows of the coordinates that generate all of them modulo integer vectors.
Indices fractional_generators(const ColumnRelations& relations, const Context& context) {
  Indices fractional = first_indices(relations.denominators.size());
  std::erase_if(fractional, [&](Index j) { return relations.denominators[j] == 1; });
  Integer common = 1;
  for (const Index j : fractional) common = lcm(common, relations.denominators[j]);
  if (fractional.empty() || common.bit_length() > tuning::howell_modulus_bits) return fractional;
  Rows<Integer> scaled =
      selected(relations.numerators, fractional, first_indices(relations.numerators.cols));
  for (std::size_t j = 0; j < scaled.rows(); ++j) {
    const Integer factor = common / relations.denominators[fractional[j]];
    for (std::size_t k = scaled.starts[j]; k < scaled.starts[j + 1]; ++k)
      scaled.values[k] *= factor;
  }
  const Matrix group = dense_residues(*residues(scaled, Ring::integers_mod(common)), context);
  const std::vector<std::size_t> used =
      group.ring().is_field()
          ? rank_profile(group, context).rows
          : howell_basis(detail::transposed(block_of(group), context), group.cols(), context)
                .used_rows;
  return composed(fractional, Indices(used.begin(), used.end()));
}

}  // namespace

std::optional<Peeled<Integer>> peeled_residues(const Peeled<Integer>& a, std::uint64_t prime) {
  return modulo(a, prime);
}

Indices crossing_rows(const Peeled<Integer>& a, const Indices& cols, const Context& context) {
  const Matrix columns = SchurOperator(a, context).columns(cols, context);
  const std::vector<std::size_t> rows = rank_profile(columns, context).rows;
  return {rows.begin(), rows.end()};
}

std::size_t rational_core_rank(const Peeled<Rational>& a, std::size_t bound,
                               const Context& context) {
  return column_relations(a, std::min(bound, a.other_rows.size()), context).independent.size();
}

Rows<Rational> rational_core_kernel(const Peeled<Rational>& a, const Context& context) {
  return from_integers<Rational>(relation_vectors(column_relations(a, no_bound, context)),
                                 a.matrix.ring);
}

Indices generating_columns(const Peeled<Integer>& a, const Context& context) {
  const std::size_t cols = a.free_cols.size();
  const ColumnRelations relations =
      column_relations(a, cols - std::min(cols - 1, tuning::spare_core_lines), context);
  if (relations.dependent.empty()) return first_indices(cols);
  Indices list = composed(relations.dependent, fractional_generators(relations, context));
  list.insert(list.end(), relations.independent.begin(), relations.independent.end());
  return list;
}

}  // namespace exalin::detail::sparse
