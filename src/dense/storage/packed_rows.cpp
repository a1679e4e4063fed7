#include <exalin/memory_budget.hpp>
#include <exalin/packed_rows.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "core/limits.hpp"
#include "dense/storage/plane.hpp"
#include "dense/storage/row_bands.hpp"
#include "dense/storage/vector_access.hpp"
#include "kernel/kernels.hpp"

// Eight entries at a time, as the bytes of one word.

namespace exalin {
namespace {

/// The entries of a vector are taken in chunks that fill one unit of a sliced plane.
constexpr std::size_t chunk_entries = 64;
using ByteChunk = std::array<std::uint64_t, chunk_entries / 8>;

constexpr std::array<std::uint64_t, 256> bits_as_bytes = [] {
  std::array<std::uint64_t, 256> table{};
  for (std::uint64_t bits = 0; bits < 256; ++bits) {
    for (std::size_t i = 0; i < 8; ++i) table[bits] |= (bits >> i & 1) << 8 * i;
  }
  return table;
}();

// Writes `count` units of a sliced plane from the one at `first` on, from this bit of each byte on.
void slice_into(const detail::Block& row, std::size_t plane, std::size_t first, std::size_t count,
                const void* bytes, unsigned bit) {
  const std::size_t slices = row.ring->unit_bytes / 8;
  std::uint64_t* words = detail::typed<std::uint64_t>(row.row_data(0, plane)) + first * slices;
  for (unsigned w = 0; w < slices; ++w) {
    detail::kernels().slice_bytes(words + w, slices, static_cast<const std::uint8_t*>(bytes), count,
                                  bit + w);
  }
}

void add_spread_bits(ByteChunk& chunk, std::uint64_t word, std::uint64_t weight) {
#pragma GCC unroll 8
  for (std::size_t k = 0; k < chunk.size(); ++k) {
    chunk[k] += weight * bits_as_bytes[word >> 8 * k & 0xff];
  }
}

// Returns the remainders modulo a prime below 16, and leaves the quotients.
ByteChunk split_off_digits(ByteChunk& chunk, std::uint64_t prime) {
  std::array<std::uint8_t, chunk_entries> bytes;
  std::memcpy(bytes.data(), chunk.data(), chunk_entries);
  const auto reciprocal = static_cast<std::uint16_t>(65536 / prime + 1);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(byte * reciprocal >> 16);
  ByteChunk digits = chunk;
  std::memcpy(chunk.data(), bytes.data(), chunk_entries);
  for (std::size_t k = 0; k < chunk.size(); ++k) digits[k] -= prime * chunk[k];
  return digits;
}

// The size is a constant for all chunks but the last, which lets the compiler inline the copy.
void copy_chunk(void* target, const void* source, std::size_t bytes) {
  if (bytes >= chunk_entries) {
    std::memcpy(target, source, chunk_entries);
  } else {
    std::memcpy(target, source, bytes);
  }
}

std::uint8_t largest_byte(std::span<const std::uint8_t> numbers) {
  using Bytes = std::uint8_t __attribute__((vector_size(16)));
  std::array<Bytes, 4> lanes{};
  std::size_t j = 0;
  for (; j + sizeof lanes <= numbers.size(); j += sizeof lanes) {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      Bytes next;
      std::memcpy(&next, &numbers[j + k * sizeof next], sizeof next);
      lanes[k] = next > lanes[k] ? next : lanes[k];
    }
  }
  std::uint8_t largest =
      j == 0 ? 0 : std::ranges::max(std::bit_cast<std::array<std::uint8_t, sizeof lanes>>(lanes));
  for (const std::uint8_t number : numbers.subspan(j)) largest = std::max(largest, number);
  return largest;
}

bool is_plain_bytes(const detail::RingData& ring) {
  return ring.degree == 1 && ring.layout == detail::Layout::u8;
}

void require_byte_row(const detail::ConstBlock& v, std::size_t length) {
  if (v.ring->size > 256) {
    throw InvalidArgument(
        fmt::format("the numbers of the elements of {} exceed a byte", v.ring->handle().name()));
  }
  if (length != v.cols) {
    throw InvalidArgument(fmt::format("the vector has {} entries, not {}", v.cols, length));
  }
}

void require_bit_row(const detail::ConstBlock& v, std::size_t words) {
  if (v.ring->size != 2) {
    throw InvalidArgument(
        fmt::format("the numbers of the elements of {} exceed a bit", v.ring->handle().name()));
  }
  if (words != (v.cols + 63) / 64) {
    throw InvalidArgument(
        fmt::format("the vector takes {} words, not {}", (v.cols + 63) / 64, words));
  }
}

}  // namespace

