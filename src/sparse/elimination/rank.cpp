#include <exalin/rational_elimination.hpp>

#include "core/limits.hpp"
#include "core/random_streams.hpp"
#include "sparse/elimination/canonical_form.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/ordered_elimination.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/elimination/rational_core.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

std::size_t dense_rank(const Rows<Integer>& a, const Context& context) {
  return rank(dense_residues(a, context), context);
}
std::size_t dense_rank(const Rows<Rational>& a, const Context& context) {
  return rank(dense_integers(integral_rows(a), context), context);
}

// Scales the rows and columns so that the entries of a spanning forest are 1. If that takes all
// entries to the prime field, A becomes those rows, in another order; else it is left as it is.
void scale_into_prime_field(Rows<Integer>& a, const Context& context) {
  narrow_to_prime_field(a);
  if (a.ring.degree() <= 1) return;
  const Scalars<Integer> scalars(a.ring);
  const Rows<Integer> by_column = transposed(a, context);
  std::vector<Integer> row_factors(a.rows());
  std::vector<Integer> col_factors(a.cols);
  // Gives a factor to each line that crosses this one and has none.
  const auto pass_on = [&](RowView<Integer> line, const Integer& own, std::vector<Integer>& factors,
                           Indices& reached) {
    for (std::size_t k = 0; k < line.size(); ++k) {
      if (!factors[line.columns[k]].is_zero()) continue;
      factors[line.columns[k]] = scalars.inverse(scalars.multiply(own, line.values[k]));
      reached.push_back(line.columns[k]);
    }
  };
  Rows<Integer> scaled(a.ring.base_ring(), a.cols);
  for (Index root = 0; root < a.rows(); ++root) {
    if (!row_factors[root].is_zero()) continue;
    row_factors[root] = 1;
    Indices rows{root};
    for (std::size_t next = 0; next < rows.size(); ++next) {
      poll(context);
      const RowView<Integer> row = a.row(rows[next]);
      const Integer& own = row_factors[rows[next]];
      Indices cols;
      pass_on(row, own, col_factors, cols);
      for (const Index col : cols) pass_on(by_column.row(col), col_factors[col], row_factors, rows);
      for (std::size_t k = 0; k < row.size(); ++k) {
        Integer value =
            scalars.multiply(scalars.multiply(own, row.values[k]), col_factors[row.columns[k]]);
        if (value >= scaled.ring.size()) return;
        scaled.push(row.columns[k], std::move(value));
      }
      scaled.end_row();
    }
  }
  a = std::move(scaled);
}
void scale_into_prime_field(Rows<Rational>& /*a*/, const Context& /*context*/) {}

// A regular numbering can lead the search for pivots astray. A second one costs little beside many
// passes.
void search_again_if_large(Peeled<Integer>& a, const Context& context) {
  const std::size_t cols = a.free_cols.size();
  if (cols < tuning::second_search_panels * lanes_over(a.matrix.ring) ||
      8 * a.matrix.bytes() > allowed_memory(context)) {
    return;
  }
  Indices order = first_indices(a.matrix.rows());
  Random random = random_stream(context.seed, RandomUse::sparse_row_order);
  for (std::size_t i = 1; i < order.size(); ++i) std::swap(order[i], order[random.below(i + 1)]);
  Peeled<Integer> other = peel(selected(a.matrix, order, first_indices(a.matrix.cols)), context);
  if (other.free_cols.size() <= tuning::second_search_share * cols) a = std::move(other);
}

std::optional<std::size_t> rank_in_order(const Peeled<Integer>& a, const Context& context) {
  const Indices keys = keys_of_peeling(a, a.matrix);
  const auto found =
      eliminate_in_order(a.matrix, {keys, complement_rival_time(a), a.matrix.cols}, context);
  return found ? std::optional(found->form.rows()) : std::nullopt;
}
std::optional<std::size_t> rank_in_order(const Peeled<Rational>& a, const Context& context) {
  const auto form = form_in_peeled_order(a, context);
  return form ? std::optional(form->rows()) : std::nullopt;
}

// A complement in fractions, or in residues that take memory, is too dear to be tried first.
bool has_cheap_pivots(const Peeled<Integer>& a) {
  const Ring& ring = a.matrix.ring;
  return a.other_rows.empty() || a.free_cols.empty() || ring.size().bit_length() <= 62 ||
         ring.characteristic().bit_length() > 64 || ring.degree() > 1;
}
bool has_cheap_pivots(const Peeled<Rational>& a) {
  return a.other_rows.empty() || a.free_cols.empty() || has_mostly_signs(a.matrix);
}

template <class Value>
FieldRank rank_of_full_complement(Peeled<Value> a, std::size_t bound, Proof proof,
                                  const Context& context) {
  FieldRank found;
  if (auto blocks = independent_blocks(a.matrix); !blocks.empty()) {
    a = unpeeled(Rows<Value>(a.matrix.ring, 0));
    for (Part<Value>& block : blocks) {
      const FieldRank more = rank_of(std::move(block.matrix), bound - found.rank, proof, context);
      found = {found.rank + more.rank, found.error_bound + more.error_bound};
    }
    return found;
  }
  if (a.other_rows.size() < a.free_cols.size()) a = transposed(a, context);
  if (has_cheap_pivots(a)) {
    if (const auto whole = rank_in_order(a, context)) return {std::min(bound, *whole)};
  }
  if constexpr (std::is_same_v<Value, Rational>) {
    forgo_costly_pivots(a);
    found.rank = rational_core_rank(a, bound - a.pivots(), context);
  } else {
    search_again_if_large(a, context);
    if (a.pivots() < bound) found = field_core_rank(a, bound - a.pivots(), proof, context);
  }
  return {std::min(bound, a.pivots() + found.rank), found.error_bound};
}

}  // namespace

template <class Value>
FieldRank rank_of(Rows<Value> a, std::size_t bound, Proof proof, const Context& context) {
  a = tall_form(std::move(a), context);
  if (a.nonzeros() == 0 || bound == 0) return {};
  if (suits_dense_code(a)) return {std::min(bound, dense_rank(a, context))};
  scale_into_prime_field(a, context);
  return rank_of(peel(std::move(a), context), bound, proof, context);
}

template <class Value>
FieldRank rank_of(Peeled<Value> a, std::size_t bound, Proof proof, const Context& context) {
  narrow_to_prime_field(a.matrix);
  std::size_t pivots = 0;
  FieldRank rest;
  while (true) {
    if (pivots + a.pivots() >= bound) return {bound};
    if (!has_cheap_pivots(a)) {
      if (const auto whole = rank_in_order(a, context)) return {std::min(bound, pivots + *whole)};
    }
    std::optional<Rows<Value>> complement = sparse_complement(a, context);
    if (!complement) {
      rest = rank_of_full_complement(std::move(a), bound - pivots, proof, context);
      break;
    }
    pivots += a.pivots();
    a.matrix = tall_form(std::move(*complement), context);
    if (suits_dense_code(a.matrix)) {
      rest = rank_of(std::move(a.matrix), bound - pivots, proof, context);
      break;
    }
    a = peel(std::move(a.matrix), context);
  }
  return {pivots + rest.rank, rest.error_bound};
}

template FieldRank rank_of(Rows<Integer>, std::size_t, Proof, const Context&);
template FieldRank rank_of(Rows<Rational>, std::size_t, Proof, const Context&);
template FieldRank rank_of(Peeled<Integer>, std::size_t, Proof, const Context&);
template FieldRank rank_of(Peeled<Rational>, std::size_t, Proof, const Context&);

}  // namespace exalin::detail::sparse
