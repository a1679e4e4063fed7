#pragma once
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "ring/ring_data.hpp"

// Reading and writing the residues in one plane of a row, for the layouts of at most one word.

namespace exalin::detail {

template <class T, class Byte>
auto* typed(Byte* bytes) {
  return reinterpret_cast<std::conditional_t<std::is_const_v<Byte>, const T, T>*>(bytes);
}

/// `Words` for each 64 entries: word w holds bit w of the residues.
template <std::size_t Words>
struct SlicedPlane {
  static std::uint64_t get(const std::byte* plane, std::size_t col) {
    const std::uint64_t* words = typed<std::uint64_t>(plane) + col / 64 * Words;
    std::uint64_t residue = 0;
    for (std::size_t w = 0; w < Words; ++w) residue |= (words[w] >> col % 64 & 1) << w;
    return residue;
  }
  static void set(std::byte* plane, std::size_t col, std::uint64_t residue) {
    std::uint64_t* words = typed<std::uint64_t>(plane) + col / 64 * Words;
    for (std::size_t w = 0; w < Words; ++w) {
      words[w] ^= ((words[w] >> col % 64 ^ residue >> w) & 1) << col % 64;
    }
  }
};

template <class T>
struct ArrayPlane {
  static std::uint64_t get(const std::byte* plane, std::size_t col) { return typed<T>(plane)[col]; }
  static void set(std::byte* plane, std::size_t col, std::uint64_t residue) {
    typed<T>(plane)[col] = static_cast<T>(residue);
  }
};

/// Calls `visit` with the plane type of a layout other than `words`.
template <class Visit>
decltype(auto) with_plane(Layout layout, const Visit& visit) {
  switch (layout) {
    case Layout::bits:
      return visit(SlicedPlane<1>{});
    case Layout::trits:
      return visit(SlicedPlane<2>{});
    case Layout::u8:
      return visit(ArrayPlane<std::uint8_t>{});
    case Layout::u16:
      return visit(ArrayPlane<std::uint16_t>{});
    case Layout::u32:
      return visit(ArrayPlane<std::uint32_t>{});
    default:
      return visit(ArrayPlane<std::uint64_t>{});
  }
}

inline bool is_sliced(const RingData& ring) { return ring.layout <= Layout::trits; }

/// memcpy, without its call for the one or two words that a narrow panel has.
inline void copy_bytes(std::byte* target, const std::byte* source, std::size_t bytes) {
  if (bytes == 8) {
    std::memcpy(target, source, 8);
  } else if (bytes == 16) {
    std::memcpy(target, source, 16);
  } else {
    std::memcpy(target, source, bytes);
  }
}

}  // namespace exalin::detail
