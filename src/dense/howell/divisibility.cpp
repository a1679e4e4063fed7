#include "dense/howell/divisibility.hpp"

#include <bit>
#include <cstdint>

#include "core/limits.hpp"
#include "dense/storage/plane.hpp"
#include "dense/storage/row_bands.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

// For operands of 32 bits, x times this has the quotient in its high word, and a low word below it
// exactly if there is no remainder (Lemire, Kaser and Kurz, "Faster remainder by direct
// computation"). For the divisor 1 it wraps to 0.
std::uint64_t reciprocal_of(std::uint64_t divisor) { return ~std::uint64_t{0} / divisor + 1; }

template <class Operation>
void transform_words(const Block& target, const ConstBlock& source, const Operation operation) {
  with_plane(source.ring->layout, [&](auto from) {
    with_plane(target.ring->layout, [&](auto to) {
      for (std::size_t i = 0, cols = source.cols; i < source.rows; ++i) {
        const std::byte* in = source.row_data(i);
        std::byte* out = target.row_data(i);
        for (std::size_t j = 0; j < cols; ++j) to.set(out, j, operation(from.get(in, j)));
      }
    });
  });
}

void divide_long_entries(const Block& target, const ConstBlock& source, const Integer& divisor) {
  for (std::size_t i = 0; i < source.rows; ++i) {
    for (std::size_t j = 0; j < source.cols; ++j) {
      set(target, i, j, get(source, i, j) / divisor % target.ring->characteristic);
    }
  }
}

}  // namespace

Integer coprime_part(Integer n, const Integer& other) {
  for (Integer common = gcd(n, other); common != 1; common = gcd(n, common * common)) n /= common;
  return n;
}

std::size_t first_non_multiple(const ConstBlock& a, std::size_t row, std::size_t first,
                               const Integer& divisor) {
  if (a.ring->layout == Layout::words) {
    while (first < a.cols && fmpz_divisible(raw(get(a, row, first)), raw(divisor)) != 0) ++first;
    return first;
  }
  const std::byte* data = a.row_data(row);
  const std::uint64_t word = to_word(divisor);
  if (a.ring->layout == Layout::u64) {
    while (first < a.cols && typed<std::uint64_t>(data)[first] % word == 0) ++first;
    return first;
  }
  const std::uint64_t reciprocal = reciprocal_of(word);
  return with_plane(a.ring->layout, [&](auto plane) {
    std::size_t col = first;
    while (col < a.cols && plane.get(data, col) * reciprocal <= reciprocal - 1) ++col;
    return col;
  });
}

Integer content(const ConstBlock& a, Integer divisor) {
  for (std::size_t i = 0; i < a.rows && divisor != 1; ++i) {
    for (std::size_t j = first_nonzero(a, i); divisor != 1; ++j) {
      j = first_non_multiple(a, i, j, divisor);
      if (j == a.cols) break;
      divisor = gcd(divisor, get(a, i, j));
    }
  }
  return divisor;
}

void divide_into(const Block& target, const ConstBlock& source, const Integer& divisor) {
  if (divisor == 1 && target.ring == source.ring) {
    if (target.data != source.data) copy(target, source);
    return;
  }
  if (source.ring->layout == Layout::words || target.ring->layout == Layout::words) {
    return divide_long_entries(target, source, divisor);
  }
  const std::uint64_t word = to_word(divisor);
  const Modulus modulus = target.ring->modulus;
  const bool needs_reduction = (source.ring->modulus.value - 1) / word >= modulus.value;
  if (!needs_reduction && std::has_single_bit(word)) {
    transform_words(target, source,
                    [shift = std::countr_zero(word)](std::uint64_t x) { return x >> shift; });
  } else if (!needs_reduction && source.ring->layout <= Layout::u32) {
    transform_words(target, source, [reciprocal = reciprocal_of(word)](std::uint64_t x) {
      return static_cast<std::uint64_t>(static_cast<__uint128_t>(x) * reciprocal >> 64);
    });
  } else {
    transform_words(target, source, [=](std::uint64_t x) { return modulus.reduce(x / word); });
  }
}

Matrix quotient_modulo(const ConstBlock& a, const Integer& divisor, const Integer& modulus,
                       const Context& context) {
  Matrix result(residues_modulo(modulus), a.rows, a.cols);
  const Block target = block_of(result);
  for_row_bands(a, context, [&](std::size_t first, std::size_t count) {
    poll(context);
    divide_into(target.row_range(first, count), a.row_range(first, count), divisor);
  });
  return result;
}

Ring residues_modulo(const Integer& modulus) {
  return residue_ring(modulus, modulus.bit_length() <= 64 && is_probable_prime(modulus));
}

}  // namespace exalin::detail
