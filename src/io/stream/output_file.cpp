#include <exalin/io.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <ostream>
#include <system_error>
#include <utility>

#include "core/file.hpp"
#include "io/stream/gzip.hpp"

namespace exalin {
namespace {

using detail::File;
using detail::require_written;

// The folder in which the path lies, if that lists the descriptors of a process; else empty.
std::filesystem::path descriptor_folder(const std::filesystem::path& path) {
  std::error_code ignored;
  std::filesystem::path folder = canonical(absolute(path, ignored).parent_path(), ignored);
  const bool is_list =
      folder == "/dev/fd" || (folder.string().starts_with("/proc/") && folder.filename() == "fd");
  return is_list ? folder : std::filesystem::path();
}

std::optional<int> own_descriptor(const std::filesystem::path& path) {
  const std::filesystem::path folder = descriptor_folder(path);
  const std::string name = path.filename();
  int number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (folder.empty() || error != std::errc() || *end != 0) return std::nullopt;
  for (const char* own : {"/dev/fd/0", "/proc/self/fd/0", "/proc/thread-self/fd/0"}) {
    if (folder == descriptor_folder(own)) return number;
  }
  return std::nullopt;
}

// Where a chain of symbolic links ends, which need not exist. The chain must not be a loop.
std::filesystem::path end_of_links(std::filesystem::path path) {
  while (descriptor_folder(path).empty()) {
    std::error_code is_no_link;
    const std::filesystem::path next = read_symlink(path, is_no_link);
    if (is_no_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

// Writes the bytes of the draft from `first` up to `last` at the same place in the target.
void copy_range(const File& draft, const File& target, off_t first, off_t last) {
  std::string piece(std::size_t{1} << 20, 0);
  require_written(lseek(target.descriptor(), first, SEEK_SET) >= 0, target.name());
  while (first < last) {
    const ssize_t count = pread(draft.descriptor(), piece.data(),
                                std::min<off_t>(last - first, std::ssize(piece)), first);
    require_written(count > 0, target.name());
    target.write({piece.data(), static_cast<std::size_t>(count)});
    first += count;
  }
}

// The part that needs new room goes first, so that a full disk leaves the older contents.
void copy_over(const File& draft, File target) {
  const off_t size = lseek(draft.descriptor(), 0, SEEK_END);
  const off_t old_size = lseek(target.descriptor(), 0, SEEK_END);
  require_written(size >= 0 && old_size >= 0, target.name());
  try {
    copy_range(draft, target, old_size, size);
  } catch (const WriteError&) {
    require_written(ftruncate(target.descriptor(), old_size) == 0, target.name());
    throw;
  }
  copy_range(draft, target, 0, std::min(old_size, size));
  require_written(ftruncate(target.descriptor(), size) == 0, target.name());
  target.synchronise();
  target.close();
}

}  // namespace

// Unbuffered, as the writers hand over large pieces.
class OutputFile::State : public std::streambuf {
 public:
  explicit State(std::string name) : name_(std::move(name)) { out.exceptions(std::ios::badbit); }

  // The copy shares the position, so what others have written there, and will write, stays.
  void open_descriptor(int number) {
    direct_.emplace(fcntl(number, F_DUPFD_CLOEXEC, 0), name_);
    const bool is_writable = (fcntl(direct_->descriptor(), F_GETFL) & O_ACCMODE) != O_RDONLY;
    errno = EBADF;
    require_written(is_writable, name_);
  }

  void open_path(const std::string& path) {
    if (path.ends_with(".gz"))
      gzip_.emplace([this](std::string_view bytes) { file().write(bytes); });
    struct stat status {};
    const bool exists = stat(path.c_str(), &status) == 0;
    require_written(exists || (errno == ENOENT && !path.empty()), name_);
    const std::filesystem::path end = end_of_links(path);
    if (const std::optional<int> number = own_descriptor(end)) return open_descriptor(*number);
    if (exists && !S_ISREG(status.st_mode)) return open_directly(path, 0);
    if (!descriptor_folder(end).empty()) return open_directly(path, O_APPEND);
    require_written(!exists || access(path.c_str(), W_OK) == 0, name_);
    atomic_.emplace(end, name_);
    if (exists) fchmod(file().descriptor(), status.st_mode & 0777);
  }

  void commit() {
    if (gzip_) gzip_->finish();
    if (direct_) return direct_->close();
    const char* const draft = atomic_->seal().c_str();
    const char* const target = atomic_->target().c_str();
    // Renaming would part a file from its other names, and fails on one that is a mount point.
    struct stat status {};
    const bool exists = stat(target, &status) == 0;
    if (status.st_nlink <= 1 && atomic_->replace_target()) return;
    require_written(exists, name_);
    const File contents(open(draft, O_RDONLY | O_CLOEXEC), name_);
    unlink(draft);
    copy_over(contents, File(open(target, O_WRONLY | O_CLOEXEC), name_));
  }

  std::ostream out{this};

 protected:
  std::streamsize xsputn(const char* data, std::streamsize count) override {
    const std::string_view bytes(data, static_cast<std::size_t>(count));
    gzip_ ? gzip_->write(bytes) : file().write(bytes);
    return count;
  }

  int_type overflow(int_type c) override {
    const char byte = traits_type::to_char_type(c);
    if (c != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(c);
  }

 private:
  [[nodiscard]] const File& file() const { return direct_ ? *direct_ : atomic_->file(); }

  void open_directly(const std::string& path, int flags) {
    direct_.emplace(open(path.c_str(), O_WRONLY | O_CLOEXEC | flags), name_);
  }

  std::string name_;
  std::optional<File> direct_;  // A device, a pipe or a descriptor.
  std::optional<detail::AtomicFile> atomic_;
  std::optional<detail::GzipWriter> gzip_;
};

OutputFile::OutputFile(const std::string& path)
    : state_(std::make_unique<State>(detail::printable(path))) {
  state_->open_path(path);
}

OutputFile OutputFile::standard_output() {
  OutputFile file(std::make_unique<State>("standard output"));
  file.state_->open_descriptor(STDOUT_FILENO);
  return file;
}

OutputFile::OutputFile(std::unique_ptr<State> state) : state_(std::move(state)) {}
OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

std::ostream& OutputFile::stream() { return state_->out; }
void OutputFile::commit() { state_->commit(); }

}  // namespace exalin
