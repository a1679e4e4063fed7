#include "sparse/integer/modular_profile.hpp"

#include <algorithm>
#include <utility>

#include "integer/elimination/primes.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/rational_core.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/elimination/vector_lanes.hpp"

namespace exalin::detail::sparse {
namespace {

Minor minor_over_field(Rows<Integer> a, const Context& context);

Minor complement_minor_over_field(const Peeled<Integer>& a, const Context& context) {
  if (std::optional<Rows<Integer>> complement = sparse_complement(a, context)) {
    return minor_over_field(std::move(*complement), context);
  }
  if (a.other_rows.size() < a.free_cols.size()) {
    Minor found = complement_minor_over_field(transposed(a, context), context);
    return {std::move(found.cols), std::move(found.rows)};
  }
  const std::vector<std::size_t> pivots = sample_rows(a, no_bound, Proof::unwanted, context).pivots;
  Indices cols(pivots.begin(), pivots.end());
  return {crossing_rows(a, cols, context), std::move(cols)};
}

Minor minor_over_field(Rows<Integer> a, const Context& context) {
  Part<Integer> part = nonzero_part(std::move(a));
  if (part.row_of.empty()) return {};
  const Peeled<Integer> round = peel(std::move(part.matrix), context);
  const Minor rest = complement_minor_over_field(round, context);
  Minor found{round.pivot_rows, round.pivot_cols};
  for (const Index row : rest.rows) found.rows.push_back(round.other_rows[row]);
  for (const Index col : rest.cols) found.cols.push_back(round.free_cols[col]);
  return {composed(part.row_of, found.rows), composed(part.col_of, found.cols)};
}

}  // namespace

Minor invertible_minor(const Rows<Integer>& a, std::uint64_t prime, const Context& context) {
  return minor_over_field(*residues(a, prime_field(prime)), context);
}

std::optional<Minor> complement_minor(const Peeled<Integer>& a, std::uint64_t prime,
                                      const Context& context) {
  const std::optional<Peeled<Integer>> image = peeled_residues(a, prime);
  if (!image) return std::nullopt;
  return complement_minor_over_field(*image, context);
}

// The columns outside the profile are the pivots of the kernel, read from the other side. A small
// kernel is the shorter way to them, as that may take any pivots.
std::vector<bool> column_profile(const Rows<Integer>& a, From side, std::uint64_t prime,
                                 const Context& context) {
  const std::size_t cols = a.cols;
  Rows<Integer> image = *residues(a, prime_field(prime));
  bool is_kernel = false;
  if (2 * a.rows() >= cols) {
    Peeled<Integer> peeled = peel(std::move(image), context);
    is_kernel = 4 * peeled.free_cols.size() <= 3 * peeled.pivots();
    image = std::move(peeled.matrix);
  }
  if (is_kernel) image = kernel_of(std::move(image), no_bound, context);
  Indices order = first_indices(cols);
  if (is_kernel == (side == From::left)) std::ranges::reverse(order);
  const Rows<Integer> form = swept_form(spread(std::move(image), order, cols), cols, context);
  std::vector<bool> is_independent(cols, is_kernel);
  for (std::size_t i = 0; i < form.rows(); ++i) {
    is_independent[order[form.columns_of(i).front()]] = !is_kernel;
  }
  return is_independent;
}

}  // namespace exalin::detail::sparse
