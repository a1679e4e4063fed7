#include <algorithm>
#include <array>
#include <limits>

#include "io/formats/binary.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/triples.hpp"
#include "io/printout/entry_values.hpp"
#include "ring/integer_access.hpp"

// The binary files of the C-MeatAxe. An object starts with three 32-bit integers: its type, which
// for a matrix is the size of the field, and its rows and columns.

namespace exalin::detail {
namespace {

constexpr std::size_t cmeataxe_header_size = 12;
constexpr std::int32_t cmeataxe_permutations = -1;
constexpr std::int32_t cmeataxe_integers = -8;
constexpr std::int32_t cmeataxe_largest_field = 1 << 16;
constexpr std::int32_t cmeataxe_largest_packed_field = 256;

class CMeatAxeReader {
 public:
  /// The build for large fields stores logarithms, also for small fields.
  CMeatAxeReader(ByteSource& in, ReadJob& job, bool has_logarithms)
      : in_(in), job_(job), has_logarithms_(has_logarithms) {}

  void read() {
    for (std::string header; in_.read(header, 1) || job_.matrices.empty(); header.clear()) {
      const std::uint64_t start = in_.offset() - header.size();
      header += read_exactly(in_, cmeataxe_header_size - header.size(), "a header");
      place_ = start;
      try {
        read_object(number_at<std::int32_t>(header, 0),
                    checked_dimension(number_at<std::int32_t>(header, 1)),
                    checked_dimension(number_at<std::int32_t>(header, 2)));
      } catch (const InvalidArgument& error) {
        fail_at_byte(place_, error.what());
      }
    }
  }

 private:
  void read_object(std::int32_t type, std::size_t rows, std::size_t cols) {
    if (type == cmeataxe_permutations) return read_permutations(rows, cols);
    if (type == cmeataxe_integers) return read_integers(rows, cols);
    if (type <= -2 && type >= -4) {
      throw InvalidArgument(type == -2 ? "this is a polynomial, not a matrix"
                                       : "this is a bit string, not a matrix");
    }
    if (type < 2 || type > cmeataxe_largest_field) {
      throw InvalidArgument(fmt::format("the C-MeatAxe has no object of the type {}", type));
    }
    const Ring field = rings_.field(type);
    MatrixBuilder builder(job_, field, Meaning::number);
    builder.expect_shape(rows, cols);
    const MeatAxeRows packing(type, cols, MeatAxeRows::FirstColumn::most_significant);
    for (std::size_t i = 0; i < rows && cols > 0; ++i) {
      place_ = in_.offset();
      if (has_logarithms_ || type > cmeataxe_largest_packed_field) {
        unpack_logarithms(read_row_bytes(in_, 2 * cols, i, rows), field, builder);
      } else {
        packing.unpack(read_row_bytes(in_, packing.row_bytes(), i, rows), builder);
      }
    }
    job_.matrices.push_back(builder.finish());
  }

  void unpack_logarithms(std::string_view bytes, const Ring& field, MatrixBuilder& builder) {
    constexpr std::uint16_t of_zero = 0xffff;
    if (field != powers_field_) powers_.assign(to_word(field.size()) - 1, 0);
    powers_field_ = field;
    for (std::size_t j = 0; 2 * j < bytes.size(); ++j) {
      const auto logarithm = number_at<std::uint16_t>(bytes, j);
      if (logarithm == of_zero) {
        builder.push(std::int64_t{0});
        continue;
      }
      if (logarithm >= powers_.size()) {
        throw InvalidArgument(fmt::format("{} is no logarithm in {}", logarithm, field.name()));
      }
      std::uint16_t& number = powers_[logarithm];
      if (number == 0) number = to_word(field.power(rings_.generator(field).number, logarithm));
      builder.push(std::int64_t{number});
    }
    builder.end_row();
  }

  void read_integers(std::size_t rows, std::size_t cols) {
    MatrixBuilder builder(job_);
    builder.expect_shape(rows, cols);
    for (std::size_t i = 0; i < rows && cols > 0; ++i) {
      place_ = in_.offset();
      const std::string bytes = read_row_bytes(in_, 4 * cols, i, rows);
      for (std::size_t j = 0; j < cols; ++j) {
        builder.push(std::int64_t{number_at<std::int32_t>(bytes, j)});
      }
      builder.end_row();
    }
    job_.matrices.push_back(builder.finish());
  }

