#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/binary.hpp"
#include "io/formats.hpp"
#include "io/number_text.hpp"

// NumPy's .npy: a header with a Python dictionary, then the entries as they lie in memory.

namespace exalin::detail {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";
constexpr std::size_t longest_npy_header = std::size_t{1} << 16;

// The text after `key` and its colon.
std::string_view npy_value(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) {
    throw InvalidArgument(fmt::format("the header lacks \"{}\"", key));
  }
  return trimmed(header.substr(colon + 1));
}

std::vector<std::size_t> npy_shape(std::string_view value) {
  const std::size_t end = value.find(')');
  if (!value.starts_with('(') || end == std::string_view::npos) {
    throw InvalidArgument("the shape is no tuple");
  }
  std::string list(value.substr(1, end - 1));
  std::replace(list.begin(), list.end(), ',', ' ');
  std::vector<std::size_t> shape;
  for (std::string_view rest = trimmed(list); !rest.empty();) {
    shape.push_back(parse_dimension(trimmed(take_word(rest), "L")));
  }
  return shape;
}

class NpyType {
 public:
  /// From a value like '<i8'.
  explicit NpyType(std::string_view value) {
    const std::string_view name = trimmed(value.substr(0, value.find_first_of(",}")), "'\" ");
    constexpr std::string_view known = " b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8 ";
    if (name.size() != 3 || name.find_first_of("<>|=") != 0 ||
        known.find(' ' + std::string(name.substr(1)) + ' ') == std::string_view::npos) {
      throw InvalidArgument(fmt::format(
          "the type {} holds no machine integers; save long ones with numpy.savetxt(fmt=\"%d\")",
          quoted_text(name)));
    }
    is_big_endian_ = name[0] == '>';
    kind_ = name[1];
    size = static_cast<std::size_t>(name[2] - '0');
  }

  void push(const char* entry, MatrixBuilder& builder, ReadJob& job) const {
    const std::size_t unused = 64 - 8 * size;
    std::uint64_t bits = 0;
    std::memcpy(&bits, entry, size);
    if (is_big_endian_) bits = __builtin_bswap64(bits) >> unused;
    if (kind_ == 'i') return builder.push(static_cast<std::int64_t>(bits << unused) >> unused);
    if (kind_ != 'f') {
      return bits >> 63 == 0 ? builder.push(static_cast<std::int64_t>(bits))
                             : builder.push(Rational(Integer(bits)));
    }
    const double value = size == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                   : std::bit_cast<double>(bits);
    if (!std::isfinite(value) || value != std::floor(value)) {
      throw InvalidArgument(fmt::format("{} is not an integer", value));
    }
    if (std::abs(value) < (size == 4 ? 0x1p24 : 0x1p53)) {
      return builder.push(static_cast<std::int64_t>(value));
    }
    job.note("a floating-point entry is so large that its writer may have rounded it");
    builder.push(parse_fraction(fmt::format("{:.0f}", value)));
  }

  std::size_t size = 0;

 private:
  bool is_big_endian_ = false;
  char kind_ = 'i';
};

AnyMatrix read_npy_rows(ByteSource& in, ReadJob& job, const NpyType& type, std::size_t rows,
                        std::size_t cols) {
  MatrixBuilder builder(job);
  builder.expect_shape(rows, cols);
  for (std::size_t i = 0; i < rows && cols > 0; ++i) {
    const std::string bytes = read_row_bytes(in, cols * type.size, i, rows);
    for (std::size_t at = 0; at < bytes.size(); at += type.size) {
      try {
        type.push(&bytes[at], builder, job);
      } catch (const InvalidArgument& error) {
        fail_at_byte(in.offset() - bytes.size() + at, error.what());
      }
    }
    builder.end_row();
  }
  return builder.finish();
}

void read_npy_array(ByteSource& in, ReadJob& job, std::string_view header) {
  const NpyType type(npy_value(header, "descr"));
  const bool is_by_columns = npy_value(header, "fortran_order").starts_with("True");
  std::vector<std::size_t> shape = npy_shape(npy_value(header, "shape"));
  const bool is_empty = std::find(shape.begin(), shape.end(), 0) != shape.end();
  if (shape.size() > 3 || (shape.size() == 3 && (is_by_columns || is_empty))) {
    throw InvalidArgument("an array is read as a vector, a matrix, or a stack of them in C order");
  }
  shape.insert(shape.begin(), 3 - shape.size(), 1);
  if (is_by_columns) std::swap(shape[1], shape[2]);
  for (std::size_t k = 0; k < shape[0]; ++k) {
    AnyMatrix a = read_npy_rows(in, job, type, shape[1], shape[2]);
    job.matrices.push_back(is_by_columns ? transposed(a, job.context) : std::move(a));
  }
}

void read_npy(ByteSource& in, ReadJob& job) {
  for (std::string start; in.read(start, 1) || job.matrices.empty(); start.clear()) {
    const std::uint64_t offset = in.offset() - start.size();
    start += read_exactly(in, npy_magic.size() + 2 - start.size(), "a header");
    if (!start.starts_with(npy_magic)) fail_at_byte(offset, "no array of NumPy starts here");
    std::string length = read_exactly(in, start[npy_magic.size()] == 1 ? 2 : 4, "a header");
    length.resize(4);
    const auto header_size = number_at<std::uint32_t>(length, 0);
    if (header_size > longest_npy_header) fail_at_byte(offset, "the header is too long");
    try {
      read_npy_array(in, job, read_exactly(in, header_size, "a header"));
    } catch (const InvalidArgument& error) {
      fail_at_byte(offset, error.what());
    }
  }
}

Match probe_npy(const Head& head) {
  return head.bytes.starts_with(npy_magic) ? Match::certain : Match::no;
}

void write_npy(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  RowText text(a);
  if (!text.has_words() || a.ring()->degree() > 1) {
    refuse_to_write(a, format, "it is for integers and residues of 63 bits");
  }
  std::string header = fmt::format(
      "{{'descr': '<i8', 'fortran_order': False, 'shape': ({}, {}), }}", a.rows(), a.cols());
  // The entries start at a multiple of 64 bytes.
  header.append(63 - (npy_magic.size() + 4 + header.size()) % 64, ' ').push_back('\n');
  out.put(npy_magic);
  out.put(bytes_of(std::uint16_t{1}) + bytes_of(static_cast<std::uint16_t>(header.size())) +
          header);
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    text.load(i);
    out.put({reinterpret_cast<const char*>(text.words().data()), 8 * a.cols()});
    out.finish_row(i, a.rows());
  }
}

}  // namespace

const Codec npy_codec{
    .description = "a NumPy array", .probe = probe_npy, .read_bytes = read_npy, .write = write_npy};

}  // namespace exalin::detail
