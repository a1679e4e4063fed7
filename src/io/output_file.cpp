#include <exalin/io.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <ostream>
#include <system_error>
#include <utility>

#include "io/gzip.hpp"

namespace exalin {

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

  void open_standard_output() { require((descriptor_ = dup(STDOUT_FILENO)) >= 0); }

  void open_path(const std::string& path) {
    if (path.ends_with(".gz")) gzip_.emplace([this](std::string_view bytes) { write_all(bytes); });
    struct stat status {};
    const bool exists = stat(path.c_str(), &status) == 0;
    if (exists && !S_ISREG(status.st_mode)) {
      return require((descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC)) >= 0);
    }
    require(exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT && !path.empty());
    // A symbolic link stays one: the file behind it is replaced.
    const std::unique_ptr<char, decltype(&std::free)> real(realpath(path.c_str(), nullptr),
                                                           &std::free);
    target_ = real ? real.get() : path;
    open_draft();
    if (exists) fchmod(descriptor_, status.st_mode & 0777);
  }

  void commit() {
    if (gzip_) gzip_->finish();
    if (!target_.empty()) {
      require(fsync(descriptor_) == 0 || errno == EINVAL);
      if (draft_.empty()) {
        const std::string link = fmt::format("/proc/self/fd/{}", descriptor_);
        name_draft([&](const char* name) {
          return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
        });
      }
    }
    require(close(std::exchange(descriptor_, -1)) == 0);
    if (!target_.empty()) require(std::rename(draft_.c_str(), target_.c_str()) == 0);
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
  void require(bool succeeded) const {
    if (succeeded) return;
    const std::string reason = std::generic_category().message(errno);
    throw WriteError(fmt::format("cannot write {}: {}", name_, reason));
  }

  void write_all(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
      require(written >= 0 || errno == EINTR);
      if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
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
  file.state_->open_standard_output();
  return file;
}

OutputFile::OutputFile(std::unique_ptr<State> state) : state_(std::move(state)) {}
OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

std::ostream& OutputFile::stream() { return state_->out; }
void OutputFile::commit() { state_->commit(); }

}  // namespace exalin
