#include "sparse/elimination/rational_core.hpp"

#include <exalin/rational_elimination.hpp>

#include "core/limits.hpp"
#include "dense/howell/howell.hpp"
#include "integer/elimination/primes.hpp"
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

// Rows of S that cross its independent columns in an invertible block.
Indices crossing_rows(const Peeled<Integer>& a, const Indices& cols, const Context& context) {
  const Matrix columns = SchurOperator(a, context).columns(cols, context);
  const std::vector<std::size_t> rows = rank_profile(columns, context).rows;
  return {rows.begin(), rows.end()};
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

// Once `bound` columns are independent, only those are filled in.
template <class Value>
ColumnRelations column_relations(const Peeled<Value>& a, std::size_t bound,
                                 const Context& context) {
  const std::size_t cols = a.free_cols.size();
  for (std::size_t attempt = 0;; ++attempt) {
    poll(context);
    std::optional<Peeled<Integer>> image = modulo(a, elimination_prime(attempt, context));
    if (!image) continue;
    const std::vector<std::size_t> pivots =
        sample_rows(*image, bound, attempt == 0 ? Proof::unwanted : Proof::wanted, context).pivots;
    ColumnRelations relations;
    relations.independent.assign(pivots.begin(), pivots.end());
    if (pivots.size() >= std::min(bound, cols)) return relations;
    relations.dependent = unlisted(relations.independent, cols);
    const Indices rows = crossing_rows(*image, relations.independent, context);
    image.reset();
    const Rows<Value> crossing = complement_columns(transposed(a, context), rows, context);
    find_coordinates(relations, transposed(integral_rows(crossing), context), context);
    if (rows.size() == a.other_rows.size()) return relations;
    const auto vectors = from_integers<Value>(relation_vectors(relations), a.matrix.ring);
    if (images_of(a, vectors, Image::residual, context).nonzeros() == 0) return relations;
  }
}

// The coordinates that are not integral, as a subgroup of (Q/Z)^r.
struct FractionalParts {
  Integer denominator = 1;
  Rows<Integer> scaled{Ring::integers(), 0};  // All coordinates, times the denominator.
  Indices generators;                         // These and `others` are rows of `scaled`.
  Indices others;

  [[nodiscard]] Matrix residues_of(const Indices& rows, const Context& context) const {
    const Rows<Integer> listed = selected(scaled, rows, first_indices(scaled.cols));
    return dense_residues(*residues(listed, Ring::integers_mod(denominator)), context);
  }
};

FractionalParts fractional_parts(const ColumnRelations& relations, const Context& context) {
  FractionalParts parts;
  parts.scaled = relations.numerators;
  Indices fractional;
  for (Index j = 0; j < relations.denominators.size(); ++j) {
    if (relations.denominators[j] == 1) continue;
    fractional.push_back(j);
    parts.denominator = lcm(parts.denominator, relations.denominators[j]);
  }
  if (fractional.empty()) return parts;
  for (std::size_t j = 0; j < parts.scaled.rows(); ++j) {
    const Integer factor = parts.denominator / relations.denominators[j];
    for (std::size_t k = parts.scaled.starts[j]; k < parts.scaled.starts[j + 1]; ++k) {
      parts.scaled.values[k] *= factor;
    }
  }
  const Matrix group = parts.residues_of(fractional, context);
  const std::vector<std::size_t> used =
      group.ring().is_field()
          ? rank_profile(group, context).rows
          : howell_basis(detail::transposed(block_of(group), context), group.cols(), context)
                .used_rows;
  const Indices places(used.begin(), used.end());
  parts.generators = composed(fractional, places);
  parts.others = composed(fractional, unlisted(places, fractional.size()));
  return parts;
}

// A basis of the combinations of dependent columns whose coordinates are integral.
Rows<Integer> integral_combinations(const FractionalParts& parts, const Context& context) {
  const std::size_t count = parts.scaled.rows();
  Indices fractional = parts.generators;
  fractional.insert(fractional.end(), parts.others.begin(), parts.others.end());
  Rows<Integer> basis = unit_rows<Integer>(parts.scaled.ring, count, unlisted(fractional, count));
  if (fractional.empty()) return basis;
  const Matrix generators = parts.residues_of(parts.generators, context);
  const auto lifted = [&](const Matrix& a) {
    return spread(sparse_rows(block_of(a), context), parts.generators, count);
  };
  const Rows<Integer> expressed =
      lifted(*solve(generators, parts.residues_of(parts.others, context), context));
  for (std::size_t j = 0; j < parts.others.size(); ++j) {
    basis.push(parts.others[j], -1);
    basis.append_row(expressed.row(j));
  }
  // A Howell form lifts to a triangular basis, once the denominator fills the gaps in its diagonal.
  const Rows<Integer> relations = lifted(left_kernel(generators, context));
  std::size_t next = 0;
  for (const Index generator : parts.generators) {
    if (next < relations.rows() && relations.columns_of(next).front() == generator) {
      basis.push_all(relations.row(next++));
    } else {
      basis.push(generator, parts.denominator);
    }
    basis.end_row();
  }
  return basis;
}

}  // namespace

std::size_t rational_core_rank(const Peeled<Rational>& a, std::size_t bound,
                               const Context& context) {
  return column_relations(a, std::min(bound, a.other_rows.size()), context).independent.size();
}

Rows<Rational> rational_core_kernel(const Peeled<Rational>& a, const Context& context) {
  return from_integers<Rational>(relation_vectors(column_relations(a, no_bound, context)),
                                 a.matrix.ring);
}

Rows<Integer> integer_core_kernel(const Peeled<Integer>& a, const Context& context) {
  const ColumnRelations relations = column_relations(a, no_bound, context);
  const FractionalParts parts = fractional_parts(relations, context);
  const std::size_t cols = a.free_cols.size();
  const Rows<Integer> basis = integral_combinations(parts, context);
  Rows<Integer> tails = product_of(basis, parts.scaled, context);
  const Integer divisor = -parts.denominator;
  for (Integer& value : tails.values) value /= divisor;
  tails = spread(std::move(tails), relations.independent, cols);
  const Rows<Integer> heads = spread(basis, relations.dependent, cols);
  Rows<Integer> kernel(basis.ring, cols);
  for (std::size_t j = 0; j < basis.rows(); ++j) {
    kernel.push_all(heads.row(j));
    kernel.append_row(tails.row(j));
  }
  return kernel;
}

Indices generating_columns(const Peeled<Integer>& a, const Context& context) {
  const ColumnRelations relations = column_relations(a, no_bound, context);
  Indices cols = composed(relations.dependent, fractional_parts(relations, context).generators);
  cols.insert(cols.end(), relations.independent.begin(), relations.independent.end());
  return cols;
}

}  // namespace exalin::detail::sparse
