#include <array>

#include "io/formats/binary.hpp"
#include "io/formats/cmat_rows.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/matrix_builder.hpp"
#include "io/stream/number_text.hpp"
#include "io/stream/text_writer.hpp"
#include "ring/integer_access.hpp"

// The files of the GAP package cvec: a header of 40 bytes, then the rows.

namespace exalin::detail {
namespace {

constexpr std::string_view cmat_magic = "GAPCMat1";
constexpr std::size_t cmat_header_size = 40;
constexpr std::uint64_t cmat_prime_bound = std::uint64_t{1} << 31;

// The empty matrix of the header's field and width, and the number of rows to come.
std::pair<Matrix, std::size_t> parse_cmat_header(std::string_view header, std::uint64_t offset) {
  if (!cmat_magic.starts_with(header.substr(0, cmat_magic.size()))) {
    fail_at_byte(offset, offset == 0 ? "a cvec file starts with GAPCMat1"
                                     : "there are more bytes than the header announces");
  }
  if (header.size() < cmat_header_size) {
    fail_at_byte(offset + header.size(), "the file ends inside a header");
  }
  auto next_field = [&, position = cmat_magic.size(), start = offset]() mutable {
    std::uint64_t value = 0;
    std::memcpy(&value, &header[position], sizeof value);
    offset = start + std::exchange(position, position + sizeof value);
    return value;
  };
  try {
    const std::uint64_t prime = next_field();
    if (prime >= cmat_prime_bound || !is_probable_prime(prime)) {
      throw InvalidArgument(fmt::format("the characteristic {} is no prime below 2^31", prime));
    }
    const Ring field = Ring::finite_field(prime, next_field());
    const std::size_t rows = checked_dimension(next_field());
    return {Matrix(field, 0, checked_dimension(next_field())), rows};
  } catch (const InvalidArgument& error) {
    fail_at_byte(offset, error.what());
  }
}

Matrix read_cmat_rows(ByteSource& in, const ReadJob& job, Matrix a, std::size_t rows) {
  if (a.cols() == 0) return {a.ring(), rows, 0};
  const CmatRows packing(a.ring(), a.cols());
  const auto fail_short = [&](std::uint64_t offset, std::size_t row) {
    fail_at_byte(offset, fmt::format("the file ends in row {} of a {} x {} matrix", row + 1, rows,
                                     a.cols()));
  };
  if (in.size() >= in.offset()) {
    const std::uint64_t present = (*in.size() - in.offset()) / packing.row_bytes();
    if (present < rows) fail_short(*in.size(), present);
    require_dense_memory(job, a.ring(), rows, a.cols());
    a.reserve_rows(rows);
  }
  std::string bytes;
  for (std::size_t i = 0; i < rows; ++i) {
    bytes.clear();
    if (!in.read(bytes, packing.row_bytes())) fail_short(in.offset(), i);
    require_dense_memory(job, a.ring(), i + 1, a.cols());
    a.resize_rows(i + 1);
    packing.unpack(bytes, in.offset() - bytes.size(), planes_of_row(block_of(a), i));
  }
  return a;
}

void read_cmat(ByteSource& in, ReadJob& job) {
  while (true) {
    std::string header;
    in.read(header, cmat_header_size);
    if (header.empty() && !job.matrices.empty()) return;
    auto [empty, rows] = parse_cmat_header(header, in.offset() - header.size());
    job.matrices.emplace_back(read_cmat_rows(in, job, std::move(empty), rows));
  }
}

Match probe_cmat(const Head& head) {
  return head.bytes.starts_with(cmat_magic) ? Match::certain : Match::no;
}

void write_cmat(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  const std::optional<Ring> ring = a.ring();
  if (!is_over_conway_field(a) || ring->characteristic() >= cmat_prime_bound) {
    refuse_to_write(a, format, "it is for GF(p^d) with p < 2^31, on Conway polynomials");
  }
  const CmatRows packing(*ring, a.cols());
  out.put(cmat_magic);
  out.put(bytes_of(std::array<std::uint64_t, 4>{to_word(ring->characteristic()), ring->degree(),
                                                a.rows(), a.cols()}));
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    out.put(packing.pack(planes_of_row(block_of(*a.finite()), i)));
    out.finish_row(i, a.rows());
  }
}

}  // namespace

const Codec cmat_codec{.description = "a cvec file",
                       .probe = probe_cmat,
                       .read_bytes = read_cmat,
                       .write = write_cmat};

}  // namespace exalin::detail
