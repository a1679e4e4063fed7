#pragma once
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/matrix_builder.hpp"
#include "io/stream/text_writer.hpp"

// What the binary formats share.

namespace exalin::detail {

static_assert(std::endian::native == std::endian::little);

[[noreturn]] void fail_at_byte(std::uint64_t offset, std::string_view cause);

/// The next `count` bytes, or MalformedInput that the file ends in `part`.
[[nodiscard]] std::string read_exactly(ByteSource& in, std::size_t count, std::string_view part);
/// The same for a row, counted from 0.
[[nodiscard]] std::string read_row_bytes(ByteSource& in, std::size_t count, std::size_t row,
                                         std::size_t rows);

/// Number `index` of the little-endian numbers that the bytes consist of.
template <class T>
[[nodiscard]] T number_at(std::string_view bytes, std::size_t index) {
  T value;
  std::memcpy(&value, &bytes[index * sizeof value], sizeof value);
  return value;
}

template <class T>
[[nodiscard]] std::string bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

/// Whether A is over a finite field on its Conway polynomial, as the MeatAxes and cvec assume.
[[nodiscard]] bool is_over_conway_field(AnyMatrixView a);

/// The rows of the MeatAxes. Up to GF(256) a byte holds as many element numbers as fit, as digits
/// in base q. Beyond that, each takes 2, 4 or 8 bytes.
class MeatAxeRows {
 public:
  enum class FirstColumn { most_significant, least_significant };

  MeatAxeRows(std::uint64_t field_size, std::size_t cols, FirstColumn first);

  [[nodiscard]] std::size_t row_bytes() const;
  /// Pushes and ends a row. Throws InvalidArgument for bytes that stand for none.
  void unpack(std::string_view bytes, MatrixBuilder& builder) const;
  [[nodiscard]] std::string pack(const ConstMatrixView& a, std::size_t row) const;

 private:
  std::uint64_t field_size_;
  std::size_t cols_;
  std::size_t entry_bytes_;
  std::vector<unsigned> places_;  // Of the columns in a byte; none beyond GF(256).
};

}  // namespace exalin::detail
