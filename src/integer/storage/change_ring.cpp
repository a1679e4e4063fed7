#include <exalin/integer_matrix.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <array>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "dense/storage/block.hpp"
#include "integer/storage/entries.hpp"
#include "kernel/integer_kernels.hpp"

namespace exalin {
namespace {

using namespace detail;

// For short entries and a modulus up to 2^16.
void reduce_short_rows(const Block& target, const IntegerMatrix& a, std::size_t first,
                       std::size_t count) {
  const Layout layout = target.ring->layout;
  const std::size_t n = a.cols();
  std::vector<std::uint16_t> buffer(layout == Layout::u16 ? 0 : n);
  std::vector<std::uint64_t> numbers(layout < Layout::u8 ? n : 0);
  for (std::size_t i = first; i < first + count; ++i) {
    std::uint16_t* residues = layout == Layout::u16
                                  ? reinterpret_cast<std::uint16_t*>(target.row_data(i))
                                  : buffer.data();
    integer_kernels().reduce(residues, IntegerMatrixAccess::data(a) + i * n * entry_bytes(a),
                             entry_bytes(a), n,
                             static_cast<std::int32_t>(target.ring->modulus.value));
    if (layout == Layout::u8) {
      std::copy_n(residues, n, reinterpret_cast<std::uint8_t*>(target.row_data(i)));
    } else if (layout != Layout::u16) {
      std::copy_n(residues, n, numbers.begin());
      set_row(target, i, numbers.data());
    }
  }
}

// Residues modulo less than 2^32 of integers of a few limbs, as sums over the residues of the
// powers of 2^64. GMP would prepare the modulus anew for each.
class LimbResidues {
 public:
  explicit LimbResidues(const Modulus& modulus) : modulus_(modulus) {}

  std::uint64_t of_long(const Integer& value) {
    const auto* number = COEFF_TO_PTR(*raw(value));
    const auto limbs = static_cast<std::size_t>(std::abs(number->_mp_size));
    if (limbs > powers_.size() || modulus_.value >> 32 != 0) {
      return fmpz_fdiv_ui(raw(value), modulus_.value);
    }
    for (; known_ < limbs; ++known_) powers_[known_] = modulus_.reduce(powers_[known_ - 1], 0);
    __uint128_t sum = 0;
    for (std::size_t k = 0; k < limbs; ++k) sum += __uint128_t{number->_mp_d[k]} * powers_[k];
    const std::uint64_t size =
        modulus_.reduce(static_cast<std::uint64_t>(sum >> 64), static_cast<std::uint64_t>(sum));
    return number->_mp_size < 0 ? modulus_.negate(size) : size;
  }

 private:
  const Modulus& modulus_;
  std::array<std::uint64_t, 32> powers_{1};
  std::size_t known_ = 1;
};

template <class Entry>
std::uint64_t word_residue(const Entry& entry, const Modulus& modulus, LimbResidues& by_limbs) {
  if constexpr (std::is_same_v<Entry, Integer>) {
    if (is_long(entry)) return by_limbs.of_long(entry);
  }
  const std::int64_t word = word_of(entry);
  auto size = static_cast<std::uint64_t>(std::abs(word));
  if (size >= modulus.value) size = modulus.reduce(size);
  return modulus.subtract(word < 0 ? 0 : size, word < 0 ? size : 0);
}

void reduce_rows(const Block& target, const IntegerMatrix& a, std::size_t first,
                 std::size_t count) {
  const RingData& ring = *target.ring;
  if (ring.layout <= Layout::u16 && entry_bytes(a) < sizeof(Integer)) {
    return reduce_short_rows(target, a, first, count);
  }
  const std::size_t n = a.cols();
  std::vector<std::uint64_t> numbers(n);
  LimbResidues by_limbs(ring.modulus);
  visit_entries(a, [&](const auto* all) {
    for (std::size_t i = first; i < first + count; ++i) {
      const auto* row = all + i * n;
      if (ring.layout == Layout::words) {
        for (std::size_t j = 0; j < n; ++j) set(target, i, j, mod(row[j], ring.characteristic));
      } else {
        for (std::size_t j = 0; j < n; ++j)
          numbers[j] = word_residue(row[j], ring.modulus, by_limbs);
        set_row(target, i, numbers.data());
      }
    }
  });
}

// Numbers above `largest` are lowered by the size of the ring.
IntegerMatrix lift_up_to(const ConstBlock& a, const Integer& largest, const Context& context) {
  const Integer& size = a.ring->size;
  const std::size_t bits = largest.bit_length();
  require_memory(context,
                 packed_bytes(a) + integer_matrix_bytes(a.rows, a.cols, static_cast<double>(bits)),
                 "lifting a matrix to the integers");
  IntegerMatrix result = zero_matrix_for_bits(a.rows, a.cols, bits);
  parallel_ranges(context, a.rows, rows_per_task(a.cols, bits), [&](auto first, auto count) {
    std::vector<std::uint64_t> numbers(a.cols);
    visit_entries(result, [&](auto* all) {
      for (std::size_t i = first; i < first + count; ++i) {
        auto* row = all + i * a.cols;
        if (is_long(size)) {
          for (std::size_t j = 0; j < a.cols; ++j) {
            const Integer number = get(a, i, j);
            store(row[j], number > largest ? number - size : number);
          }
          continue;
        }
        get_row(a, i, numbers.data());
        const std::int64_t top = word_of(largest);
        const std::int64_t modulus = word_of(size);
        for (std::size_t j = 0; j < a.cols; ++j) {
          const auto number = static_cast<std::int64_t>(numbers[j]);
          store(row[j], number - (modulus & ((top - number) >> 63)));
        }
      }
    });
  });
  return result;
}

}  // namespace

Matrix to_ring(const IntegerMatrix& a, const Ring& ring, const Context& context) {
  const MemoryBudget budget(context);
  const RingData& data = RingData::of(ring);
  require_finite(data);
  // Measuring long entries would take as long as reducing them.
  const auto bytes = static_cast<double>(a.rows() * a.cols() * entry_bytes(a));
  require_memory(context, bytes + packed_bytes(data, a.rows(), a.cols()), "reducing a matrix");
  Matrix result(ring, a.rows(), a.cols());
  if (a.rows() == 0 || a.cols() == 0) return result;
  const Block target = plane_of(block_of(result), 0);
  parallel_ranges(context, a.rows(), 4 * rows_per_task(a.cols(), data.characteristic.bit_length()),
                  [&](auto first, auto count) { reduce_rows(target, a, first, count); });
  return result;
}

IntegerMatrix lift(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  return lift_up_to(block_of(a), a.ring().size() - 1, context);
}

IntegerMatrix lift_centred(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  if (a.ring().degree() > 1) {
    throw InvalidArgument(
        fmt::format("centred residues need GF(p) or Z/n, not {}", a.ring().name()));
  }
  return lift_up_to(block_of(a), a.ring().size() >> 1, context);
}

}  // namespace exalin
