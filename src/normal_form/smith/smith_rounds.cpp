#include "normal_form/smith/smith_rounds.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/howell/howell_pivot.hpp"
#include "dense/storage/linear_combinations.hpp"

// Unit pivots are eliminated blockwise, and what remains is divided by its content. If that is 1
// though no entry is a unit, additions make units: as many as they can, in disjoint groups of rows
// and columns, since each round reads the whole matrix.

namespace exalin::detail::forms {
namespace {

// Adds the multiple of `source`, of least size, that leaves the gcd of both contents as content.
// It exists, since each prime rules out at most one residue of the factor.
Integer add_keeping_content(const Block& target, const ConstBlock& source, const Integer& wanted) {
  const Integer& n = target.ring->characteristic;
  for (Integer factor = 1, added = 0;; factor = factor > 0 ? -factor : 1 - factor) {
    add_multiple(target, mod(factor - added, n), source);
    added = factor;
    if (content(target, n) == wanted) return factor;
  }
}

// Gives some rows of the transpose the content 1, which the whole matrix has.
std::vector<Addition> merge_columns(const Block& columns, std::vector<Integer>& contents,
                                    const Context& context) {
  std::vector<Addition> additions;
  std::vector<bool> is_used(contents.size());
  while (true) {
    poll(context);
    std::vector<std::size_t> group;
    Integer common = columns.ring->characteristic;
    for (std::size_t j = 0; j < contents.size() && common != 1; ++j) {
      if (is_used[j] || (contents[j] % common).is_zero()) continue;
      common = gcd(common, contents[j]);
      group.push_back(j);
    }
    if (common != 1) return additions;
    const std::size_t target = group.front();
    for (const std::size_t j : group) {
      is_used[j] = true;
      if (j == target) continue;
      contents[target] = gcd(contents[target], contents[j]);
      additions.push_back(
          {target, j, add_keeping_content(columns.row(target), columns.row(j), contents[target])});
    }
  }
}

// Puts units into columns of content 1.
std::vector<Addition> merge_rows(const Block& a, const Block& columns,
                                 const std::vector<Integer>& contents, const Context& context) {
  std::vector<Addition> additions;
  std::vector<std::size_t> used;
  for (std::size_t j = 0; j < contents.size(); ++j) {
    if (contents[j] != 1) continue;
    poll(context);
    for (const std::size_t row : used) set(columns, j, row, 0);
    const std::optional<IdealGenerator> unit = find_ideal_generator(columns.row(j));
    if (!unit || unit->divisor != 1) continue;
    const std::vector<std::size_t>& rows = unit->positions;
    used.insert(used.end(), rows.begin(), rows.end());
    for (std::size_t k = 1; k < rows.size(); ++k) {
      additions.push_back({rows.front(), rows[k], unit->weights[k] % a.ring->characteristic});
      add_multiple(a.row(rows.front()), additions.back().factor, a.row(rows[k]));
    }
  }
  return additions;
}

}  // namespace

void for_each_smith_round(Matrix a, const std::function<void(const SmithRound&)>& visit,
                          const Context& context) {
  const std::size_t length = std::min(a.rows(), a.cols());
  const Context quiet = without_progress(context);
  Integer divisor = 1;
  while (!a.is_zero()) {
    const auto left = static_cast<double>(std::min(a.rows(), a.cols()));
    report_progress(context, "Smith form", 1 - left / static_cast<double>(length));
    std::vector<Addition> column_additions;
    std::vector<Addition> row_additions;
    if (!a.ring().is_field()) {
      if (const Integer common = content(block_of(a), a.ring().size()); common != 1) {
        a = quotient_modulo(block_of(a), common, a.ring().size() / common, quiet);
        divisor *= common;
      }
      Matrix columns = transposed(block_of(a), quiet);
      std::vector<Integer> contents;
      for (std::size_t j = 0; j < a.cols(); ++j) {
        poll(context);
        contents.push_back(content(block_of(columns).row(j), a.ring().size()));
      }
      if (std::ranges::find(contents, Integer(1)) == contents.end()) {
        column_additions = merge_columns(block_of(columns), contents, context);
        a = transposed(block_of(columns), quiet);
      }
      row_additions = merge_rows(block_of(a), block_of(columns), contents, context);
    }
    const BlockLu lu(a, quiet);
    visit({divisor, column_additions, row_additions, a, lu});
    if (a.ring().is_field()) return;
    a = lu.schur_complement();
  }
}

}  // namespace exalin::detail::forms
