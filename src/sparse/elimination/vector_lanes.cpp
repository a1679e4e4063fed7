#include "sparse/elimination/vector_lanes.hpp"

#include <cstring>

#include "core/limits.hpp"
#include "core/pinned.hpp"
#include "dense/storage/linear_combinations.hpp"
#include "sparse/elimination/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

std::size_t kernel_lanes(const RingData& ring, std::size_t bytes = lane_bytes) {
  return bytes / ring.unit_bytes * ring.column_alignment();
}

std::size_t places_needed(const Program& program) {
  return 2 + program.inputs + program.pivots + std::min(program.outputs, tuning::steps_at_once);
}

}  // namespace

bool ring_has_kernel(const Ring& ring) {
  return !ring.is_finite() || (ring.degree() == 1 && RingData::of(ring).layout != Layout::words);
}

Program::Program(const Peeled<Integer>& a)
    : ring(a.matrix.ring),
      has_kernel(ring_has_kernel(ring)),
      inputs(a.free_cols.size()),
      pivots(a.pivots()),
      outputs(a.other_rows.size()) {
  if (inputs + pivots + outputs + tuning::steps_at_once >= std::size_t{1} << 31) {
    throw LimitExceeded("sparse elimination takes fewer than 2^31 nonzero rows and columns");
  }
  Indices slot_of = positions_in(a.free_cols, a.matrix.cols);
  for (std::size_t t = 0; t < pivots; ++t) slot_of[a.pivot_cols[t]] = Index(inputs + t);
  const Scalars<Integer> scalars(ring);
  const Integer minus_one = scalars.negate(1);
  const bool is_finite = ring.is_finite();
  const RingData& data = RingData::of(ring);
  code.resize(a.matrix.nonzeros() - pivots + 2 * (pivots + outputs) + code_lookahead);
  std::uint32_t* next = code.data();
  Indices later_terms;
  const auto add_step = [&](RowView<Integer> row, Index pivot_col, const Integer& scale) {
    std::uint32_t* const head = std::exchange(next, next + 2);
    const Integer opposite = scalars.negate(scale);
    const bool is_scale_a_sign = scale == 1 || scale == minus_one;
    std::uint64_t weight = row.size();
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (row.columns[k] == pivot_col) continue;
      const Index term = 2 * slot_of[row.columns[k]];
      const bool is_minus = row.values[k] == opposite;
      if (is_scale_a_sign && (is_minus || row.values[k] == scale)) {
        *next++ = term + (is_minus ? 1 : 0);
        continue;
      }
      Integer factor = scalars.multiply(scale, row.values[k]);
      if (factor == 1 || factor == minus_one) {
        *next++ = term + (factor == 1 ? 0 : 1);
        continue;
      }
      later_terms.push_back(term);
      if (!has_kernel) {
        general_factors.push_back(std::move(factor));
      } else if (is_finite) {
        const __uint128_t shifted = __uint128_t{to_word(factor)} << 8 * data.unit_bytes;
        factors.insert(factors.end(),
                       {to_word(factor), std::uint64_t(shifted / data.modulus.value)});
      } else {
        factors.insert(factors.end(), {static_cast<std::uint64_t>(*raw(factor)), 0});
        weight += std::abs(*raw(factor)) - 1;
      }
    }
    head[0] = static_cast<std::uint32_t>(next - head - 2);
    head[1] = static_cast<std::uint32_t>(later_terms.size());
    next = std::copy(later_terms.begin(), later_terms.end(), next);
    later_terms.clear();
    heaviest_row = std::max(heaviest_row, weight);
  };
  for (std::size_t t = 0; t < pivots; ++t) {
    add_step(a.matrix.row(a.pivot_rows[t]), a.pivot_cols[t],
             scalars.negate(scalars.inverse(*pivot_entry(a, t))));
  }
  for (const Index row : a.other_rows) add_step(a.matrix.row(row), no_index, 1);
}

std::size_t lanes_over(const Ring& ring) {
  return ring_has_kernel(ring) ? kernel_lanes(RingData::of(ring)) : tuning::general_lanes;
}

std::size_t pinned_lanes_over(const Ring& ring, const Context& context) {
  return ring_has_kernel(ring)
             ? kernel_lanes(RingData::of(ring), pinned(context, "lane bytes", lane_bytes))
             : pinned(context, "general lanes", tuning::general_lanes);
}

std::size_t Program::value_bytes() const {
  return has_kernel ? lane_bytes : ring.degree() * RingData::of(ring).plane_bytes(lanes());
}

