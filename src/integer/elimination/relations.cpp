// Ranks, rank profiles and relations among rows, block by block.

#include <algorithm>
#include <bit>
#include <iterator>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "dense/elimination/block_lu.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/placed_blocks.hpp"
#include "integer/elimination/primes.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/elimination/scaling.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"

namespace exalin::detail {
namespace {

using Positions = std::vector<std::size_t>;

// Calls visit(block, lines) for each independent block.
template <class Visit>
void for_each_part(const IntegerMatrix& a, const Visit& visit) {
  const std::vector<Lines> parts = independent_parts(a);
  if (is_whole(parts, a)) return visit(a, parts[0]);
  for (const Lines& part : parts) visit(submatrix(a, part.rows, part.cols), part);
}

// Calls attempt(unscaled matrix, prime, profile) until it gives an answer. Most matrices need no
// lifting, so callers look at the first profile before the scaling is searched for.
template <class Attempt>
auto with_lucky_prime(const IntegerMatrix& a, RankProfile first, const Attempt& attempt,
                      const Context& context) {
  const Unscaled core(a, context);
  std::optional<RankProfile> known;
  if (&core.matrix() == &a) known = std::move(first);
  for (std::size_t count = 0;; ++count, known.reset()) {
    const std::uint64_t prime = elimination_prime(count, context);
    RankProfile profile = known ? std::move(*known) : profile_modulo(core.matrix(), prime, context);
    if (auto result = attempt(core, prime, std::move(profile))) return std::move(*result);
  }
}

RankProfile first_profile(const IntegerMatrix& a, const Context& context) {
  return profile_modulo(a, elimination_prime(0, context), context);
}

// Combinations of lines are longer than those, and should come last. Nothing if that would change
// little in the basis.
std::optional<Positions> shortest_first(Positions lines, std::span<const double> bits,
                                        std::span<const std::size_t> basis, std::size_t length) {
  const auto bits_of = [&](std::size_t line) { return bits[line]; };
  std::ranges::stable_sort(lines, {}, bits_of);
  const double longest = bits_of(std::ranges::max(basis, {}, bits_of));
  if (longest < bits_of(lines[basis.size() - 1]) + static_cast<double>(length)) return std::nullopt;
  return lines;
}

// Whether the lines outside the profile depend on those in it. Either the rows or the columns show
// that, and often only one side's relations are short.
bool has_relations(const IntegerMatrix& a, std::uint64_t prime, const RankProfile& profile,
                   const Context& context) {
  // Dependent lines may be all that joins the blocks.
  if (independent_parts(select_columns(a, profile.cols)).size() > 1) {
    return scaled_relations(a, context).relations.independent.size() == profile.rows.size();
  }
  if (independent_parts(select_rows(a, profile.rows)).size() > 1) {
    return scaled_relations(transpose(a, context), context).relations.independent.size() ==
           profile.rows.size();
  }
  struct Side {
    RowBasis basis;
    IntegerMatrix rest;
  };
  std::vector<Side> sides;
  for (const bool by_rows : {a.rows() <= a.cols(), a.rows() > a.cols()}) {
    const IntegerMatrix flipped = by_rows ? IntegerMatrix() : transpose(a, context);
    const IntegerMatrix& lines = by_rows ? a : flipped;
    RowBasis basis(lines, prime, by_rows ? profile : RankProfile{profile.cols, profile.rows},
                   context);
    IntegerMatrix rest = select_rows(lines, complement(basis.rows(), lines.rows()));
    if (basis.is_cheap(rest.rows())) return basis.spans(rest, context);
    rest = select_rows(rest, basis.short_coordinates(rest, context).other_rows);
    if (rest.rows() == 0) return true;
    sides.push_back({std::move(basis), std::move(rest)});
  }
  const Side& side = *std::ranges::min_element(
      sides, {}, [](const Side& each) { return (each.rest.rows() + 8) * each.rest.cols(); });
  return side.basis.spans(side.rest, context);
}

// Whether A has no greater rank than modulo the prime, where this is its profile.
bool has_rank_of(const IntegerMatrix& a, std::uint64_t prime, const RankProfile& profile,
                 const Context& context) {
  const std::size_t rank = profile.rows.size();
  if (rank == std::min(a.rows(), a.cols())) return true;
  if (rank == 0) return a.is_zero();
  const DistinctLines distinct = distinct_lines(a);
  const Positions& rows = distinct.rows;
  const Positions& cols = distinct.cols;
  if (rank == std::min(rows.size(), cols.size())) return true;
  const LineLengths lengths(a);
  const auto row_order = shortest_first(rows, lengths.row_sums, profile.rows, a.cols());
  const auto column_order = shortest_first(cols, lengths.column_sums, profile.cols, a.rows());
  if (row_order || column_order) {
    const IntegerMatrix sorted =
        submatrix(a, row_order.value_or(rows), column_order.value_or(cols));
    return has_relations(sorted, prime, profile_modulo(sorted, prime, context), context);
  }
  if (rows.size() == a.rows() && cols.size() == a.cols()) {
    return has_relations(a, prime, profile, context);
  }
  // A profile holds the first of equal lines.
  const auto places = [](const Positions& some, const Positions& all) {
    Positions result;
    for (const std::size_t line : some) {
      result.push_back(static_cast<std::size_t>(std::ranges::lower_bound(all, line) - all.begin()));
    }
    return result;
  };
  return has_relations(submatrix(a, rows, cols), prime,
                       {places(profile.rows, rows), places(profile.cols, cols)}, context);
}

// Whether the other columns are combinations of the pivot columns with integers so small that the
// factors modulo a prime show them. Sums of lines are common, and need no lifting.
bool has_plain_columns(const IntegerMatrix& a, const BlockLu& lu, std::uint64_t prime,
                       const Context& context) {
  const Context quiet = without_progress(context);
  const IntegerMatrix x = lift_centred(lu.solved_free_columns(quiet), quiet);
  return x.bit_length() + 3 <= std::bit_width(prime) &&
         multiply(select_columns(a, lu.pivot_columns()), x, quiet) ==
             select_columns(a, lu.free_columns());
}

// The profile modulo the first prime, and whether that cheaply proves the rank.
std::pair<RankProfile, bool> first_rank(const IntegerMatrix& a, const Context& context) {
  const std::size_t full = std::min(a.rows(), a.cols());
  if (full < tuning::plain_relation_size) {
    RankProfile profile = first_profile(a, context);
    const bool is_full = profile.rows.size() == full;
    return {std::move(profile), is_full};
  }
  const std::uint64_t prime = elimination_prime(0, context);
  const Ring field = prime_field(prime);
  std::optional<BlockLu> lu(std::in_place, to_ring(a, field, context), context);
  const std::span pivot_rows = std::span(lu->row_order()).first(lu->rank());
  RankProfile profile{{pivot_rows.begin(), pivot_rows.end()}, lu->pivot_columns()};
  std::ranges::sort(profile.rows);
  const std::size_t rank = lu->rank();
  if (rank == full || rank == 0) return {std::move(profile), rank == full};
  const DistinctLines distinct = distinct_lines(a);
  if (rank == std::min(distinct.rows.size(), distinct.cols.size()) ||
      has_plain_columns(a, *lu, prime, context)) {
    return {std::move(profile), true};
  }
  lu.reset();
  const IntegerMatrix flipped = transpose(a, context);
  return {std::move(profile),
          has_plain_columns(flipped, BlockLu(to_ring(flipped, field, context), context), prime,
                            context)};
}

std::size_t rank_of_part(const IntegerMatrix& a, const Context& context) {
  auto [first, is_proved] = first_rank(a, context);
  if (is_proved) return first.rows.size();
  const auto attempt = [&](const Unscaled& core, std::uint64_t prime, const RankProfile& profile) {
    return has_rank_of(core.matrix(), prime, profile, context) ? std::optional(profile.rows.size())
                                                               : std::nullopt;
  };
  return with_lucky_prime(a, std::move(first), attempt, context);
}

Positions independent_rows_of_part(const IntegerMatrix& a, const Context& context) {
  auto [first, is_proved] = first_rank(a, context);
  if (is_proved && first.rows == all_positions(first.rows.size())) return std::move(first.rows);
  const std::size_t proved = is_proved ? first.rows.size() : a.rows() + 1;
  const auto attempt = [&](const Unscaled& core, std::uint64_t prime, const RankProfile& profile) {
    const IntegerMatrix& matrix = core.matrix();
    const auto starts_profile = [&] {
      if (profile.rows.empty() || profile.rows.back() + 1 == profile.rows.size()) return true;
      const Positions distinct = distinct_rows(matrix);
      return std::ranges::equal(profile.rows, std::span(distinct).first(profile.rows.size())) ||
             RowBasis(matrix, prime, profile, context).starts_profile(matrix, context);
    };
    return starts_profile() &&
                   (profile.rows.size() == proved || has_rank_of(matrix, prime, profile, context))
               ? std::optional(profile.rows)
               : std::nullopt;
  };
  return with_lucky_prime(a, std::move(first), attempt, context);
}

// The relations show in a basis of the columns, and a product checks them in the others. That pays
// if those are many or long, or join blocks. Nothing if it does not, or the prime was unlucky.
std::optional<ScaledRelations> relations_in_short_columns(const IntegerMatrix& a, Positions basis,
                                                          const Context& context) {
  if (basis.size() == a.cols() || basis.size() < tuning::plain_relation_size / 2)
    return std::nullopt;
  const auto order =
      shortest_first(all_positions(a.cols()), LineLengths(a).column_sums, basis, a.rows());
  if (order) {
    basis = renamed(first_profile(select_columns(a, *order), context).cols, *order);
    std::ranges::sort(basis);
  }
  const IntegerMatrix columns = select_columns(a, basis);
  // With many relations, lifting is about as quick as a product.
  const bool are_few = 8 * (a.rows() - basis.size()) < basis.size();
  if (2 * a.cols() < (are_few ? 3 : 8) * basis.size() &&
      a.bit_length() < 2 * columns.bit_length() && independent_parts(columns).size() == 1) {
    return std::nullopt;
  }
  ScaledRelations found = scaled_relations(columns, context);
  const Context quiet = saving_without_progress(context);
  const auto others_in = [&, others = complement(basis, a.cols())](const Positions& rows) {
    return scaled(RationalMatrix(submatrix(a, rows, others)),
                  reciprocals(factors_at(found.row_factors, rows)), {}, quiet);
  };
  const RowRelations& x = found.relations;
  if (multiply(x.coordinates, others_in(x.independent), quiet) != others_in(x.dependent))
    return std::nullopt;
  return found;
}

ScaledRelations relations_of_part(const IntegerMatrix& a, const Context& context) {
  RankProfile first = first_profile(a, context);
  if (first.rows.size() == a.rows()) {
    return {{std::move(first.rows), {}, RationalMatrix(0, a.rows())}, {}};
  }
  if (auto found = relations_in_short_columns(a, first.cols, context)) return std::move(*found);
  const auto attempt = [&](const Unscaled& core, std::uint64_t prime,
                           RankProfile profile) -> std::optional<ScaledRelations> {
    Positions dependent = complement(profile.rows, a.rows());
    const RowBasis basis(core.matrix(), prime, std::move(profile), context);
    auto x = basis.coordinates_in_earlier_rows(core.matrix(), dependent, context);
    if (!x) return std::nullopt;
    return ScaledRelations{{basis.rows(), std::move(dependent), std::move(*x)}, core.row_factors};
  };
  return with_lucky_prime(a, std::move(first), attempt, context);
}

}  // namespace

std::size_t proved_rank(const IntegerMatrix& a, const Context& context) {
  std::size_t sum = 0;
  for_each_part(a, [&](const IntegerMatrix& part, const Lines& /*lines*/) {
    sum += rank_of_part(part, context);
  });
  return sum;
}

std::vector<std::size_t> independent_rows(const IntegerMatrix& a, const Context& context) {
  Positions all;
  for_each_part(a, [&](const IntegerMatrix& part, const Lines& lines) {
    for (const std::size_t row : independent_rows_of_part(part, context)) {
      all.push_back(lines.rows[row]);
    }
  });
  std::ranges::sort(all);
  return all;
}

ScaledRelations scaled_relations(const IntegerMatrix& a, const Context& context) {
  ScaledRelations all;
  RowRelations& found = all.relations;
  std::vector<PlacedBlock> blocks;
  for_each_part(a, [&](const IntegerMatrix& part, const Lines& lines) {
    auto [own, factors] = relations_of_part(part, context);
    blocks.push_back({renamed(own.dependent, lines.rows), renamed(own.independent, lines.rows),
                      std::move(own.coordinates)});
    std::ranges::copy(blocks.back().cols, std::back_inserter(found.independent));
    if (!factors.empty()) all.row_factors.resize(a.rows(), 1);
    for (std::size_t i = 0; i < factors.size(); ++i) all.row_factors[lines.rows[i]] = factors[i];
  });
  std::ranges::sort(found.independent);
  found.dependent = complement(found.independent, a.rows());
  Positions place(a.rows());
  for (const Positions* list : {&found.independent, &found.dependent}) {
    for (std::size_t k = 0; k < list->size(); ++k) place[(*list)[k]] = k;
  }
  for (PlacedBlock& block : blocks) {
    block.rows = renamed(block.rows, place);
    block.cols = renamed(block.cols, place);
  }
  found.coordinates =
      assembled(found.dependent.size(), found.independent.size(), std::move(blocks), context);
  return all;
}

RowRelations row_relations(const IntegerMatrix& a, const Context& context) {
  auto [found, factors] = scaled_relations(a, context);
  found.coordinates = scaled(std::move(found.coordinates), factors_at(factors, found.dependent),
                             reciprocals(factors_at(factors, found.independent)), context);
  return std::move(found);
}

}  // namespace exalin::detail
