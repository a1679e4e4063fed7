#pragma once
#include <exalin/io.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/stream/text_reader.hpp"

// What a format provides. A new one is a file that defines a Codec, and a line in formats.cpp.

namespace exalin::detail {

/// The start of a file, to detect its format by.
struct Head {
  std::string_view bytes;
  std::string_view text;     ///< The same, as a TextReader shows it.
  std::string_view content;  ///< The text after white space and `#` comments.
  std::string_view line;     ///< The first line of the content, without a comment.

  /// The text before the content.
  [[nodiscard]] std::string_view comments() const {
    return text.substr(0, text.size() - content.size());
  }
};

/// A `certain` one has shown its banner. Of several `possible` formats each is tried.
enum class Match { no, possible, certain };

/// One attempt to read a file.
struct ReadJob {
  Format format;
  const ReadOptions& options;
  const Context& context;
  std::optional<std::uint64_t> file_size;
  bool is_named = false;  ///< The caller or the extension asks for the format.
  std::vector<AnyMatrix> matrices = {};
  std::vector<std::string> notes = {};

  /// Adds a note, unless it is there already.
  void note(std::string_view text);
};

class TextWriter;

/// A reader adds the file's matrices to the job, over the ring asked for or their own. It throws
/// MalformedInput; a text reader may also throw InvalidArgument, which gets the cursor's place.
struct Codec {
  std::string_view description;                ///< Like "MeatAxe text".
  Match (*probe)(const Head& head) = nullptr;  ///< None if the table's probe stands for it.
  void (*read_text)(TextReader& in, ReadJob& job) = nullptr;
  void (*read_bytes)(ByteSource& in, ReadJob& job) = nullptr;
  void (*write)(TextWriter& out, AnyMatrixView a, Format format, std::string_view title) = nullptr;
  bool writes_sparse = false;  ///< Else `write` gets the dense form.
};

extern const Codec alist_codec;
extern const Codec brackets_codec;
extern const Codec cmat_codec;
extern const Codec cmeataxe_codec;
extern const Codec counted_codec;
extern const Codec gap_codec;
extern const Codec json_codec;
extern const Codec market_codec;
extern const Codec meataxe_codec;
extern const Codec meataxe64_codec;
extern const Codec npy_codec;
extern const Codec npz_codec;
extern const Codec pari_codec;
extern const Codec sms_codec;
extern const Codec table_codec;
extern const Codec triples_codec;

[[nodiscard]] const Codec& codec_of(Format format);

/// The formats that a file of this name may have, the likeliest first. Throws ReadError if it is in
/// one that cannot be read.
[[nodiscard]] std::vector<Format> detect_formats(const Head& head, std::string_view path);

/// Whether the line is the banner of Matrix Market, however many percent signs it has.
[[nodiscard]] bool starts_market_banner(std::string_view line);

/// Throws the InvalidArgument of a writer whose format cannot hold `a`.
[[noreturn]] void refuse_to_write(AnyMatrixView a, Format format, std::string_view limit);

}  // namespace exalin::detail
