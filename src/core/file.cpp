#include "core/file.hpp"

#include <exalin/error.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace exalin::detail {

void require_written(bool succeeded, const std::string& name) {
  if (succeeded) return;
  const std::string reason = std::generic_category().message(errno);
  throw WriteError(fmt::format("cannot write {}: {}", name, reason));
}

File::File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {
  require_written(descriptor_ >= 0, name_);
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void File::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {  // A descriptor that we were given need not block.
      pollfd request{descriptor_, POLLOUT, 0};
      ::poll(&request, 1, -1);
    } else {
      require_written(errno == EINTR, name_);
    }
  }
}

void File::synchronise() const {
  require_written(fsync(descriptor_) == 0 || errno == EINVAL, name_);
}

void File::close() { require_written(::close(std::exchange(descriptor_, -1)) == 0, name_); }

template <class Create>
bool AtomicFile::name_draft(const Create& create) {
  if (!draft_.empty()) {
    unlink(draft_.c_str());
    return has_named_draft_ = create(draft_.c_str());
  }
  for (unsigned attempt = 0; !has_named_draft_ && (attempt == 0 || errno == EEXIST); ++attempt) {
    draft_ = folder() / fmt::format(".exalin-{}-{}", getpid(), attempt);
    has_named_draft_ = create(draft_.c_str());
  }
  return has_named_draft_;
}

AtomicFile::AtomicFile(std::filesystem::path target, const std::string& name,
                       std::filesystem::path draft)
    : target_(std::move(target)), draft_(std::move(draft)), file_(open_draft(), name) {}

AtomicFile::~AtomicFile() {
  if (has_named_draft_) unlink(draft_.c_str());
}

std::filesystem::path AtomicFile::folder() const {
  return target_.has_parent_path() ? target_.parent_path() : ".";
}

int AtomicFile::open_draft() {
  int descriptor = -1;
#ifdef O_TMPFILE
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor = open(folder().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor >= 0) return descriptor;
  }
#endif
  name_draft([&](const char* path) {
    return (descriptor = open(path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666)) >= 0;
  });
  return descriptor;
}

const std::filesystem::path& AtomicFile::seal() {
  file_.synchronise();
  const std::string link = fmt::format("/proc/self/fd/{}", file_.descriptor());
  const auto create_link = [&](const char* path) {
    return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
  };
  require_written(has_named_draft_ || name_draft(create_link), file_.name());
  file_.close();
  return draft_;
}

bool AtomicFile::replace_target() {
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) return false;
  has_named_draft_ = false;
  // A folder may allow writing but not reading, and then cannot be flushed.
  const int descriptor = open(folder().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor >= 0) File(descriptor, file_.name()).synchronise();
  return true;
}

}  // namespace exalin::detail
