#include "io/formats/cmat_rows.hpp"

#include <algorithm>
#include <array>

#include "dense/storage/plane.hpp"
#include "io/formats/binary.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

constexpr std::uint64_t low_bits(std::size_t count) { return (std::uint64_t{1} << count) - 1; }

// Every 64-bit processor works on two words at once.
using WordPair = std::uint64_t __attribute__((vector_size(16)));

// Bits 0, 3, 6, ..., 57, side by side.
WordPair every_third_bit(WordPair word) {
  word &= 0x0249249249249249;
  word = (word | word >> 2) & 0x00c30c30c30c30c3;
  word = (word | word >> 4) & 0x000f00f00f00f00f;
  word = (word | word >> 8) & 0x000f0000ff0000ff;
  word = (word | word >> 16) & 0x000f00000000ffff;
  return (word | word >> 32) & 0xfffff;
}

}  // namespace

// The words of one plane, by group.
class CmatRows::Words {
 public:
  Words(std::string_view bytes, std::size_t plane, std::size_t degree)
      : bytes_(bytes.substr(4 * plane)), degree_(degree) {}

  std::uint64_t operator[](std::size_t group) const {
    return number_at<std::uint32_t>(bytes_, group * degree_);
  }

 private:
  std::string_view bytes_;
  std::size_t degree_;
};

CmatRows::CmatRows(const Ring& field, std::size_t cols)
    : prime_(static_cast<std::uint32_t>(to_word(field.characteristic()))),
      degree_(field.degree()),
      cols_(cols),
      bits_(prime_ == 2 ? 1 : static_cast<std::size_t>(std::bit_width(prime_ - 1)) + 1),
      per_word_(32 / bits_),
      groups_((cols + per_word_ - 1) / per_word_) {}

std::size_t CmatRows::entries_in(std::size_t group) const {
  return std::min(per_word_, cols_ - group * per_word_);
}

// A coefficient is too large if it reaches its spare bit, with or without the bias.
bool CmatRows::is_sound(std::string_view bytes) const {
  for (std::size_t plane = 0; plane < degree_; ++plane) {
    const Words words(bytes, plane, degree_);
    if (words[groups_ - 1] >> entries_in(groups_ - 1) * bits_ != 0) return false;
  }
  if (prime_ == 2) return true;
  const std::uint64_t ones = low_bits(per_word_ * bits_) / low_bits(bits_);
  const std::uint64_t bias = ones * (low_bits(bits_ - 1) + 1 - prime_);
  const std::uint64_t allowed = ones * low_bits(bits_ - 1);
  std::uint64_t seen = 0;
  const std::size_t pairs = bytes.size() / 8;
  for (std::size_t k = 0; k < pairs; ++k) {
    const auto pair = number_at<std::uint64_t>(bytes, k);
    seen |= pair | (pair + (bias << 32 | bias));
  }
  const std::uint64_t last = number_at<std::uint32_t>(bytes, bytes.size() / 4 - 1);
  return ((seen | last | (last + bias)) & ~(allowed << 32 | allowed)) == 0;
}

void CmatRows::name_fault(std::string_view bytes, std::uint64_t offset) const {
  for (std::size_t index = 0;; ++index) {
    std::uint64_t word = number_at<std::uint32_t>(bytes, index);
    for (std::size_t k = 0; k < entries_in(index / degree_); ++k, word >>= bits_) {
      if ((word & low_bits(bits_)) < prime_) continue;
      fail_at_byte(offset + 4 * index, fmt::format("the coefficient {} is not below {}",
                                                   word & low_bits(bits_), prime_));
    }
    if (word != 0) fail_at_byte(offset + 4 * index, "bits that hold no entry are not zero");
  }
}

// Twenty entries at a time.
void CmatRows::unpack_trits(Words words, std::byte* plane) const {
  std::uint64_t* out = typed<std::uint64_t>(plane);
  const std::uint64_t* const end = out + (cols_ + 63) / 64 * 2;
  WordPair pending{};  // Ones and twos.
  for (std::size_t group = 0, groups = groups_, filled = 0; group < groups; group += 2) {
    const std::uint64_t fields = words[group] | (group + 1 < groups ? words[group + 1] << 30 : 0);
    const WordPair next = every_third_bit(WordPair{fields, fields >> 1});
    pending |= next << filled;
    filled += 20;
    if (filled < 64) continue;
    filled -= 64;
    std::memcpy(out, &pending, sizeof pending);
    out += 2;
    pending = next >> (20 - filled);
  }
  if (out != end) std::memcpy(out, &pending, sizeof pending);
}

