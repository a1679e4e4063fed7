#include <exalin/homology.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/sparse_elimination.hpp>

#include <algorithm>
#include <array>
#include <iterator>

#include "core/limits.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/storage.hpp"

// A cycle is determined by its coordinates outside the pivot rows of D_k, and over Z those are free
// of any further congruence, since the pivots are units. So D_(k+1) keeps its rank and divisors
// without these columns. Little more than its rank is then left of its width. The transposes
// are a complex too, so the same holds from above, for rows.

namespace exalin {
namespace detail::sparse {
namespace {

void require_complex(std::span<const SparseMatrix> maps, const Context& context) {
  if (maps.empty()) throw InvalidArgument("homology needs at least one map");
  const Ring& ring = maps[0].ring();
  if (ring.is_finite() && !ring.is_field()) {
    throw InvalidArgument(fmt::format("homology needs ZZ or a field, not {}", ring.name()));
  }
  for (std::size_t k = 1; k < maps.size(); ++k) {
    if (maps[k].ring() != ring) {
      throw InvalidArgument(fmt::format("the map of degree {} is over {}, but the others over {}",
                                        k + 1, maps[k].ring().name(), ring.name()));
    }
    if (maps[k].cols() == maps[k - 1].rows()) continue;
    throw InvalidArgument(fmt::format(
        "the maps do not chain in degree {0}: D{0} has {1} rows, but D{2} has {3} columns", k,
        maps[k - 1].rows(), k + 1, maps[k].cols()));
  }
  for (std::size_t k = 1; k < maps.size(); ++k) {
    const SparseMatrix twice = multiply(maps[k], maps[k - 1], context);
    if (twice.is_zero()) continue;
    throw InvalidArgument(fmt::format(
        "the maps are no complex in degree {0}: row {2} of D{1} D{0}, counted from 1, is not zero",
        k, k + 1, twice.nonzero_row(0).index() + 1));
  }
}

Indices without(const Indices& list, Indices left_out) {
  std::sort(left_out.begin(), left_out.end());
  Indices rest;
  std::ranges::set_difference(list, left_out, std::back_inserter(rest));
  return rest;
}

template <class Value>
struct ShrunkMap {
  Peeled<Value> peeled;
  Indices cell_of_column;
  Indices pivot_cells;  // Those of the pivot rows, which the next map can do without.
};

template <class Value>
ShrunkMap<Value> shrunk(const SparseMatrix& map, const Indices& left_out, const Context& context) {
  const Indices rows = used_rows(map);
  const Indices cols = without(used_columns(map), left_out);
  Part<Value> part = nonzero_part(working_form<Value>(map, rows, cols, context));
  Peeled<Value> peeled = peel(std::move(part.matrix), context);
  Indices pivot_cells = composed(rows, composed(part.row_of, peeled.pivot_rows));
  return {std::move(peeled), composed(cols, part.col_of), std::move(pivot_cells)};
}

template <class Value>
ElementaryDivisors invariants_of(Peeled<Value> map, const Context& context) {
  if constexpr (std::is_same_v<Value, Integer>) {
    if (!map.matrix.ring.is_field()) return divisors_of(std::move(map), context);
  }
  return {rank_of(std::move(map), no_bound, Proof::wanted, context).rank, {}};
}

// The maps are eliminated from both ends towards the largest, so it makes no difference which end
// is called the top. That map loses the lines of one side only: the search for pivots thrives on
// spare rows.
template <class Value>
std::vector<ElementaryDivisors> invariants_of_all(std::span<const SparseMatrix> maps,
                                                  const Context& context) {
  std::vector<ElementaryDivisors> found(maps.size());
  const auto eliminate = [&](std::size_t k, const SparseMatrix& map, Indices& left_out) {
    ShrunkMap<Value> rest = shrunk<Value>(map, left_out, context);
    left_out = std::move(rest.pivot_cells);
    found[k] = invariants_of(std::move(rest.peeled), context);
  };
  const auto largest = static_cast<std::size_t>(
      std::ranges::max_element(maps, {}, &SparseMatrix::count_nonzeros) - maps.begin());
  Indices below;
  Indices above;
  for (std::size_t k = 0; k < largest; ++k) eliminate(k, maps[k], below);
  for (std::size_t k = maps.size() - 1; k > largest; --k) {
    eliminate(k, transpose(maps[k], context), above);
  }
  const SparseMatrix& last = maps[largest];
  if (without(used_columns(last), below).size() <= without(used_rows(last), above).size()) {
    eliminate(largest, last, below);
  } else {
    eliminate(largest, transpose(last, context), above);
  }
  return found;
}

// Each class has a cycle that avoids some cells, since boundaries have unit pivots there. Among
// such cycles, the boundaries are the rows of `relations`, if the cells `left_out` are ignored.
struct Presentation {
  Indices avoided;
  SparseMatrix relations;
};

Rows<Integer> relation_form(Rows<Integer> a, const Context& context) {
  return a.ring.is_finite() ? swept_form(std::move(a), 0, context)
                            : lattice_form(std::move(a), context);
}

Rows<Rational> relation_form(Rows<Rational> a, const Context& context) {
  return swept_form(std::move(a), 0, context);
}

template <class Value>
Presentation present(const ShrunkMap<Value>& map, std::size_t cells, const Context& context) {
  const Indices free_cells = composed(map.cell_of_column, map.peeled.free_cols);
  const Rows<Value> form = relation_form(whole_complement(map.peeled, context), context);
  Indices avoided = composed(map.cell_of_column, map.peeled.pivot_cols);
  Rows<Value> relations(form.ring, form.cols);
  for (std::size_t i = 0; i < form.rows(); ++i) {
    if (form.row(i).values[0] == 1) {
      avoided.push_back(free_cells[form.row(i).columns[0]]);
    } else {
      relations.append_row(form.row(i));
    }
  }
  return {std::move(avoided), stored_form(std::move(relations), free_cells, cells, context)};
}

std::vector<std::size_t> as_positions(const Indices& list) { return {list.begin(), list.end()}; }

// A basis of the cycles that are zero on the avoided cells. `map` is null in degree 0.
SparseMatrix cycles_avoiding(const SparseMatrix* map, const Presentation& presentation,
                             const Context& context) {
  const std::size_t cells = presentation.relations.cols();
  require_memory(context, 100 * static_cast<double>(cells), "the list of cycles");
  const SparseMatrix kept = take_rows(SparseMatrix::identity(presentation.relations.ring(), cells),
                                      as_positions(unlisted(presentation.avoided, cells)), context);
  if (map == nullptr) return kept;
  return multiply(left_kernel_basis(multiply(kept, *map, context), context), kept, context);
}

HomologyGroupWithCycles split_into_summands(SparseMatrix cycles, const SparseMatrix& relations,
                                            const Indices& left_out, const Context& context) {
  if (relations.rows() == 0) return {{cycles.rows(), {}}, std::move(cycles)};
  const auto seen = as_positions(unlisted(left_out, cycles.cols()));
  const SparseMatrix coordinates =
      *solve(take_columns(cycles, seen, context), take_columns(relations, seen, context), context);
  const Part<Integer> involved = nonzero_part<Integer>(coordinates, context);
  const AbelianGroup group = quotient_by_rows(involved.matrix, context);
  const SparseMatrix generators =
      multiply(SparseMatrix(group.generators, context),
               take_rows(cycles, as_positions(involved.col_of), context), context);
  const auto uninvolved = as_positions(unlisted(involved.col_of, cycles.rows()));

  HomologyGroup result{uninvolved.size(), {}};
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < group.orders.size(); ++i) {
    if (!group.orders[i].is_zero()) continue;
    order.push_back(i);
    ++result.rank;
  }
  for (std::size_t i = 0; i < group.orders.size() && !group.orders[i].is_zero(); ++i) {
    order.push_back(i);
    if (i == 0 || group.orders[i] != group.orders[i - 1])
      result.torsion.push_back({group.orders[i]});
    ++result.torsion.back().count;
  }
  const std::array parts{take_rows(cycles, uninvolved, context),
                         take_rows(generators, order, context)};
  return {std::move(result), union_of_rows(parts, context)};
}

}  // namespace
}  // namespace detail::sparse

