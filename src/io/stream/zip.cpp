#include "io/stream/zip.hpp"

#include <minizip/unzip.h>
#include <minizip/zip.h>

#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include "io/stream/byte_source.hpp"

namespace exalin::detail {
namespace {

ZipBytes& zip_file(void* stream) { return *static_cast<ZipBytes*>(stream); }

// The path that minizip is given to open is the ZipBytes.
zlib_filefunc64_def functions_on_bytes() {
  zlib_filefunc64_def functions{};
  functions.zopen64_file = [](void* /*opaque*/, const void* path, int /*mode*/) {
    return const_cast<void*>(path);
  };
  functions.zread_file = [](void* /*opaque*/, void* stream, void* data,
                            unsigned long size) -> unsigned long {
    ZipBytes& file = zip_file(stream);
    const std::size_t count = file.bytes.copy(static_cast<char*>(data), size, file.position);
    file.position += count;
    return count;
  };
  functions.zwrite_file = [](void* /*opaque*/, void* stream, const void* data,
                             unsigned long size) -> unsigned long {
    ZipBytes& file = zip_file(stream);
    try {
      file.bytes.replace(file.position, size, static_cast<const char*>(data), size);
    } catch (const std::exception&) {
      return 0;
    }
    file.position += size;
    return size;
  };
  functions.ztell64_file = [](void* /*opaque*/, void* stream) -> ZPOS64_T {
    return zip_file(stream).position;
  };
  functions.zseek64_file = [](void* /*opaque*/, void* stream, ZPOS64_T offset, int origin) -> long {
    ZipBytes& file = zip_file(stream);
    const std::size_t base = origin == SEEK_SET   ? 0
                             : origin == SEEK_CUR ? file.position
                                                  : file.bytes.size();
    if (base + offset > file.bytes.size()) return -1;
    file.position = base + offset;
    return 0;
  };
  functions.zclose_file =
      functions.zerror_file = [](void* /*opaque*/, void* /*stream*/) { return 0; };
  return functions;
}

void require_sound(bool is_sound) {
  if (!is_sound) throw ReadError("the zip archive is damaged, cut off or encrypted");
}

// In memory, nothing else can fail.
void require_written(bool is_written) {
  if (!is_written) throw std::bad_alloc();
}

}  // namespace

ZipReader::ZipReader(std::string archive)
    : file_{std::move(archive)},
      archive_(nullptr, unzClose),
      output_(ByteSource::chunk_size, '\0') {
  zlib_filefunc64_def functions = functions_on_bytes();
  archive_.reset(unzOpen2_64(&file_, &functions));
  require_sound(archive_ != nullptr);
  int status = unzGoToFirstFile(archive_.get());
  for (; status == UNZ_OK; status = unzGoToNextFile(archive_.get())) {
    std::array<char, 256> name{};
    require_sound(unzGetCurrentFileInfo64(archive_.get(), nullptr, name.data(), name.size() - 1,
                                          nullptr, 0, nullptr, 0) == UNZ_OK);
    names_.emplace_back(name.data());
    offsets_.push_back(unzGetOffset64(archive_.get()));
  }
  require_sound(status == UNZ_END_OF_LIST_OF_FILE);
}

ZipReader::~ZipReader() = default;

void ZipReader::open(std::size_t member) {
  if (std::exchange(is_open_, true)) unzCloseCurrentFile(archive_.get());
  require_sound(unzSetOffset64(archive_.get(), offsets_[member]) == UNZ_OK &&
                unzOpenCurrentFile(archive_.get()) == UNZ_OK);
  setg(nullptr, nullptr, nullptr);
}

ZipReader::int_type ZipReader::underflow() {
  if (!is_open_) return traits_type::eof();
  const int count =
      unzReadCurrentFile(archive_.get(), output_.data(), static_cast<unsigned>(output_.size()));
  require_sound(count >= 0);
  if (count == 0) {
    is_open_ = false;
    require_sound(unzCloseCurrentFile(archive_.get()) == UNZ_OK);  // This compares the checksum.
    return traits_type::eof();
  }
  setg(output_.data(), output_.data(), output_.data() + count);
  return traits_type::to_int_type(output_[0]);
}

ZipWriter::ZipWriter() {
  zlib_filefunc64_def functions = functions_on_bytes();
  archive_ = zipOpen2_64(&file_, APPEND_STATUS_CREATE, nullptr, &functions);
  require_written(archive_ != nullptr);
}

ZipWriter::~ZipWriter() {
  if (archive_ != nullptr) zipClose(archive_, nullptr);
}

void ZipWriter::start_member(const std::string& name) {
  zip_fileinfo info{};
  info.tmz_date.tm_mday = 1;  // The first day that the format has, so that the bytes never differ.
  info.tmz_date.tm_year = 1980;
  zipCloseFileInZip(archive_);
  require_written(zipOpenNewFileInZip64(archive_, name.c_str(), &info, nullptr, 0, nullptr, 0,
                                        nullptr, Z_DEFLATED, 1, 1) == ZIP_OK);
}

void ZipWriter::write(std::string_view bytes) {
  for (std::size_t count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
    count = std::min(bytes.size(), ByteSource::chunk_size);
    require_written(zipWriteInFileInZip(archive_, bytes.data(), static_cast<unsigned>(count)) ==
                    ZIP_OK);
  }
}

std::string ZipWriter::finish() {
  require_written(zipClose(std::exchange(archive_, nullptr), nullptr) == ZIP_OK);
  return std::move(file_.bytes);
}

}  // namespace exalin::detail
