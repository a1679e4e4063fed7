#include "core/checkpoint_file.hpp"

#include <exalin/error.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <filesystem>
#include <system_error>
#include <thread>

namespace exalin::detail {

namespace {

constexpr std::uint64_t checkpoint_magic = 0x50436e696c617865;  // "exalinCP"
// To be raised whenever the layout changes, or the meaning of any record. Earlier versions must
// then be migrated; tests/cluster/saved has states of each.
constexpr std::uint64_t checkpoint_version = 2;
constexpr std::size_t file_buffer_bytes = std::size_t{1} << 20;
constexpr std::size_t checksum_bytes = 16;
// The processes of a job that was killed may take a moment to end.
constexpr std::chrono::seconds lock_patience{3};

void require_read(bool succeeded, const std::string& name) {
  if (succeeded) return;
  throw ReadError(fmt::format("cannot read {}: {}", name, std::generic_category().message(errno)));
}

[[noreturn]] void refuse_checkpoint(const std::string& name, std::string_view fault) {
  throw ReadError(
      fmt::format("{} {}; to start afresh, delete it or name another folder", name, fault));
}

class FileWriter final : public Archive {
 public:
  explicit FileWriter(const File& file) : Archive(false), file_(file) {}

  void bytes(void* data, std::size_t count) override {
    for (std::string_view rest(static_cast<const char*>(data), count); !rest.empty();) {
      const std::string_view part = rest.substr(0, file_buffer_bytes - buffer_.size());
      buffer_.append(part);
      rest.remove_prefix(part.size());
      if (buffer_.size() == file_buffer_bytes) flush();
    }
  }

  void flush() {
    hasher_.bytes(buffer_.data(), buffer_.size());
    file_.write(buffer_);
    flushed_ += buffer_.size();
    buffer_.clear();
  }

  [[nodiscard]] std::uint64_t offset() const { return flushed_ + buffer_.size(); }
  [[nodiscard]] Digest checksum() {
    flush();
    return hasher_.digest();
  }

 private:
  const File& file_;
  Bytes buffer_;
  std::uint64_t flushed_ = 0;
  Hasher hasher_;
};

class FileReader final : public Archive {
 public:
  FileReader(const File& file, std::uint64_t offset, std::uint64_t size)
      : Archive(true), file_(file), offset_(offset), end_(offset + size) {}

  void bytes(void* data, std::size_t count) override {
    for (char* target = static_cast<char*>(data); count != 0;) {
      if (buffered_.empty()) refill();
      const std::size_t taken = buffered_.copy(target, count);
      buffered_.remove_prefix(taken);
      target += taken;
      count -= taken;
    }
  }

  // For a reader that has not been used.
  void copy_to(Archive& target) {
    while (offset_ < end_) {
      refill();
      target.bytes(buffer_.data(), buffered_.size());
    }
  }

 private:
  void refill() {
    buffer_.resize(std::min<std::uint64_t>(file_buffer_bytes, end_ - offset_));
    ssize_t count = 0;
    do {
      count =
          pread(file_.descriptor(), buffer_.data(), buffer_.size(), static_cast<off_t>(offset_));
    } while (count < 0 && errno == EINTR);
    require_read(count >= 0, file_.name());
    if (count == 0) refuse_checkpoint(file_.name(), "is damaged: it ends early");
    buffered_ = {buffer_.data(), static_cast<std::size_t>(count)};
    offset_ += buffered_.size();
  }

  const File& file_;
  std::uint64_t offset_;
  std::uint64_t end_;
  Bytes buffer_;
  std::string_view buffered_;
};

struct IndexEntry {
  void transfer(Archive& archive) { archive(key, offset, size); }

  Digest key;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
};

void write_pinned(Archive& out, const PinnedValues& values) {
  out(values.size());
  for (const auto& [name, value] : values) out(name, value);
}

PinnedValues read_pinned(Archive& in) {
  PinnedValues values;
  for (std::size_t count = in.number(0); count > 0; --count) {
    std::string name;
    in(name);
    in(values[name]);
  }
  return values;
}

}  // namespace

void StoredValue::load(const Transfer& value) const {
  if (file_) {
    FileReader reader(*file_, offset_, size_);
    return value(reader);
  }
  BytesReader reader(bytes_);
  value(reader);
}

void StoredValue::copy_to(Archive& target) const {
  if (file_) return FileReader(*file_, offset_, size_).copy_to(target);
  target.bytes(const_cast<char*>(bytes_.data()), bytes_.size());
}

CheckpointFolder::CheckpointFolder(std::string path, std::string job)
    : path_(std::move(path)), name_("the checkpoint in " + path_), job_(std::move(job)) {
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  errno = error.value();
  require_written(!error, name_);
  folder_ = std::make_shared<File>(open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC), name_);
  lock();
  // This also clears away the draft of a save that was cut short.
  static_cast<void>(create_nameless());
}

