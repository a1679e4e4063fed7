#include <exalin/arithmetic.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/prepared_matrix.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

#include "core/limits.hpp"
#include "dense/product/product.hpp"
#include "dense/product/tuning.hpp"
#include "dense/storage/vector_access.hpp"
#include "kernel/kernels.hpp"
#include "ring/integer_access.hpp"

// Over GF(p^d), a group of entries has level * d digits in base p: those of the first plane, then
// those of the next. Together they number the group's combination.

namespace exalin {
namespace {

using detail::Block;
using detail::block_of;
using detail::ConstBlock;
using detail::Layout;
using detail::RingData;

constexpr std::size_t most_combinations = std::size_t{1} << 16;

// q^level, or any number above `most_combinations` if it is one.
std::size_t combination_count(const RingData& ring, std::size_t level) {
  if (level > 0 && ring.size > most_combinations) return most_combinations + 1;
  std::size_t count = 1;
  for (std::size_t i = 0; i < level && count <= most_combinations; ++i) {
    count *= detail::to_word(ring.size);
  }
  return count;
}

std::size_t table_rows(const ConstBlock& a, std::size_t level) {
  return level == 0 || a.cols == 0
             ? 0
             : (a.rows + level - 1) / level * combination_count(*a.ring, level);
}

double table_bytes(const ConstBlock& a, std::size_t level) {
  return detail::packed_bytes(*a.ring, table_rows(a, level), a.cols);
}

std::size_t default_level(const ConstBlock& a, const Context& context) {
  double room = detail::tuning::prepared_bytes;
  if (context.memory_limit != 0) {
    room = std::min(room, static_cast<double>(context.memory_limit) - 2 * detail::packed_bytes(a));
  }
  std::size_t level = 0;
  while (level < a.rows &&
         combination_count(*a.ring, level + 1) <= detail::tuning::prepared_combinations &&
         table_bytes(a, level + 1) <= room) {
    ++level;
  }
  // The plain product over GF(2) and GF(3) only adds rows anyway.
  return level == 1 && a.ring->size <= 3 ? 0 : level;
}

Matrix checked_copy(ConstMatrixView a, std::size_t level, const Context& context) {
  const ConstBlock block = block_of(a);
  if (combination_count(*block.ring, level) > most_combinations) {
    throw InvalidArgument(fmt::format("level {} over {} needs more than {} combinations of rows",
                                      level, a.ring().name(), most_combinations));
  }
  detail::require_memory(context, 2 * detail::packed_bytes(block) + table_bytes(block, level),
                         "the prepared matrix");
  return Matrix(a);
}

void fill_combinations(const Block& table, const ConstBlock& group, std::size_t level) {
  const RingData& ring = *group.ring;
  const std::size_t base = detail::to_word(ring.characteristic);
  Matrix multiples(detail::view_of(group));
  std::size_t weight = 1;
  for (std::size_t plane = 0; plane < ring.degree; ++plane) {
    // The number of x is the characteristic.
    if (plane > 0) detail::scale_in_place(block_of(multiples), ring.characteristic);
    for (std::size_t i = 0; i < level; ++i, weight *= base) {
      for (std::size_t row = weight; row < weight * base && i < group.rows; ++row) {
        detail::combine(table.row(row), table.row(row - weight), detail::Sign::plus,
                        block_of(multiples).row(i));
      }
    }
  }
}

// `count` bits from `first` on, where the words of a plane lie `step` words apart.
std::size_t bits_at(const std::byte* words, std::size_t step, std::size_t first,
                    std::size_t count) {
  const auto word = [&](std::size_t index) {
    std::uint64_t value = 0;
    std::memcpy(&value, words + 8 * step * index, 8);
    return value;
  };
  std::uint64_t bits = word(first / 64) >> first % 64;
  if (first % 64 + count > 64) bits |= word(first / 64 + 1) << (64 - first % 64);
  return bits & ((std::uint64_t{1} << count) - 1);
}

// The value of a string of at most ten bits as digits in base 3.
constexpr std::array<std::uint16_t, 1024> in_base_3 = [] {
  std::array<std::uint16_t, 1024> values{};
  for (std::size_t bits = 1; bits < values.size(); ++bits) {
    values[bits] = static_cast<std::uint16_t>(3 * values[bits / 2] + bits % 2);
  }
  return values;
}();

// The number, in base p, that consecutive entries of a plane make.
std::size_t digits_at(const RingData& ring, const std::byte* plane, std::size_t first,
                      std::size_t count) {
  if (ring.layout == Layout::bits) return bits_at(plane, 1, first, count);
  if (ring.layout == Layout::trits) {
    return in_base_3[bits_at(plane, 2, first, count)] +
           std::size_t{2} * in_base_3[bits_at(plane + 8, 2, first, count)];
  }
  std::size_t number = 0;
  for (std::size_t i = first + count; i-- > first;) {
    std::uint16_t entry = std::to_integer<std::uint8_t>(plane[i]);
    if (ring.layout == Layout::u16) std::memcpy(&entry, plane + 2 * i, 2);
    number = number * ring.modulus.value + entry;
  }
  return number;
}

}  // namespace

PreparedMatrix::PreparedMatrix(ConstMatrixView a, const Context& context)
    : PreparedMatrix(a, default_level(block_of(a), context), context) {}

PreparedMatrix::PreparedMatrix(ConstMatrixView a, std::size_t level, const Context& context)
    : matrix_(checked_copy(a, level, context)),
      level_(level),
      combinations_(a.ring(), table_rows(block_of(a), level), a.cols()) {
  const ConstBlock rows = block_of(matrix_);
  const std::size_t count = combination_count(*rows.ring, level);
  for (std::size_t group = 0; group * count < combinations_.rows(); ++group) {
    detail::poll(context);
    const std::size_t first = group * level;
    fill_combinations(block_of(combinations_).row_range(group * count, count),
                      rows.row_range(first, std::min(level, rows.rows - first)), level);
  }
}

void PreparedMatrix::add_product(const Block& target, const ConstBlock& left,
                                 const Context& context) const {
  const MemoryBudget budget(context);
  if (combinations_.rows() == 0) {
    return detail::add_product(target, left, block_of(matrix_), context);
  }
  const RingData& ring = *left.ring;
  const ConstBlock table = block_of(combinations_);
  const std::size_t count = combination_count(ring, level_);
  const std::size_t plane_weight = combination_count(ring.base(), level_);
  const auto add_rows = detail::kernels().of(ring.layout).add_rows;
  std::array<std::size_t, detail::most_added_rows> chosen;
  for (std::size_t i = 0; i < left.rows; ++i) {
    detail::poll(context);
    for (std::size_t first = 0, group = 0; first < left.cols;) {
      std::size_t used = 0;
      for (; first < left.cols && used < chosen.size(); first += level_, ++group) {
        const std::size_t entries = std::min(level_, left.cols - first);
        std::size_t index = 0;
        for (std::size_t plane = ring.degree; plane-- > 0;) {
          index = index * plane_weight + digits_at(ring, left.row_data(i, plane), first, entries);
        }
        chosen[used] = group * count + index;
        used += index != 0 ? 1 : 0;
      }
      for (std::size_t plane = 0; plane < ring.degree && used > 0; ++plane) {
        add_rows(detail::plane_of(target.row(i), plane), detail::plane_of(table, plane),
                 chosen.data(), used);
      }
    }
  }
}

Vector multiply(ConstVectorView v, const PreparedMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  detail::require_vector_times_matrix(block_of(v), block_of(a.matrix_));
  Vector result(a.matrix_.ring(), a.matrix_.cols());
  a.add_product(block_of(result), block_of(v), context);
  return result;
}

Matrix multiply(ConstMatrixView b, const PreparedMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  if (b.rows() >= detail::tuning::prepared_rows) return multiply(b, a.matrix_, context);
  detail::require_vector_times_matrix(block_of(b), block_of(a.matrix_));
  Matrix result(a.matrix_.ring(), b.rows(), a.matrix_.cols());
  a.add_product(block_of(result), block_of(b), context);
  return result;
}

Vector operator*(ConstVectorView v, const PreparedMatrix& a) { return multiply(v, a); }
Matrix operator*(ConstMatrixView b, const PreparedMatrix& a) { return multiply(b, a); }

}  // namespace exalin
