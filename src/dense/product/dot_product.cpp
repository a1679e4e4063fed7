#include "dense/product/dot_product.hpp"

#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>

#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

template <class Unit>
Unit unit_at(const ConstBlock& v, std::size_t index) {
  Unit unit = 0;
  std::memcpy(&unit, v.data + index * sizeof(Unit), sizeof(Unit));
  return unit;
}

std::uint64_t dot_of_bits(const ConstBlock& v, const ConstBlock& w) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i * 64 < v.cols; ++i) {
    sum ^= unit_at<std::uint64_t>(v, i) & unit_at<std::uint64_t>(w, i);
  }
  return static_cast<std::uint64_t>(std::popcount(sum) % 2);
}

std::uint64_t dot_of_trits(const ConstBlock& v, const ConstBlock& w) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i * 64 < v.cols; ++i) {
    const auto v_ones = unit_at<std::uint64_t>(v, 2 * i);
    const auto v_twos = unit_at<std::uint64_t>(v, 2 * i + 1);
    const auto w_ones = unit_at<std::uint64_t>(w, 2 * i);
    const auto w_twos = unit_at<std::uint64_t>(w, 2 * i + 1);
    sum += static_cast<std::uint64_t>(std::popcount((v_ones & w_ones) | (v_twos & w_twos)) +
                                      2 * std::popcount((v_ones & w_twos) | (v_twos & w_ones)));
  }
  return sum % 3;
}

template <class Unit>
std::uint64_t dot_of_units(const ConstBlock& v, const ConstBlock& w) {
  const Modulus& modulus = v.ring->modulus;
  __uint128_t sum = 0;
  std::uint64_t carries = 0;
  for (std::size_t i = 0; i < v.cols; ++i) {
    const __uint128_t term = static_cast<__uint128_t>(unit_at<Unit>(v, i)) * unit_at<Unit>(w, i);
    sum += term;
    if constexpr (sizeof(Unit) == sizeof(std::uint64_t)) carries += sum < term ? 1 : 0;
  }
  return modulus.reduce(modulus.reduce(carries, static_cast<std::uint64_t>(sum >> 64)),
                        static_cast<std::uint64_t>(sum));
}

Integer dot_of_planes(const ConstBlock& v, const ConstBlock& w) {
  switch (v.ring->layout) {
    case Layout::bits:
      return dot_of_bits(v, w);
    case Layout::trits:
      return dot_of_trits(v, w);
    case Layout::u8:
      return dot_of_units<std::uint8_t>(v, w);
    case Layout::u16:
      return dot_of_units<std::uint16_t>(v, w);
    case Layout::u32:
      return dot_of_units<std::uint32_t>(v, w);
    case Layout::u64:
      return dot_of_units<std::uint64_t>(v, w);
    case Layout::words:
      break;
  }
  Integer sum;
  for (std::size_t i = 0; i < v.cols; ++i) {
    fmpz_addmul(raw(sum), raw(get(v, 0, i)), raw(get(w, 0, i)));
  }
  return mod(sum, v.ring->characteristic);
}

}  // namespace

Integer dot_product(const ConstBlock& v, const ConstBlock& w) {
  const RingData& ring = *v.ring;
  if (ring.degree == 1) return dot_of_planes(v, w);
  // Horner's rule over the planes of v. The number of x is the characteristic.
  Integer sum;
  std::vector<Integer> coefficients(ring.degree);
  for (std::size_t i = ring.degree; i-- > 0;) {
    for (std::size_t j = 0; j < ring.degree; ++j) {
      coefficients[j] = dot_of_planes(plane_of(v, i), plane_of(w, j));
    }
    sum = ring.add(ring.multiply(sum, ring.characteristic), ring.from_coefficients(coefficients));
  }
  return sum;
}

}  // namespace exalin::detail