// The fields of a word move apart in three steps: by halves, by quarters and singly.
void CmatRows::unpack_bytes(Words words, std::byte* plane) const {
  const std::size_t gap = 8 - bits_;
  const std::array<std::uint64_t, 3> staying{low_bits(4 * bits_),
                                             low_bits(2 * bits_) * 0x0000000100000001,
                                             low_bits(bits_) * 0x0001000100010001};
  std::size_t group = 0;
  for (std::size_t col = 0, cols = cols_, step = per_word_; col + step + 8 <= cols;
       col += 2 * step, group += 2) {
    WordPair pair{words[group], words[group + 1]};
    pair = (pair & staying[0]) | (pair & ~staying[0]) << 4 * gap;
    pair = (pair & staying[1]) | (pair & ~staying[1]) << 2 * gap;
    pair = (pair & staying[2]) | (pair & ~staying[2]) << gap;
    const std::array<std::uint64_t, 2> spread{pair[0], pair[1]};
    std::memcpy(plane + col, &spread[0], 8);
    std::memcpy(plane + col + step, &spread[1], 8);
  }
  unpack_singly<std::uint8_t>(words, group, plane);
}

template <class Entry>
void CmatRows::unpack_singly(Words words, std::size_t first_group, std::byte* plane) const {
  const std::uint64_t mask = low_bits(bits_);
  const std::size_t bits = bits_;
  const std::size_t step = per_word_;
  Entry* out = typed<Entry>(plane) + first_group * step;
  const Entry* const end = typed<Entry>(plane) + cols_;
  std::size_t group = first_group;
  // With at most three entries in a word, those that it lacks are zero, and are overwritten next.
  for (; step <= 3 && end - out >= 3; out += step, ++group) {
    const std::uint64_t word = words[group];
    const std::uint64_t rest = word >> bits;
    out[0] = static_cast<Entry>(word & mask);
    out[1] = static_cast<Entry>(rest & mask);
    out[2] = static_cast<Entry>(rest >> bits);
  }
  for (; group < groups_; ++group) {
    std::uint64_t word = words[group];
    for (std::size_t k = entries_in(group); k > 0; --k, word >>= bits) {
      *out++ = static_cast<Entry>(word & mask);
    }
  }
}

void CmatRows::unpack(std::string_view bytes, std::uint64_t offset, const Block& planes) const {
  if (!is_sound(bytes)) name_fault(bytes, offset);
  if (prime_ == 2 && degree_ == 1) {
    std::memcpy(planes.data, bytes.data(), bytes.size());
    return;
  }
  for (std::size_t index = 0; index < degree_; ++index) {
    const Words words(bytes, index, degree_);
    std::byte* const plane = planes.row_data(index);
    if (prime_ == 2) {
      for (std::size_t group = 0, groups = groups_; group < groups; ++group) {
        const auto word = static_cast<std::uint32_t>(words[group]);
        std::memcpy(plane + 4 * group, &word, sizeof word);
      }
    } else if (prime_ == 3) {
      unpack_trits(words, plane);
    } else if (bits_ <= 8) {
      unpack_bytes(words, plane);
    } else if (planes.ring->layout == Layout::u8) {
      unpack_singly<std::uint8_t>(words, 0, plane);
    } else if (planes.ring->layout == Layout::u16) {
      unpack_singly<std::uint16_t>(words, 0, plane);
    } else {
      unpack_singly<std::uint32_t>(words, 0, plane);
    }
  }
}

std::string CmatRows::pack(const ConstBlock& planes) const {
  std::string bytes(row_bytes(), '\0');
  std::vector<std::uint64_t> coefficients(prime_ == 2 ? 0 : cols_);
  for (std::size_t plane = 0; plane < degree_; ++plane) {
    if (prime_ != 2) get_row(planes, plane, coefficients.data());
    for (std::size_t group = 0; group < groups_; ++group) {
      std::uint64_t word = 0;
      if (prime_ == 2) {
        std::memcpy(&word, planes.row_data(plane) + 4 * group, 4);
      } else {
        for (std::size_t k = entries_in(group); k-- > 0;) {
          word = word << bits_ | coefficients[group * per_word_ + k];
        }
      }
      std::memcpy(&bytes[4 * (group * degree_ + plane)], &word, 4);
    }
  }
  return bytes;
}

}  // namespace exalin::detail
