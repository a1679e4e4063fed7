#include <exalin/io.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <ostream>
#include <system_error>
#include <utility>

#include "io/stream/gzip.hpp"

namespace exalin {
namespace {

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

}  // namespace

// Unbuffered, as the writers hand over large pieces.
class OutputFile::State : public std::streambuf {
 public:
  explicit State(std::string name) : name_(std::move(name)) { out.exceptions(std::ios::badbit); }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() override {
    if (descriptor_ >= 0) close(descriptor_);
    if (!draft_.empty()) unlink(draft_.c_str());
  }

  // The copy shares the position, so what others have written there, and will write, stays.
  void open_descriptor(int number) {
    require((descriptor_ = fcntl(number, F_DUPFD_CLOEXEC, 0)) >= 0);
    if ((fcntl(descriptor_, F_GETFL) & O_ACCMODE) == O_RDONLY) fail(EBADF);
  }

  void open_path(const std::string& path) {
    if (path.ends_with(".gz")) gzip_.emplace([this](std::string_view bytes) { write_all(bytes); });
    struct stat status {};
    const bool exists = stat(path.c_str(), &status) == 0;
    require(exists || (errno == ENOENT && !path.empty()));
    const std::filesystem::path end = end_of_links(path);
    if (const std::optional<int> number = own_descriptor(end)) return open_descriptor(*number);
    if (exists && !S_ISREG(status.st_mode)) return open_directly(path, 0);
    if (!descriptor_folder(end).empty()) return open_directly(path, O_APPEND);
    require(!exists || access(path.c_str(), W_OK) == 0);
    target_ = end;
    open_draft();
    if (exists) fchmod(descriptor_, status.st_mode & 0777);
  }

  void commit() {
    if (gzip_) gzip_->finish();
    if (target_.empty()) return close_descriptor();
    synchronise();
    if (draft_.empty()) {
      const std::string link = fmt::format("/proc/self/fd/{}", descriptor_);
      name_draft([&](const char* name) {
        return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
      });
    }
    close_descriptor();
    // Renaming would part a file from its other names, and fails on one that is a mount point.
    struct stat status {};
    const bool exists = stat(target_.c_str(), &status) == 0;
    if (status.st_nlink > 1 || std::rename(draft_.c_str(), target_.c_str()) != 0) {
      require(exists);
      copy_draft(status.st_size);
      unlink(draft_.c_str());
    }
    draft_.clear();
  }

  std::ostream out{this};

 protected:
  std::streamsize xsputn(const char* data, std::streamsize count) override {
    const std::string_view bytes(data, static_cast<std::size_t>(count));
    gzip_ ? gzip_->write(bytes) : write_all(bytes);
    return count;
  }

  int_type overflow(int_type c) override {
    const char byte = traits_type::to_char_type(c);
    if (c != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(c);
  }

 private:
  [[noreturn]] void fail(int error) const {
    const std::string reason = std::generic_category().message(error);
    throw WriteError(fmt::format("cannot write {}: {}", name_, reason));
  }

  void require(bool succeeded) const {
    if (!succeeded) fail(errno);
  }

  void open_directly(const std::string& path, int flags) {
    require((descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC | flags)) >= 0);
  }

  void synchronise() const { require(fsync(descriptor_) == 0 || errno == EINVAL); }
  void close_descriptor() { require(close(std::exchange(descriptor_, -1)) == 0); }

  void write_all(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      if (written >= 0) {
        bytes.remove_prefix(static_cast<std::size_t>(written));
      } else if (errno == EAGAIN) {  // A descriptor that we were given need not block.
        pollfd request{descriptor_, POLLOUT, 0};
        ::poll(&request, 1, -1);
      } else {
        require(errno == EINTR);
      }
    }
  }

  // Writes the bytes of the draft from `first` up to `last` at the same place in the target.
  void copy_range(std::FILE* draft, off_t first, off_t last) const {
    std::string piece(std::size_t{1} << 20, 0);
    require(lseek(descriptor_, first, SEEK_SET) >= 0);
    while (first < last) {
      const ssize_t count = pread(fileno(draft), piece.data(),
                                  std::min<off_t>(last - first, std::ssize(piece)), first);
      require(count > 0);
      write_all({piece.data(), static_cast<std::size_t>(count)});
      first += count;
    }
  }

  // The part that needs new room goes first, so that a full disk leaves the older contents.
  void copy_draft(off_t old_size) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> draft(std::fopen(draft_.c_str(), "rbe"),
                                                                &std::fclose);
    struct stat status {};
    require(draft != nullptr && fstat(fileno(draft.get()), &status) == 0);
    open_directly(target_, 0);
    try {
      copy_range(draft.get(), old_size, status.st_size);
    } catch (const WriteError&) {
      require(ftruncate(descriptor_, old_size) == 0);
      throw;
    }
    copy_range(draft.get(), 0, std::min(old_size, status.st_size));
    require(ftruncate(descriptor_, status.st_size) == 0);
    synchronise();
    close_descriptor();
  }

  [[nodiscard]] std::string folder() const {
    const std::size_t slash = target_.rfind('/');
    return slash == std::string::npos ? "./" : target_.substr(0, slash + 1);
  }

  // Where the system allows, the draft has no name yet, so that not even a kill leaves it behind.
  void open_draft() {
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0) {
      descriptor_ = open(folder().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
      if (descriptor_ >= 0) return;
    }
#endif
    name_draft([&](const char* name) {
      return (descriptor_ = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666)) >= 0;
    });
  }

  template <class Create>
  void name_draft(const Create& create) {
    for (unsigned attempt = 0; draft_.empty(); ++attempt) {
      std::string name = fmt::format("{}.exalin-{}-{}", folder(), getpid(), attempt);
      if (create(name.c_str())) {
        draft_ = std::move(name);
      } else {
        require(errno == EEXIST);
      }
    }
  }

  std::string name_;
  std::string target_;  // Empty if the writing is direct.
  std::string draft_;
  int descriptor_ = -1;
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