void get_bytes(ConstVectorView v, std::span<std::uint8_t> numbers) {
  const detail::ConstBlock row = detail::block_of(v);
  require_byte_row(row, numbers.size());
  const detail::RingData& ring = *row.ring;
  if (is_plain_bytes(ring)) {
    std::copy_n(detail::typed<std::uint8_t>(row.data), row.cols, numbers.begin());
    return;
  }
  const std::size_t slices = detail::is_sliced(ring) ? ring.unit_bytes / 8 : 0;
  for (std::size_t j = 0; j < row.cols; j += chunk_entries) {
    ByteChunk chunk{};
    std::uint64_t weight = 1;
    for (std::size_t plane = 0; plane < ring.degree; ++plane, weight *= ring.modulus.value) {
      const std::byte* data = row.row_data(0, plane);
      if (slices == 0) {
        ByteChunk digits{};
        copy_chunk(digits.data(), data + j, row.cols - j);
        for (std::size_t k = 0; k < chunk.size(); ++k) chunk[k] += weight * digits[k];
      }
      for (std::size_t w = 0; w < slices; ++w) {
        add_spread_bits(chunk, detail::typed<std::uint64_t>(data)[j / 64 * slices + w],
                        weight << w);
      }
    }
    copy_chunk(&numbers[j], chunk.data(), row.cols - j);
  }
}

void set_bytes(VectorView v, std::span<const std::uint8_t> numbers) {
  const detail::Block row = detail::block_of(v);
  require_byte_row(row, numbers.size());
  const detail::RingData& ring = *row.ring;
  detail::require_element(ring, largest_byte(numbers));
  if (is_plain_bytes(ring)) {
    std::ranges::copy(numbers, detail::typed<std::uint8_t>(row.data));
    return;
  }
  const bool is_binary = ring.layout == detail::Layout::bits;
  // Where the bits of a number are its coefficients, whole units need no copy.
  const std::size_t direct = is_binary || ring.degree == 1 ? row.cols / chunk_entries : 0;
  for (unsigned plane = 0; plane < ring.degree && direct != 0; ++plane) {
    slice_into(row, plane, 0, direct, numbers.data(), plane);
  }
  for (std::size_t j = direct * chunk_entries; j < row.cols; j += chunk_entries) {
    ByteChunk chunk{};
    copy_chunk(chunk.data(), &numbers[j], row.cols - j);
    for (unsigned plane = 0; plane < ring.degree; ++plane) {
      const ByteChunk digits = !is_binary && plane + 1 < ring.degree
                                   ? split_off_digits(chunk, ring.modulus.value)
                                   : chunk;
      if (detail::is_sliced(ring)) {
        slice_into(row, plane, j / chunk_entries, 1, digits.data(), is_binary ? plane : 0);
      } else {
        copy_chunk(row.row_data(0, plane) + j, digits.data(), row.cols - j);
      }
    }
  }
}

void get_bits(ConstVectorView v, std::span<std::uint64_t> words) {
  const detail::ConstBlock row = detail::block_of(v);
  require_bit_row(row, words.size());
  std::copy_n(detail::typed<std::uint64_t>(row.data), words.size(), words.begin());
}

void set_bits(VectorView v, std::span<const std::uint64_t> words) {
  const detail::Block row = detail::block_of(v);
  require_bit_row(row, words.size());
  std::uint64_t* plane = detail::typed<std::uint64_t>(row.data);
  std::ranges::copy(words, plane);
  if (row.cols % 64 != 0) plane[words.size() - 1] &= (std::uint64_t{1} << row.cols % 64) - 1;
}

Matrix parities(const IntegerArray& array, const Context& context) {
  const MemoryBudget budget(context);
  if (!std::has_single_bit(array.entry_bytes) || array.entry_bytes > 8) {
    throw InvalidArgument(
        fmt::format("an integer takes 1, 2, 4 or 8 bytes, not {}", array.entry_bytes));
  }
  if (array.is_boolean && array.entry_bytes != 1) {
    throw InvalidArgument(fmt::format("a boolean takes 1 byte, not {}", array.entry_bytes));
  }
  Matrix result(detail::residue_ring(2, true), array.rows, array.cols);
  const detail::Block all = detail::block_of(result);
  detail::for_row_bands(all, context, [&](std::size_t first, std::size_t count) {
    detail::poll(context);
    const std::byte* source = static_cast<const std::byte*>(array.data) +
                              static_cast<std::ptrdiff_t>(first) * array.row_stride;
    const detail::Block band = all.row_range(first, count);
    if (array.is_boolean) return detail::kernels().pack_booleans(band, source, array.row_stride);
    detail::kernels().pack_parities(band, source, array.row_stride, array.entry_bytes);
  });
  return result;
}

}  // namespace exalin
