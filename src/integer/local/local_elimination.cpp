#include "integer/local/local_elimination.hpp"

#include <span>
#include <utility>

#include "core/limits.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/product/product.hpp"
#include "integer/local/tuning.hpp"
#include "integer/storage/entries.hpp"
#include "ring/factor.hpp"

namespace exalin::detail {
namespace {

void rename_positions(std::vector<std::size_t>& positions, std::span<const std::size_t> names) {
  for (std::size_t& position : positions) position = names[position];
}

}  // namespace

LocalElimination::LocalElimination(const IntegerMatrix& a, Integer prime, std::size_t precision,
                                   std::size_t wanted, const Context& context)
    : prime_(std::move(prime)), precision_(precision) {
  const Ring ring = residues_modulo(power(prime_, precision));
  const double first_bytes = packed_bytes(RingData::of(ring), a.rows(), a.cols());
  double held_bytes = stored_bytes(a);
  const auto require_room = [&](double bytes) {
    require_memory(context, held_bytes + bytes, "elimination modulo a prime power");
  };
  require_room(first_bytes);
  Matrix rest = to_ring(a, ring, context);
  double room_to_keep = tuning::lifting_kept_matrices * first_bytes;

  for (std::size_t exponent = 0, found = 0;;) {
    const Integer modulus = rest.ring().characteristic();
    const Integer common = content(block_of(rest), modulus);
    if (common == modulus) return;
    exponent += exponent_in(common, prime_);
    if (exponent < counts_.size()) throw InvalidArgument(fmt::format("{} is not prime", prime_));
    if (common != 1) {
      require_room(2 * packed_bytes(block_of(rest)));
      rest = quotient_modulo(block_of(rest), common, modulus / common, context);
    }

    const Ring level_ring = rest.ring();
    const double bytes = packed_bytes(block_of(rest));
    BlockLu lu(std::move(rest), context);
    counts_.resize(exponent);
    counts_.push_back(lu.rank());
    found += lu.rank();
    if (found >= wanted) return;

    const bool is_last = exponent + 1 == precision;
    const RingData& data = RingData::of(level_ring);
    require_room(bytes + (is_last ? 0 : packed_bytes(data, a.rows() - found, a.cols() - found)));
    rest = is_last ? Matrix(level_ring, 0, 0) : lu.schur_complement();
    room_to_keep -= bytes;
    if (room_to_keep >= 0) {
      keep(exponent, level_ring, std::move(lu));
      held_bytes += bytes;
    }
  }
}

void LocalElimination::keep(std::size_t exponent, const Ring& ring, BlockLu lu) {
  const auto others = std::span(lu.row_order()).subspan(lu.rank());
  std::vector<std::size_t> rows(others.begin(), others.end());
  std::vector<std::size_t> cols = lu.free_columns();
  if (!levels_.empty()) {
    rename_positions(rows, other_rows());
    rename_positions(cols, other_columns());
  }
  levels_.push_back({exponent, ring, std::move(lu), std::move(rows), std::move(cols)});
}

std::vector<LocalElimination::Cut> LocalElimination::cuts() const {
  std::vector<Cut> result;
  std::size_t pivots = 0;
  for (const Level& level : levels_) {
    pivots += level.lu.rank();
    result.push_back({result.size() + 1, pivots, level.exponent});
  }
  return result;
}

void LocalElimination::cut_to(const Cut& cut, const Context& context) {
  while (levels_.size() > cut.levels) levels_.pop_back();
  counts_.resize(cut.exponent + 1);
  for (Level& level : std::span(levels_).first(cut.levels - 1)) {
    level.solved_free_columns = level.lu.solved_free_columns(context);
  }
}

const std::vector<std::size_t>& LocalElimination::other_rows() const {
  return levels_.back().other_rows;
}

const std::vector<std::size_t>& LocalElimination::other_columns() const {
  return levels_.back().other_columns;
}

IntegerMatrix LocalElimination::solve(const IntegerMatrix& w, const Context& context) const {
  const Matrix residues = to_ring(w, residues_modulo(power(prime_, precision_)), context);
  return lift_centred(solve_from(0, block_of(residues), 0, context), context);
}

// `w` has the rows of this level, and has been divided by p^w_exponent so far.
Matrix LocalElimination::solve_from(std::size_t index, const ConstBlock& w, std::size_t w_exponent,
                                    const Context& context) const {
  const Level& level = levels_[index];
  const BlockLu& lu = level.lu;
  const bool is_last = index + 1 == levels_.size();
  const Matrix ordered =
      select_rows(w, std::span(lu.row_order()).first(is_last ? lu.rank() : w.rows));
  Matrix y(level.ring, ordered.rows(), w.cols);
  divide_into(block_of(y), block_of(ordered), power(prime_, level.exponent - w_exponent));
  lu.eliminate(block_of(y), context);
  const Block pivot_part = block_of(y).row_range(0, lu.rank());
  lu.back_substitute(pivot_part, context);

  Matrix x(level.ring, lu.rank() + level.other_columns.size(), w.cols);
  if (!is_last) {
    const Matrix deeper =
        solve_from(index + 1, block_of(y).rows_from(lu.rank()), level.exponent, context);
    Matrix free_part(level.ring, deeper.rows(), w.cols);
    divide_into(block_of(free_part), block_of(deeper), 1);
    subtract_product(pivot_part, block_of(*level.solved_free_columns), block_of(free_part),
                     context);
    scatter_rows(block_of(x), lu.free_columns(), block_of(free_part));
  }
  scatter_rows(block_of(x), lu.pivot_columns(), pivot_part);
  return x;
}

}  // namespace exalin::detail
