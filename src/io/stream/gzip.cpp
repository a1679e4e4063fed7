#include "io/stream/gzip.hpp"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>

#include <new>

namespace exalin::detail {
namespace {

// zlib's way to ask for the gzip wrapper.
constexpr int gzip_window_bits = 16 + MAX_WBITS;
constexpr int gzip_memory_level = 8;
// The default level takes several times as long on lists of numbers, and saves little.
constexpr int gzip_level = 3;

void point_at_input(z_stream& stream, std::string_view bytes) {
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
}

void point_at_output(z_stream& stream, std::string& room) {
  stream.next_out = reinterpret_cast<Bytef*>(room.data());
  stream.avail_out = static_cast<uInt>(room.size());
}

}  // namespace

GzipReader::GzipReader(ByteSource& packed)
    : packed_(packed),
      stream_(std::make_unique<z_stream>()),
      output_(ByteSource::chunk_size, '\0') {
  if (inflateInit2(stream_.get(), gzip_window_bits) != Z_OK) throw std::bad_alloc();
}

GzipReader::~GzipReader() { inflateEnd(stream_.get()); }

GzipReader::int_type GzipReader::underflow() {
  z_stream& stream = *stream_;
  point_at_output(stream, output_);
  while (stream.avail_out == output_.size()) {
    if (stream.avail_in == 0) {
      input_.clear();
      packed_.read(input_, ByteSource::chunk_size);
      point_at_input(stream, input_);
    }
    if (is_between_members_) {
      if (input_.empty()) return traits_type::eof();
      // Tapes and some archivers pad with zeros.
      for (; stream.avail_in != 0 && *stream.next_in == 0; --stream.avail_in) ++stream.next_in;
      if (stream.avail_in == 0) continue;
      inflateReset(&stream);
    }
    const int status = inflate(&stream, Z_NO_FLUSH);
    is_between_members_ = status == Z_STREAM_END;
    if (status == Z_OK || status == Z_STREAM_END) continue;
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    throw ReadError(fmt::format(
        "byte {}: the gzip data {}", packed_.offset() - stream.avail_in,
        stream.msg == nullptr ? "end too early" : fmt::format("are damaged ({})", stream.msg)));
  }
  setg(output_.data(), output_.data(), output_.data() + output_.size() - stream.avail_out);
  return traits_type::to_int_type(output_[0]);
}

GzipWriter::GzipWriter(std::function<void(std::string_view)> sink)
    : sink_(std::move(sink)),
      stream_(std::make_unique<z_stream>()),
      output_(ByteSource::chunk_size, '\0') {
  if (deflateInit2(stream_.get(), gzip_level, Z_DEFLATED, gzip_window_bits, gzip_memory_level,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

GzipWriter::~GzipWriter() { deflateEnd(stream_.get()); }

// In pieces, since zlib counts in 32 bits.
void GzipWriter::write(std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size(); done += ByteSource::chunk_size) {
    pack(bytes.substr(done, ByteSource::chunk_size), Z_NO_FLUSH);
  }
}

void GzipWriter::finish() { pack({}, Z_FINISH); }

void GzipWriter::pack(std::string_view bytes, int flush) {
  point_at_input(*stream_, bytes);
  do {
    point_at_output(*stream_, output_);
    deflate(stream_.get(), flush);
    sink_({output_.data(), output_.size() - stream_->avail_out});
  } while (stream_->avail_out == 0);
}

}  // namespace exalin::detail
