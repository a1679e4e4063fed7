#include "io/formats/npy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/formats/binary.hpp"
#include "io/formats/formats.hpp"
#include "io/stream/number_text.hpp"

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

AnyMatrix read_npy_rows(ByteSource& in, ReadJob& job, const NpyType& type, std::size_t rows,
                        std::size_t cols) {
  MatrixBuilder builder(job);
  builder.expect_shape(rows, cols);
  for (std::size_t i = 0; i < rows && cols > 0; ++i) {
    const std::string bytes = read_row_bytes(in, cols * type.size(), i, rows);
    for (std::size_t at = 0; at < bytes.size(); at += type.size()) {
      try {
        type.push(&bytes[at], builder);
      } catch (const InvalidArgument& error) {
        fail_at_byte(in.offset() - bytes.size() + at, error.what());
      }
    }
    builder.end_row();
  }
  return builder.finish();
}

void read_npy(ByteSource& in, ReadJob& job) {
  for (std::uint64_t offset = 0;; offset = in.offset()) {
    try {
      std::optional<NpyHeader> header = NpyHeader::read(in);
      if (!header && job.matrices.empty()) fail_at_byte(offset, "the file ends in a header");
      if (!header) return;
      read_npy_array(in, job, std::move(*header));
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
  if (!text.has_words() || a.ring()->degree() > 1) refuse_to_write(a, format, npy_limit);
  out.put(NpyHeader{"<i8", false, {a.rows(), a.cols()}}.bytes());
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    text.load(i);
    out.put({reinterpret_cast<const char*>(text.words().data()), 8 * a.cols()});
    out.finish_row(i, a.rows());
  }
}

}  // namespace

std::optional<NpyHeader> NpyHeader::read(ByteSource& in) {
  std::string start;
  if (!in.read(start, 1)) return std::nullopt;
  start += read_exactly(in, npy_magic.size() + 1, "a header");
  if (!start.starts_with(npy_magic)) throw InvalidArgument("no array of NumPy starts here");
  std::string length = read_exactly(in, start[npy_magic.size()] == 1 ? 2 : 4, "a header");
  length.resize(4);
  const auto size = number_at<std::uint32_t>(length, 0);
  if (size > longest_npy_header) throw InvalidArgument("the header is too long");
  const std::string text = read_exactly(in, size, "a header");
  const std::string_view type = npy_value(text, "descr");
  return NpyHeader{std::string(trimmed(type.substr(0, type.find_first_of(",}")), "'\" ")),
                   npy_value(text, "fortran_order").starts_with("True"),
                   npy_shape(npy_value(text, "shape"))};
}

std::string NpyHeader::bytes() const {
  std::string sizes;
  for (const std::size_t size : shape) sizes += (sizes.empty() ? "" : ", ") + std::to_string(size);
  std::string text =
      fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}{}), }}", type,
                  is_by_columns ? "True" : "False", sizes, shape.size() == 1 ? "," : "");
  // The entries start at a multiple of 64 bytes.
  text.append(63 - (npy_magic.size() + 4 + text.size()) % 64, ' ').push_back('\n');
  return std::string(npy_magic) + bytes_of(std::uint16_t{1}) +
         bytes_of(static_cast<std::uint16_t>(text.size())) + text;
}

NpyType::NpyType(std::string_view name) {
  if (name.find_first_of("<>|=") != 0 ||
      !is_among(name.substr(1), "b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8")) {
    throw InvalidArgument(fmt::format(
        "the type {} holds no machine integers; save long ones with numpy.savetxt(fmt=\"%d\")",
        quoted_text(name)));
  }
  is_big_endian_ = name[0] == '>';
  kind_ = name[1];
  size_ = static_cast<std::size_t>(name[2] - '0');
}

std::int64_t NpyType::word_at(const char* entry) const {
  const std::size_t unused = 64 - 8 * size_;
  std::uint64_t bits = 0;
  std::memcpy(&bits, entry, size_);
  if (is_big_endian_) bits = __builtin_bswap64(bits) >> unused;
  if (kind_ == 'i') return static_cast<std::int64_t>(bits << unused) >> unused;
  if (kind_ != 'f') return static_cast<std::int64_t>(bits);
  const double value = size_ == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                  : std::bit_cast<double>(bits);
  if (!std::isfinite(value) || value != std::floor(value)) {
    throw InvalidArgument(fmt::format("{} is not an integer", value));
  }
  if (std::abs(value) >= (size_ == 4 ? 0x1p24 : 0x1p53)) {
    refuse_large_float(fmt::format("{}", value), size_ == 4 ? single_bits : double_bits);
  }
  return static_cast<std::int64_t>(value);
}

void read_npy_array(ByteSource& in, ReadJob& job, NpyHeader header) {
  const NpyType type(header.type);
  std::vector<std::size_t>& shape = header.shape;
  const bool is_empty = std::find(shape.begin(), shape.end(), 0) != shape.end();
  if (shape.size() > 3 || (shape.size() == 3 && (header.is_by_columns || is_empty))) {
    throw InvalidArgument("an array is read as a vector, a matrix, or a stack of them in C order");
  }
  shape.insert(shape.begin(), 3 - shape.size(), 1);
  if (header.is_by_columns) std::swap(shape[1], shape[2]);
  for (std::size_t k = 0; k < shape[0]; ++k) {
    AnyMatrix a = read_npy_rows(in, job, type, shape[1], shape[2]);
    job.matrices.push_back(header.is_by_columns ? transposed(a, job.context) : std::move(a));
  }
}

const Codec npy_codec{
    .description = "a NumPy array", .probe = probe_npy, .read_bytes = read_npy, .write = write_npy};

}  // namespace exalin::detail
