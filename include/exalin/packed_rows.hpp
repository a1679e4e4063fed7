#pragma once
#include <exalin/context.hpp>
#include <exalin/matrix.hpp>
#include <exalin/vector.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

// The fastest exchange of whole vectors with programs that pack entries over small rings too. A row
// of a matrix is such a vector.
//
// Errors: InvalidArgument if the ring or the length does not fit. An error changes nothing.

namespace exalin {

/// Over a ring of at most 256 elements: the number of each entry in a byte.
void get_bytes(ConstVectorView v, std::span<std::uint8_t> numbers);
/// Errors: also InvalidArgument for a number outside the ring.
void set_bytes(VectorView v, std::span<const std::uint8_t> numbers);

/// Over GF(2): a word for each 64 entries, the first of them in its lowest bit. The bits beyond the
/// last entry come out as zero, and are ignored on the way in.
void get_bits(ConstVectorView v, std::span<std::uint64_t> words);
void set_bits(VectorView v, std::span<const std::uint64_t> words);

/// Native integers, signed or not, as array libraries hold them. Those of a row are adjacent, and
/// need not be aligned.
struct IntegerArray {
  const void* data;
  std::size_t rows;
  std::size_t cols;
  std::size_t entry_bytes;    ///< 1, 2, 4 or 8.
  std::ptrdiff_t row_stride;  ///< In bytes.
  bool is_boolean = false;    ///< The entries are single bytes, and all but 0 stand for 1.
};

/// The residues of the entries, as a matrix over GF(2), at the speed of reading them.
[[nodiscard]] Matrix parities(const IntegerArray& array, const Context& context = {});

}  // namespace exalin