// Where the file system has no locks, the job goes on without one.
void CheckpointFolder::lock() {
  const auto deadline = std::chrono::steady_clock::now() + lock_patience;
  while (flock(folder_->descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    if (std::chrono::steady_clock::now() > deadline) {
      throw WriteError(name_ + " is in use by another run");
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

std::shared_ptr<const File> CheckpointFolder::create_nameless() const {
  const std::string path = draft_path();
  auto file = std::make_shared<File>(
      open(path.c_str(), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0666), name_);
  require_written(unlink(path.c_str()) == 0, name_);
  return file;
}

bool CheckpointFolder::has_state() const {
  const bool exists = access(file_path().c_str(), F_OK) == 0;
  require_read(exists || errno == ENOENT, name_);
  return exists;
}

CheckpointContents CheckpointFolder::read() const {
  const int descriptor = open(file_path().c_str(), O_RDONLY | O_CLOEXEC);
  require_read(descriptor >= 0, name_);
  const auto file = std::make_shared<const File>(descriptor, name_);
  struct stat status {};
  require_read(fstat(descriptor, &status) == 0, name_);
  const auto size = static_cast<std::uint64_t>(status.st_size);
  if (size < 3 * 8 + checksum_bytes) refuse_checkpoint(name_, "is damaged: it ends early");

  FileReader header(*file, 0, size);
  if (header.number(0) != checkpoint_magic) {
    refuse_checkpoint(name_, "is damaged, or is no checkpoint");
  }
  Hasher hasher;
  FileReader(*file, 0, size - checksum_bytes).copy_to(hasher);
  std::uint64_t index_offset = 0;
  Digest checksum;
  FileReader(*file, size - checksum_bytes - 8, checksum_bytes + 8)(index_offset, checksum);
  if (checksum != hasher.digest()) refuse_checkpoint(name_, "is damaged: its checksum is wrong");
  const std::size_t version = header.number(0);
  if (version == 0 || version > checkpoint_version) {
    refuse_checkpoint(
        name_, fmt::format("has the format of version {}, but this exalin reads 1 to {}", version,
                           checkpoint_version));
  }
  std::string job;
  header(job);
  if (job != job_) refuse_checkpoint(name_, fmt::format("is of another job ({})", job));

  std::vector<IndexEntry> index;
  FileReader(*file, index_offset, size - index_offset)(index);
  CheckpointContents contents{version == 1 ? values_of_version_one() : read_pinned(header), {}};
  for (const IndexEntry& entry : index) {
    contents.records.try_emplace(entry.key, file, entry.offset, entry.size);
  }
  return contents;
}

void CheckpointFolder::write(const PinnedValues& pinned,
                             const std::map<Digest, Transfer>& records) const {
  AtomicFile draft(file_path(), name_, draft_path());
  FileWriter out(draft.file());
  out(checkpoint_magic, checkpoint_version, job_);
  write_pinned(out, pinned);
  std::vector<IndexEntry> index;
  for (const auto& [key, value] : records) {
    const std::uint64_t start = out.offset();
    value(out);
    index.push_back({key, start, out.offset() - start});
  }
  out(index, out.offset());
  out(out.checksum());
  out.flush();
  draft.seal();
  require_written(draft.replace_target(), name_);
}

StoredValue CheckpointFolder::spill(const Transfer& value) const {
  const std::shared_ptr<const File> file = create_nameless();
  FileWriter out(*file);
  value(out);
  out.flush();
  return {file, 0, out.offset()};
}

void CheckpointFolder::refuse(std::string_view fault) const { refuse_checkpoint(name_, fault); }

void CheckpointFolder::remove() const {
  require_written(unlink(file_path().c_str()) == 0 || errno == ENOENT, name_);
}

}  // namespace exalin::detail
