#pragma once
#include <exalin/context.hpp>
#include <exalin/error.hpp>

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace exalin::detail {

/// A fault in the content of a file. The message has the place, but not yet the file's name.
class MalformedInput : public ReadError {
 public:
  explicit MalformedInput(const std::string& message, std::uint64_t line = 0)
      : ReadError(message), line_reached(line) {}

  std::uint64_t line_reached;  ///< How far the reading got, which may be past the place named.
};

/// The bytes of a stream, which can be read again: by seeking, or for as long as they are kept.
class ByteSource {
 public:
  static constexpr std::size_t chunk_size = std::size_t{1} << 17;

  /// `size` is that of a file, which can then seek and is at its start.
  ByteSource(std::istream& in, std::optional<std::uint64_t> size, const Context& context)
      : in_(&in), size_(size), context_(context), is_keeping_(!size) {}
  ByteSource(std::string bytes, const Context& context)
      : size_(bytes.size()), context_(context), kept_(std::move(bytes)) {}

  /// Appends `count` bytes to `out`; fewer only at the end, and then the result is false.
  bool read(std::string& out, std::size_t count);
  /// Goes back to the start. Unless `keep`, that will not be possible again.
  void rewind(bool keep);

  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }

 private:
  std::istream* in_ = nullptr;
  std::optional<std::uint64_t> size_;
  const Context& context_;
  std::string kept_;
  bool is_keeping_ = true;
  std::uint64_t offset_ = 0;
};

/// Text from a file, in quotes, shortened and safe to print.
[[nodiscard]] std::string quoted_text(std::string_view text);
/// A file's name with its control characters escaped.
[[nodiscard]] std::string printable(std::string_view name);
[[nodiscard]] std::string lower_case(std::string_view text);

}  // namespace exalin::detail
