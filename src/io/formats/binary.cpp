#include "io/formats/binary.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace exalin::detail {

void fail_at_byte(std::uint64_t offset, std::string_view cause) {
  throw MalformedInput(fmt::format("byte {}: {}", offset, cause));
}

std::string read_exactly(ByteSource& in, std::size_t count, std::string_view part) {
  std::string bytes;
  if (!in.read(bytes, count)) fail_at_byte(in.offset(), fmt::format("the file ends in {}", part));
  return bytes;
}

std::string read_row_bytes(ByteSource& in, std::size_t count, std::size_t row, std::size_t rows) {
  std::string bytes;
  if (in.read(bytes, count)) return bytes;
  fail_at_byte(in.offset(), fmt::format("the file ends in row {} of {}", row + 1, rows));
}

bool is_over_conway_field(AnyMatrixView a) {
  return a.finite() != nullptr && a.ring()->is_field() && a.ring()->is_conway();
}

MeatAxeRows::MeatAxeRows(std::uint64_t field_size, std::size_t cols, FirstColumn first)
    : field_size_(field_size),
      cols_(cols),
      entry_bytes_(
          std::bit_ceil((static_cast<std::size_t>(std::bit_width(field_size - 1)) + 7) / 8)) {
  for (unsigned place = 1; field_size <= 256 / place; place *= field_size) places_.push_back(place);
  if (first == FirstColumn::most_significant) std::reverse(places_.begin(), places_.end());
}

std::size_t MeatAxeRows::row_bytes() const {
  return places_.empty() ? cols_ * entry_bytes_ : (cols_ + places_.size() - 1) / places_.size();
}

void MeatAxeRows::unpack(std::string_view bytes, MatrixBuilder& builder) const {
  for (std::size_t col = 0, at = 0; col < cols_; at += entry_bytes_) {
    if (places_.empty()) {
      std::uint64_t number = 0;
      std::memcpy(&number, &bytes[at], entry_bytes_);
      builder.push_number(number);
      ++col;
      continue;
    }
    const unsigned byte = static_cast<unsigned char>(bytes[at]);
    unsigned used = 0;
    for (std::size_t k = 0; k < places_.size() && col < cols_; ++k, ++col) {
      const unsigned digit = byte / places_[k] % static_cast<unsigned>(field_size_);
      used += digit * places_[k];
      builder.push(std::int64_t{digit});
    }
    if (used != byte) {
      throw InvalidArgument(fmt::format("the byte {} in row {} is no packed entries of GF({})",
                                        byte, builder.rows() + 1, field_size_));
    }
  }
  builder.end_row();
}

std::string MeatAxeRows::pack(const ConstMatrixView& a, std::size_t row) const {
  std::vector<std::uint64_t> numbers(cols_);
  a.get_row(row, numbers);
  std::string bytes(row_bytes(), '\0');
  for (std::size_t col = 0; col < cols_; ++col) {
    if (places_.empty()) {
      std::memcpy(&bytes[col * entry_bytes_], &numbers[col], entry_bytes_);
    } else {
      char& byte = bytes[col / places_.size()];
      byte = static_cast<char>(byte + numbers[col] * places_[col % places_.size()]);
    }
  }
  return bytes;
}

}  // namespace exalin::detail
