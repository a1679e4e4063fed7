#pragma once
#include <functional>
#include <memory>
#include <streambuf>
#include <string>
#include <string_view>

#include "io/stream/byte_source.hpp"

struct z_stream_s;

// The gzip format of RFC 1952, in a stream, by zlib.

namespace exalin::detail {

inline constexpr std::string_view gzip_magic = "\x1f\x8b\x08";

/// The contents of all members of a gzip file. Damage throws ReadError, which a stream passes on if
/// its exceptions include `badbit`.
class GzipReader : public std::streambuf {
 public:
  explicit GzipReader(ByteSource& packed);
  ~GzipReader() override;

 protected:
  int_type underflow() override;

 private:
  ByteSource& packed_;
  std::unique_ptr<z_stream_s> stream_;
  std::string input_;
  std::string output_;
  bool is_between_members_ = false;
};

/// Hands the packed bytes to `sink`. Nothing is complete before `finish`.
class GzipWriter {
 public:
  explicit GzipWriter(std::function<void(std::string_view)> sink);
  ~GzipWriter();

  void write(std::string_view bytes);
  void finish();

 private:
  void pack(std::string_view bytes, int flush);

  std::function<void(std::string_view)> sink_;
  std::unique_ptr<z_stream_s> stream_;
  std::string output_;
};

}  // namespace exalin::detail
