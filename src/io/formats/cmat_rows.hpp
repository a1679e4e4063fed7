#pragma once
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "dense/storage/block.hpp"

namespace exalin::detail {

/// The rows of a cvec file. A row is groups of `degree` 32-bit words, and word k of a group holds
/// coefficient k of a few consecutive entries, each with a spare bit unless p = 2.
class CmatRows {
 public:
  CmatRows(const Ring& field, std::size_t cols);

  [[nodiscard]] std::size_t row_bytes() const { return 4 * groups_ * degree_; }

  /// `planes` has the planes of one zero row as its rows. Throws MalformedInput for a coefficient
  /// that is too large, or a stray bit; `offset` is that of the row in its file.
  void unpack(std::string_view bytes, std::uint64_t offset, const Block& planes) const;
  [[nodiscard]] std::string pack(const ConstBlock& planes) const;

 private:
  class Words;

  [[nodiscard]] std::size_t entries_in(std::size_t group) const;
  [[nodiscard]] bool is_sound(std::string_view bytes) const;
  [[noreturn]] void name_fault(std::string_view bytes, std::uint64_t offset) const;
  void unpack_trits(Words words, std::byte* plane) const;
  void unpack_bytes(Words words, std::byte* plane) const;
  template <class Entry>
  void unpack_singly(Words words, std::size_t first_group, std::byte* plane) const;

  std::uint32_t prime_;
  std::size_t degree_;
  std::size_t cols_;
  std::size_t bits_;
  std::size_t per_word_;
  std::size_t groups_;
};

}  // namespace exalin::detail
