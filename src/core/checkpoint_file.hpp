#pragma once
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "core/archive.hpp"
#include "core/file.hpp"
#include "core/pinned.hpp"

// The folder of a checkpoint, and the one file in it:
//
//   "exalinCP", the version, the job, the pinned values, the records, their index, the place of the
//   index, a checksum
//
// The checksum covers all that precedes it. Numbers are 64 bits, least significant byte first.

namespace exalin::detail {

using Transfer = std::function<void(Archive&)>;

/// The bytes of a value, in memory or in a file that stays open for them.
class StoredValue {
 public:
  explicit StoredValue(Bytes bytes) : bytes_(std::move(bytes)) {}
  StoredValue(std::shared_ptr<const File> file, std::uint64_t offset, std::uint64_t size)
      : file_(std::move(file)), offset_(offset), size_(size) {}

  void load(const Transfer& value) const;
  void copy_to(Archive& target) const;

 private:
  Bytes bytes_;
  std::shared_ptr<const File> file_;
  std::uint64_t offset_ = 0;
  std::uint64_t size_ = 0;
};

struct CheckpointContents {
  PinnedValues pinned;
  std::map<Digest, StoredValue> records;
};

class CheckpointFolder {
 public:
  /// Creates and locks the folder, and checks that it can be written.
  CheckpointFolder(std::string path, std::string job);

  [[nodiscard]] bool has_state() const;
  /// Checks the whole file, and migrates one of an earlier version.
  [[nodiscard]] CheckpointContents read() const;
  /// Replaces the file, at once and durably.
  void write(const PinnedValues& pinned, const std::map<Digest, Transfer>& records) const;
  /// Keeps a value in a file without a name.
  [[nodiscard]] StoredValue spill(const Transfer& value) const;
  void remove() const;
  /// Throws ReadError, for a state that has this fault.
  [[noreturn]] void refuse(std::string_view fault) const;

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  [[nodiscard]] std::string file_path() const { return path_ + "/checkpoint"; }
  [[nodiscard]] std::string draft_path() const { return path_ + "/checkpoint.new"; }
  [[nodiscard]] std::shared_ptr<const File> create_nameless() const;
  void lock();

  std::string path_;
  std::string name_;  // For messages.
  std::string job_;
  std::shared_ptr<const File> folder_;
};

}  // namespace exalin::detail