namespace sparse = detail::sparse;

std::string HomologyGroup::to_string(const Ring& ring) const {
  std::string text;
  const auto add = [&](const std::string& name, std::size_t count) {
    if (count == 0) return;
    if (!text.empty()) text += " + ";
    text += count > 1 && name.starts_with("Z/") ? "(" + name + ")" : name;
    if (count > 1) text += "^" + std::to_string(count);
  };
  add(ring.is_finite() ? ring.name() : ring.is_field() ? "Q" : "Z", rank);
  for (const auto& [order, count] : torsion) add("Z/" + order.to_string(), count);
  return text.empty() ? "0" : text;
}

std::vector<HomologyGroup> homology(std::span<const SparseMatrix> maps, const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_complex(maps, context);
  std::vector<HomologyGroup> groups{{maps[0].cols(), {}}};
  std::vector<ElementaryDivisors> invariants = sparse::with_value_type(
      maps[0].ring(),
      [&]<class Value>(const Value&) { return sparse::invariants_of_all<Value>(maps, context); });
  for (std::size_t k = 0; k < maps.size(); ++k) {
    ElementaryDivisors& found = invariants[k];
    std::erase_if(found.divisors, [](const DivisorRun& run) { return run.value == 1; });
    groups.back() = {groups.back().rank - found.rank, std::move(found.divisors)};
    groups.push_back({maps[k].rows() - found.rank, {}});
  }
  return groups;
}

std::vector<HomologyGroupWithCycles> homology_with_cycles(std::span<const SparseMatrix> maps,
                                                          const Context& context) {
  const MemoryBudget budget(context);
  sparse::require_complex(maps, context);
  const Ring& ring = maps[0].ring();
  std::vector<HomologyGroupWithCycles> groups;
  sparse::Indices left_out;
  for (std::size_t k = 0; k <= maps.size(); ++k) {
    const std::size_t cells = k == 0 ? maps[0].cols() : maps[k - 1].rows();
    const SparseMatrix nothing(ring, 0, cells);
    sparse::Indices pivot_cells;
    const auto presentation = sparse::with_value_type(ring, [&]<class Value>(const Value&) {
      auto shrunk = sparse::shrunk<Value>(k < maps.size() ? maps[k] : nothing, left_out, context);
      pivot_cells = std::move(shrunk.pivot_cells);
      return sparse::present(shrunk, cells, context);
    });
    groups.push_back(sparse::split_into_summands(
        sparse::cycles_avoiding(k == 0 ? nullptr : &maps[k - 1], presentation, context),
        presentation.relations, left_out, context));
    left_out = std::move(pivot_cells);
  }
  return groups;
}

}  // namespace exalin
