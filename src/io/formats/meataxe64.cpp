#include <algorithm>
#include <array>

#include "core/limits.hpp"
#include "io/formats/binary.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/triples.hpp"
#include "ring/integer_access.hpp"

// The files of meataxe64: blocks of 64 bytes, namely a header, the data and a trailer. The header
// and the whole each have a checksum.

namespace exalin::detail {
namespace {

constexpr std::size_t block_size = 64;
constexpr std::uint64_t header_mark = 1;
constexpr std::uint64_t trailer_mark = 20;
constexpr std::uint64_t matrix_type = 1;
constexpr std::uint64_t map_type = 3;
constexpr char plain_block = 10;
constexpr char run_length_block = 11;

class BlockChecksum {
 public:
  void absorb(std::string_view block) {
    for (std::size_t n = 0; n < 8; ++n) {
      const auto word = number_at<std::uint64_t>(block, n);
      std::uint64_t& p = p_[n % 4];
      std::uint64_t& q = q_[n % 4];
      q += 0x3141592653589793 + std::rotl(word, 43);
      p = (p ^ word) + q;
      q += std::rotl(p, 27);
      p ^= q;
    }
  }

  [[nodiscard]] std::string sums() const {
    return bytes_of(std::array{5 * p_[0] + 11 * p_[2] + 19 * q_[1] + 29 * q_[3],
                               7 * p_[1] + 13 * p_[3] + 17 * q_[0] + 23 * q_[2]});
  }

 private:
  static constexpr std::uint64_t first_p = 0x1234123412341234;
  static constexpr std::uint64_t first_q = 0x0123456789abcdef;
  std::array<std::uint64_t, 4> p_{first_p, first_p, first_p, first_p};
  std::array<std::uint64_t, 4> q_{first_q, first_q, first_q, first_q};
};

// The first 48 bytes, followed by their checksum.
std::string sealed_header(std::string_view header) {
  const std::string fields(header.substr(0, 48));
  BlockChecksum checksum;
  checksum.absorb(fields + std::string(16, '\x5a'));
  return fields + checksum.sums();
}

// The payload of one object, whose blocks take no notice of its rows.
class PayloadReader {
 public:
  PayloadReader(ByteSource& in, std::string_view header) : in_(in) { checksum_.absorb(header); }

  /// Valid until the next call.
  std::string_view take(std::size_t count, const Context& context) {
    pending_.erase(0, std::exchange(taken_, count));
    while (pending_.size() < count) {
      const std::string block = read_exactly(in_, block_size, "the data");
      checksum_.absorb(block);
      if (block[0] == plain_block) {
        pending_.append(block, 1);
      } else if (block[0] == run_length_block) {
        for (std::size_t at = 2; at < block_size; at += 2) {
          pending_.append(static_cast<unsigned char>(block[at]), '\0').push_back(block[at + 1]);
        }
        require_memory(context, 10 * static_cast<double>(pending_.size()), "reading a row");
      } else {
        fail_at_byte(in_.offset() - block_size, "there are fewer data than the header announces");
      }
    }
    return std::string_view(pending_).substr(0, count);
  }

  void finish() {
    const std::string trailer = read_exactly(in_, block_size, "the trailer");
    if (number_at<std::uint64_t>(trailer, 0) != trailer_mark) {
      fail_at_byte(in_.offset() - block_size, "there are more data than the header announces");
    }
    if (trailer.substr(8, 16) != checksum_.sums()) {
      fail_at_byte(in_.offset() - block_size, "the checksum is wrong, so the file is damaged");
    }
  }

 private:
  ByteSource& in_;
  BlockChecksum checksum_;
  std::string pending_;
  std::size_t taken_ = 0;
};

void read_meataxe64_object(ByteSource& in, ReadJob& job, std::string_view header) {
  const auto field = [&](std::size_t index) { return number_at<std::uint64_t>(header, index); };
  const std::size_t rows = checked_dimension(field(3));
  const std::size_t cols = checked_dimension(field(4));
  PayloadReader payload(in, header);
  if (field(1) == map_type) {
    std::vector<std::size_t> images;
    for (std::size_t i = 0; i < rows; ++i) {
      require_memory(job.context, 32 * static_cast<double>(i), "reading a map");
      images.push_back(number_at<std::uint64_t>(payload.take(8, job.context), 0));
    }
    add_map(job, job.options.ring, images, cols);
  } else if (field(1) == matrix_type) {
    MatrixBuilder builder(job, Ring::finite_field(field(2)), Meaning::number);
    builder.expect_shape(rows, cols);
    const MeatAxeRows packing(field(2), cols, MeatAxeRows::FirstColumn::least_significant);
    for (std::size_t i = 0; i < rows && cols > 0; ++i) {
      packing.unpack(payload.take(packing.row_bytes(), job.context), builder);
    }
    job.matrices.push_back(builder.finish());
  } else {
    throw InvalidArgument(
        fmt::format("the object has the type {}, not that of a matrix or a map", field(1)));
  }
  payload.finish();
}

void read_meataxe64(ByteSource& in, ReadJob& job) {
  for (std::string header; in.read(header, 1) || job.matrices.empty(); header.clear()) {
    header += read_exactly(in, block_size - header.size(), "a header");
    if (number_at<std::uint64_t>(header, 0) != header_mark || header != sealed_header(header)) {
      fail_at_byte(in.offset() - block_size, "this is no header of meataxe64, or a damaged one");
    }
    try {
      read_meataxe64_object(in, job, header);
    } catch (const InvalidArgument& error) {
      fail_at_byte(in.offset() - block_size, error.what());
    }
  }
}

Match probe_meataxe64(const Head& head) {
  return head.bytes.starts_with(bytes_of(header_mark)) ? Match::certain : Match::no;
}

void write_meataxe64(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  if (!is_over_conway_field(a) || a.ring()->size().bit_length() > 64) {
    refuse_to_write(a, format, "it is for GF(q) below 2^64, on Conway polynomials");
  }
  const std::uint64_t size = to_word(a.ring()->size());
  BlockChecksum checksum;
  const auto put_block = [&](std::string block) {
    block.resize(block_size);
    checksum.absorb(block);
    out.put(block);
  };
  put_block(sealed_header(
      bytes_of(std::array<std::uint64_t, 6>{header_mark, matrix_type, size, a.rows(), a.cols()})));
  const MeatAxeRows packing(size, a.cols(), MeatAxeRows::FirstColumn::least_significant);
  std::string pending;
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    pending += packing.pack(*a.finite(), i);
    const std::size_t needed = i + 1 == a.rows() ? 1 : block_size - 1;
    std::size_t at = 0;
    for (; at + needed <= pending.size(); at += block_size - 1) {
      put_block(plain_block + pending.substr(at, block_size - 1));
    }
    pending.erase(0, at);
    out.finish_row(i, a.rows());
  }
  put_block(bytes_of(trailer_mark) + checksum.sums());
}

}  // namespace

const Codec meataxe64_codec{.description = "a meataxe64 file",
                            .probe = probe_meataxe64,
                            .read_bytes = read_meataxe64,
                            .write = write_meataxe64};

}  // namespace exalin::detail