  // Older versions count from 1, and a few files of the ATLAS have big-endian images.
  void read_permutations(std::size_t degree, std::size_t count) {
    if (degree == 0 || count == 0) throw InvalidArgument("the header announces no permutation");
    for (std::size_t k = 0; k < count; ++k) {
      place_ = in_.offset();
      const std::string bytes = read_exactly(in_, 4 * degree, "a permutation");
      const auto images_from = [&](bool is_big_endian) {
        std::vector<std::size_t> images(degree);
        for (std::size_t i = 0; i < degree; ++i) {
          const auto image = number_at<std::uint32_t>(bytes, i);
          images[i] = is_big_endian ? __builtin_bswap32(image) : image;
        }
        if (std::find(images.begin(), images.end(), 0) == images.end()) {
          for (std::size_t& image : images) --image;
        }
        return images;
      };
      std::vector<std::size_t> images = images_from(false);
      if (permutation_fault(images) && !permutation_fault(images_from(true))) {
        images = images_from(true);
      }
      if (const auto fault = permutation_fault(images)) throw InvalidArgument(*fault);
      add_map(job_, job_.options.ring, images, degree);
    }
  }

  ByteSource& in_;
  ReadJob& job_;
  bool has_logarithms_;
  std::uint64_t place_ = 0;
  EntryRings rings_;
  std::optional<Ring> powers_field_;
  std::vector<std::uint16_t> powers_;  // Of its generator; 0 until they are needed.
};

// Only the size of the file tells the two builds apart.
void read_cmeataxe(ByteSource& in, ReadJob& job) {
  in.rewind(true);
  try {
    CMeatAxeReader(in, job, false).read();
  } catch (const MalformedInput& packed_error) {
    job.matrices.clear();
    in.rewind(false);
    try {
      CMeatAxeReader(in, job, true).read();
    } catch (const MalformedInput&) {
      throw MalformedInput(packed_error);
    }
  }
}

// No text starts like this, as the upper two bytes are both 0 or both 255.
Match probe_cmeataxe(const Head& head) {
  if (head.bytes.size() < sizeof(std::int32_t)) return Match::no;
  const auto type = number_at<std::int32_t>(head.bytes, 0);
  const bool is_known = type == cmeataxe_integers || (type <= -1 && type >= -4) ||
                        (type >= 2 && type <= cmeataxe_largest_field);
  return is_known ? Match::certain : Match::no;
}

void write_cmeataxe(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  const IntegerMatrix* const integers = a.integers();
  const bool fits = integers != nullptr ? integers->bit_length() < 32
                                        : is_over_conway_field(a) &&
                                              a.ring()->size() <= cmeataxe_largest_packed_field;
  if (!fits || std::max(a.rows(), a.cols()) > std::numeric_limits<std::int32_t>::max()) {
    refuse_to_write(a, format, "it is for GF(q) up to 256, and for integers of 31 bits");
  }
  const auto type = integers != nullptr ? cmeataxe_integers
                                        : static_cast<std::int32_t>(to_word(a.ring()->size()));
  out.put(bytes_of(
      std::array{type, static_cast<std::int32_t>(a.rows()), static_cast<std::int32_t>(a.cols())}));
  std::vector<std::int64_t> words;
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    if (integers != nullptr) {
      words.resize(a.cols());
      integers->get_row(i, words);
      for (const std::int64_t word : words) out.put(bytes_of(static_cast<std::int32_t>(word)));
    } else {
      out.put(MeatAxeRows(type, a.cols(), MeatAxeRows::FirstColumn::most_significant)
                  .pack(*a.finite(), i));
    }
    out.finish_row(i, a.rows());
  }
}

}  // namespace

const Codec cmeataxe_codec{.description = "a C-MeatAxe file",
                           .probe = probe_cmeataxe,
                           .read_bytes = read_cmeataxe,
                           .write = write_cmeataxe};

}  // namespace exalin::detail
