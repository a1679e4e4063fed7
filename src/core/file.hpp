#pragma once
#include <filesystem>
#include <string>
#include <string_view>

// Writing to the system's files. Errors: WriteError, with the file's `name` and the system's
// reason.

namespace exalin::detail {

/// Throws with the reason in errno, unless the system call succeeded.
void require_written(bool succeeded, const std::string& name);

/// An open descriptor. Nothing is buffered.
class File {
 public:
  /// Takes what `open` or the like has just returned.
  File(int descriptor, std::string name);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  void write(std::string_view bytes) const;
  /// Waits until the contents are on the disk.
  void synchronise() const;
  /// Some file systems report a full disk only here.
  void close();

 private:
  int descriptor_;
  std::string name_;
};

/// A file that takes the place of `target` at once, and only when it is complete.
class AtomicFile {
 public:
  /// Where the system allows, the draft has no name, so that not even a kill leaves it behind.
  /// Elsewhere it is `draft` if that is given, which the caller must have to itself.
  AtomicFile(std::filesystem::path target, const std::string& name,
             std::filesystem::path draft = {});
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] const std::filesystem::path& target() const { return target_; }
  /// Ends the writing, and gives the path of the draft.
  const std::filesystem::path& seal();
  /// Renames the sealed draft, durably. False, with errno, if the system refuses.
  [[nodiscard]] bool replace_target();

 private:
  [[nodiscard]] std::filesystem::path folder() const;
  int open_draft();
  template <class Create>
  bool name_draft(const Create& create);

  std::filesystem::path target_;
  std::filesystem::path draft_;
  bool has_named_draft_ = false;
  File file_;
};

}  // namespace exalin::detail
