#pragma once
#include <memory>
#include <streambuf>
#include <string>
#include <string_view>
#include <vector>

// Zip archives in memory, by minizip.

namespace exalin::detail {

/// The bytes of an archive, as a file for minizip.
struct ZipBytes {
  std::string bytes;
  std::size_t position = 0;
};

/// The contents of one member after another. Damage throws ReadError, which a stream passes on if
/// its exceptions include `badbit`.
class ZipReader : public std::streambuf {
 public:
  explicit ZipReader(std::string archive);
  ZipReader(const ZipReader&) = delete;
  ZipReader& operator=(const ZipReader&) = delete;
  ~ZipReader() override;

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// Goes to the start of the member with this position among the names.
  void open(std::size_t member);

 protected:
  int_type underflow() override;

 private:
  ZipBytes file_;
  std::unique_ptr<void, int (*)(void*)> archive_;
  std::vector<std::string> names_;
  std::vector<std::uint64_t> offsets_;
  std::string output_;
  bool is_open_ = false;
};

class ZipWriter {
 public:
  ZipWriter();
  ZipWriter(const ZipWriter&) = delete;
  ZipWriter& operator=(const ZipWriter&) = delete;
  ~ZipWriter();

  void start_member(const std::string& name);
  void write(std::string_view bytes);
  [[nodiscard]] std::string finish();

 private:
  ZipBytes file_;
  void* archive_;
};

}  // namespace exalin::detail
