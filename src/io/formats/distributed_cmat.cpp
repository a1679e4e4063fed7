#include <exalin/cluster_io.hpp>

#include <fmt/format.h>
#include <sys/stat.h>

#include <cstring>
#include <fstream>
#include <sstream>

#include "core/limits.hpp"
#include "dense/storage/archiving.hpp"
#include "io/formats/binary.hpp"
#include "io/formats/cmat_rows.hpp"
#include "io/formats/fingerprint.hpp"
#include "io/formats/tuning.hpp"

// The header of a file is that of the same matrix without rows, but for their number. So the
// ordinary reader and writer make all their checks on it. Part of exalin_cluster, not of libexalin.

namespace exalin::cluster {
namespace {

using namespace detail;

constexpr std::size_t header_bytes = 40;
constexpr std::size_t row_count_offset = 24;

struct CmatOutline {
  Matrix without_rows;
  std::size_t rows;
};

// Whatever is wrong with the file is left for the ordinary reader to name.
std::optional<CmatOutline> read_outline(std::istream& in, std::uint64_t file_bytes) {
  std::string header(header_bytes, '\0');
  if (!in.read(header.data(), header_bytes) || !header.starts_with("GAPCMat1")) return std::nullopt;
  const auto rows = number_at<std::uint64_t>(header, row_count_offset / 8);
  header.replace(row_count_offset, 8, 8, '\0');
  std::istringstream without_rows(header);
  try {
    auto a = std::get<Matrix>(read_matrices(without_rows, "", {Format::cmat}).matrices[0]);
    const std::size_t row_bytes = CmatRows(a.ring(), a.cols()).row_bytes();
    const std::uint64_t body = file_bytes - header_bytes;
    if (row_bytes == 0 || body % row_bytes != 0 || body / row_bytes != rows) return std::nullopt;
    return CmatOutline{std::move(a), rows};
  } catch (const ReadError&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<DistributedFile> read_cmat(Cluster& cluster, const std::string& path,
                                         const ReadOptions& options, bool wants_fingerprint,
                                         const Context& context) {
  struct stat status {};
  if (options.format.value_or(Format::cmat) != Format::cmat || options.storage == Storage::sparse ||
      stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
    return std::nullopt;
  }
  std::ifstream in(path, std::ios::binary);
  const auto outline = read_outline(in, static_cast<std::uint64_t>(status.st_size));
  if (!outline) return std::nullopt;
  const Ring& ring = outline->without_rows.ring();
  if (options.ring.value_or(ring) != ring) return std::nullopt;

  DistributedMatrix a = cluster.zero_matrix(ring, outline->rows, outline->without_rows.cols());
  const CmatRows packing(ring, a.cols());
  const double cells = static_cast<double>(a.rows()) * static_cast<double>(a.cols());
  bool is_sparse = options.storage == Storage::automatic && cells >= tuning::sparse_storage_cells;
  double nonzeros = 0;
  Hasher hasher;
  std::string bytes(packing.row_bytes(), '\0');
  const auto read_band = [&](Matrix& band, std::size_t first_row) {
    report_progress(context, "reading",
                    static_cast<double>(first_row) / static_cast<double>(a.rows()));
    for (std::size_t i = 0; i < band.rows(); ++i) {
      const std::uint64_t offset = header_bytes + (first_row + i) * bytes.size();
      if (!in.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
        fail_at_byte(offset, "the file cannot be read from here on");
      }
      packing.unpack(bytes, offset, planes_of_row(block_of(band), i));
    }
    if (wants_fingerprint) transfer_entries(hasher, block_of(band));
    if (is_sparse) nonzeros += static_cast<double>(band.count_nonzeros());
    is_sparse = is_sparse && nonzeros <= tuning::sparse_storage_density * cells;
  };
  try {
    a.fill(read_band);
  } catch (const MalformedInput& error) {
    throw ReadError(fmt::format("{}: {}", printable(path), error.what()));
  }
  std::string text =
      wants_fingerprint ? fingerprint_text(a.rows(), a.cols(), ring.name(), hasher) : "";
  return DistributedFile{std::move(a), std::move(text), is_sparse};
}

void write_cmat(std::ostream& out, const DistributedMatrix& a, const Context& context) {
  std::ostringstream without_rows;
  write_matrix(without_rows, Matrix(a.ring(), 0, a.cols()), {Format::cmat});
  out << without_rows.str().replace(row_count_offset, 8, bytes_of(std::uint64_t{a.rows()}));
  const CmatRows packing(a.ring(), a.cols());
  std::string bytes;
  a.visit([&](const Matrix& band, std::size_t first_row) {
    report_progress(context, "writing",
                    static_cast<double>(first_row) / static_cast<double>(a.rows()));
    bytes.clear();
    for (std::size_t i = 0; i < band.rows(); ++i) {
      bytes += packing.pack(planes_of_row(block_of(band), i));
    }
    out << bytes;
  });
}

}  // namespace exalin::cluster