double Program::bytes() const {
  return 4.0 * (code.size() + inputs + pivots + outputs) +
         8.0 * (factors.size() + general_factors.size()) +
         static_cast<double>(places_needed(*this)) * value_bytes();
}

Pass::Pass(const Program& program)
    : program_(program),
      value_bytes_(program.value_bytes()),
      values_(places_needed(program) * value_bytes_, Buffer::Fill::none),
      places_(program.inputs + program.pivots + program.outputs) {
  std::memset(value_at(0), 0, value_bytes_);
}

void Pass::start(LaneType integer_type) {
  const RingData& ring = RingData::of(program_.ring);
  type_ = program_.ring.is_finite() ? static_cast<LaneType>(ring.layout) : integer_type;
  std::fill_n(places_.begin(), program_.inputs, 0);
  run_ = {program_.code.data(),
          program_.factors.data(),
          ring.modulus.value,
          program_.inputs,
          places_.data(),
          values_.data(),
          1,
          0};
  general_factors_used_ = 0;
}

std::byte* Pass::input(std::size_t slot) {
  if (places_[slot] == 0) {
    places_[slot] = run_.used_places++;
    std::memset(value_at(places_[slot]), 0, value_bytes_);
  }
  return value_at(places_[slot]);
}

Block Pass::pool(std::size_t count) {
  run_.used_places += static_cast<std::uint32_t>(count);
  Block rows = row_of(value_at(1), program_.lanes());
  rows.rows = count;
  return rows;
}

Block Pass::row_of(const std::byte* value, std::size_t lanes) const {
  const RingData& ring = RingData::of(program_.ring);
  return {&ring, const_cast<std::byte*>(value), 1, lanes, value_bytes_, value_bytes_ / ring.degree};
}

std::uint64_t Pass::integer_limit(LaneType type) const {
  const int bits = type == LaneType::i16 ? 15 : type == LaneType::i32 ? 31 : 63;
  return ((std::uint64_t{1} << bits) - 1) / program_.heaviest_row;
}

// While all values so far are within the limit, no sum can wrap around. So the first that is not
// is seen as it is.
bool Pass::solve(const Context& context) {
  for (std::size_t done = 0; done < program_.pivots; done += tuning::steps_at_once) {
    poll(context);
    take_steps(std::min(tuning::steps_at_once, program_.pivots - done));
    if (!program_.ring.is_finite() && run_.magnitude >= integer_limit(type_)) return false;
  }
  return true;
}

void Pass::visit_values(const Visit& visit) const {
  for (std::size_t slot = 0; slot < program_.inputs + program_.pivots; ++slot) {
    if (places_[slot] != 0) visit(slot, value_at(places_[slot]));
  }
}

void Pass::visit_residuals(const Visit& visit, const Context& context) {
  const std::uint32_t kept = run_.used_places;
  const Index* places = places_.data() + program_.inputs + program_.pivots;
  for (std::size_t done = 0; done < program_.outputs; done += tuning::steps_at_once) {
    poll(context);
    const std::size_t steps = std::min(tuning::steps_at_once, program_.outputs - done);
    take_steps(steps);
    if (std::exchange(run_.used_places, kept) == kept) continue;
    for (std::size_t i = done; i < done + steps; ++i) {
      if (places[i] != 0) visit(i, value_at(places[i]));
    }
  }
}

void Pass::take_steps(std::size_t steps) {
  if (program_.has_kernel) return step_kernel(type_)(run_, steps);
  take_general_steps(steps);
}

void Pass::take_general_steps(std::size_t steps) {
  const std::size_t lanes = program_.lanes();
  for (; steps != 0; --steps) {
    const std::size_t signs = run_.code[0];
    const std::span terms(run_.code + 2, signs + run_.code[1]);
    run_.code = terms.data() + terms.size();
    const Block sum = row_of(value_at(run_.used_places), lanes);
    std::memset(sum.data, 0, value_bytes_);
    for (std::size_t t = 0; t < terms.size(); ++t) {
      if (t >= signs) ++general_factors_used_;
      if (places_[terms[t] / 2] == 0) continue;
      const Block term = row_of(value_at(places_[terms[t] / 2]), lanes);
      if (t < signs) {
        combine(sum, sum, terms[t] % 2 == 0 ? Sign::plus : Sign::minus, term);
      } else {
        add_multiple(sum, program_.general_factors[general_factors_used_ - 1], term);
      }
    }
    places_[run_.slot++] = is_zero(sum) ? 0 : run_.used_places++;
  }
}

}  // namespace exalin::detail::sparse
