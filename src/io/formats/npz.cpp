#include <fmt/format.h>

#include <algorithm>
#include <istream>
#include <limits>

#include "core/limits.hpp"
#include "io/formats/binary.hpp"
#include "io/formats/npy.hpp"
#include "io/formats/triples.hpp"
#include "io/stream/zip.hpp"
#include "ring/integer_access.hpp"

// NumPy's .npz: a zip archive of .npy files. SciPy's save_npz stores the arrays of a sparse matrix
// so, with the name of their layout under "format".

namespace exalin::detail {
namespace {

constexpr std::string_view zip_magic = "PK\x03\x04";

// A whole array in memory.
class StoredArray {
 public:
  StoredArray(NpyHeader array_header, std::string array_bytes)
      : header(std::move(array_header)), type_(header.type), bytes_(std::move(array_bytes)) {
    Integer count = 1;
    for (const std::size_t size : header.shape) count *= size;
    if (count * type_.size() != bytes_.size() ||
        (header.is_by_columns && header.shape.size() > 1)) {
      throw InvalidArgument("an array does not have the shape and order that SciPy writes");
    }
  }

  [[nodiscard]] std::size_t size() const { return bytes_.size() / type_.size(); }
  Integer operator[](std::size_t index) const {
    if (index >= size())
      throw InvalidArgument("the arrays of the sparse matrix do not fit together");
    return type_.value_at(&bytes_[index * type_.size()]);
  }

  NpyHeader header;

 private:
  NpyType type_;
  std::string bytes_;
};

class NpzReader {
 public:
  NpzReader(std::string archive, ReadJob& job)
      : zip_(std::move(archive)), job_(job), quiet_(without_progress(job.context)) {}

  void read() {
    if (has("format") || has("indptr")) return read_sparse();
    std::string names;
    for (std::size_t k = 0; k < zip_.names().size(); ++k) {
      const std::string& name = zip_.names()[k];
      if (!name.ends_with(".npy"))
        throw InvalidArgument(fmt::format("{} is no array", quoted_text(name)));
      read_member(k, [&](ByteSource& in, NpyHeader header) {
        // A number on its own is a parameter, like the length of a code.
        if (header.shape.empty() && zip_.names().size() > 1) return;
        names += (names.empty() ? "" : ", ") + quoted_text(name.substr(0, name.size() - 4));
        read_npy_array(in, job_, std::move(header));
        if (std::string rest; in.read(rest, 1))
          throw InvalidArgument("there are bytes after an array");
      });
    }
    if (job_.matrices.empty()) throw InvalidArgument("there is no matrix in it");
    if (zip_.names().size() > 1) job_.note("the arrays with entries are " + names);
  }

 private:
  [[nodiscard]] std::size_t position_of(std::string_view key) const {
    const auto& names = zip_.names();
    return static_cast<std::size_t>(std::ranges::find(names, std::string(key) + ".npy") -
                                    names.begin());
  }
  [[nodiscard]] bool has(std::string_view key) const {
    return position_of(key) < zip_.names().size();
  }

  template <class Read>
  void read_member(std::size_t position, const Read& read) {
    zip_.open(position);
    std::istream stream(&zip_);
    stream.exceptions(std::ios::badbit);
    ByteSource in(stream, std::nullopt, quiet_);
    in.rewind(false);
    std::optional<NpyHeader> header = NpyHeader::read(in);
    if (!header) throw InvalidArgument("an array is empty");
    read(in, std::move(*header));
  }

  std::pair<NpyHeader, std::string> member(std::string_view key) {
    if (!has(key)) throw InvalidArgument(fmt::format("the sparse matrix lacks \"{}\"", key));
    std::pair<NpyHeader, std::string> result;
    read_member(position_of(key), [&](ByteSource& in, NpyHeader header) {
      result.first = std::move(header);
      in.read(result.second, std::numeric_limits<std::size_t>::max());
    });
    return result;
  }

  StoredArray array(std::string_view key) {
    auto [header, bytes] = member(key);
    return {std::move(header), std::move(bytes)};
  }

  void read_sparse() {
    std::string layout = member("format").second;
    std::erase(layout, '\0');  // It may be UTF-32.
    const StoredArray shape = array("shape");
    const StoredArray data = array("data");
    if (shape.size() != 2) throw InvalidArgument("the sparse array does not have two axes");
    const std::size_t rows = checked_dimension(shape[0]);
    const std::size_t cols = checked_dimension(shape[1]);
    TripleBuilder builder(job_, rows, cols);
    const auto add = [&](const Integer& row, const Integer& col, std::size_t k) {
      if (k % 4096 == 0) poll(job_.context);
      builder.add(row + 1, col + 1, data[k]);
    };
    if (layout == "coo") {
      read_coordinates(data.size(), add);
    } else if (layout == "csr" || layout == "bsr") {
      read_compressed(data, rows, add);
    } else if (layout == "csc") {
      read_compressed(data, cols, [&](const Integer& col, const Integer& row, std::size_t k) {
        add(row, col, k);
      });
    } else if (layout == "dia") {
      read_diagonals(data, rows, cols, add);
    } else {
      throw InvalidArgument(fmt::format("{} is no layout of SciPy's", quoted_text(layout)));
    }
    job_.matrices.emplace_back(builder.finish());
  }

  template <class Add>
  void read_coordinates(std::size_t count, const Add& add) {
    const bool is_joined = has("coords");
    const StoredArray rows = array(is_joined ? "coords" : "row");
    const StoredArray cols = array(is_joined ? "coords" : "col");
    const std::size_t offset = is_joined ? count : 0;
    require_fit(rows.size() == count + offset && cols.size() == count + offset);
    for (std::size_t k = 0; k < count; ++k) add(rows[k], cols[offset + k], k);
  }

  // By rows of blocks; those of "csr" are 1 x 1.
  template <class Add>
  void read_compressed(const StoredArray& data, std::size_t rows, const Add& add) {
    const std::vector<std::size_t>& shape = data.header.shape;
    const std::size_t height = shape.size() == 3 ? shape[1] : 1;
    const std::size_t width = shape.size() == 3 ? shape[2] : 1;
    const StoredArray starts = array("indptr");
    const StoredArray indices = array("indices");
    require_fit(starts.size() > 0 && (starts.size() - 1) * height == rows && starts[0] == 0 &&
                width > 0 && indices.size() * height * width == data.size());
    for (std::size_t i = 0, block = 0; i + 1 < starts.size(); ++i) {
      require_fit(starts[i + 1] >= starts[i] && starts[i + 1] <= indices.size());
      for (const std::size_t end = to_word(starts[i + 1]); block < end; ++block) {
        for (std::size_t k = 0; k < height * width; ++k) {
          add(i * height + k / width, indices[block] * width + k % width,
              block * height * width + k);
        }
      }
    }
  }

  // Row d of the data holds diagonal d by its columns, and is padded outside the matrix.
  template <class Add>
  void read_diagonals(const StoredArray& data, std::size_t rows, std::size_t cols, const Add& add) {
    const StoredArray offsets = array("offsets");
    const std::vector<std::size_t>& shape = data.header.shape;
    require_fit(shape.size() == 2 && shape[0] == offsets.size());
    for (std::size_t d = 0; d < shape[0]; ++d) {
      for (std::size_t col = 0; col < std::min(cols, shape[1]); ++col) {
        const Integer row = Integer(col) - offsets[d];
        if (row >= 0 && row < rows) add(row, col, d * shape[1] + col);
      }
    }
  }

  static void require_fit(bool fits) {
    if (!fits) throw InvalidArgument("the arrays of the sparse matrix do not fit together");
  }

  ZipReader zip_;
  ReadJob& job_;
  Context quiet_;
};

// The index of an archive is at its end, so all of it is held.
void read_npz(ByteSource& in, ReadJob& job) {
  std::string archive;
  in.read(archive, std::numeric_limits<std::size_t>::max());
  try {
    NpzReader(std::move(archive), job).read();
  } catch (const InvalidArgument& error) {
    throw MalformedInput(error.what());
  }
}

// The name of the first member follows a header of 30 bytes.
Match probe_npz(const Head& head) {
  if (!head.bytes.starts_with(zip_magic) || head.bytes.size() < 30) return Match::no;
  const std::string_view name = head.bytes.substr(30, number_at<std::uint16_t>(head.bytes, 13));
  return name.ends_with(".npy") ? Match::certain : Match::no;
}

void put_words(ZipWriter& zip, std::span<const std::int64_t> words) {
  zip.write({reinterpret_cast<const char*>(words.data()), words.size_bytes()});
}

void put_compressed_rows(ZipWriter& zip, const SparseMatrix& a, Format format, TextWriter& out) {
  std::vector<std::int64_t> starts{0};
  std::vector<std::int64_t> indices;
  std::vector<std::int64_t> data;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const SparseRow row = a.row(i);
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (row.numerator(k).bit_length() > 63) refuse_to_write(a, format, npy_limit);
      indices.push_back(row.columns()[k]);
      data.push_back(*row.numerator(k).to_int64());
    }
    starts.push_back(static_cast<std::int64_t>(data.size()));
    out.finish_row(i, a.rows());
  }
  const std::vector shape{static_cast<std::int64_t>(a.rows()), static_cast<std::int64_t>(a.cols())};
  const auto put_array = [&](const std::string& key, const std::vector<std::int64_t>& words) {
    zip.start_member(key + ".npy");
    zip.write(NpyHeader{"<i8", false, {words.size()}}.bytes());
    put_words(zip, words);
  };
  put_array("indices", indices);
  put_array("indptr", starts);
  put_array("shape", shape);
  put_array("data", data);
  zip.start_member("format.npy");
  zip.write(NpyHeader{"|S3", false, {}}.bytes() + "csr");
}

// As SciPy's save_npz does for sparse storage, and NumPy's savez_compressed for dense.
void write_npz(TextWriter& out, AnyMatrixView a, Format format, std::string_view title) {
  if (!title.empty()) refuse_to_write(a, format, "an archive cannot be followed by another");
  ZipWriter zip;
  if (a.sparse() != nullptr) {
    if (a.ring()->degree() > 1 || a.ring() == Ring::rationals())
      refuse_to_write(a, format, npy_limit);
    put_compressed_rows(zip, *a.sparse(), format, out);
  } else {
    RowText text(a);
    if (!text.has_words() || a.ring()->degree() > 1) refuse_to_write(a, format, npy_limit);
    zip.start_member("arr_0.npy");
    zip.write(NpyHeader{"<i8", false, {a.rows(), a.cols()}}.bytes());
    for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
      text.load(i);
      put_words(zip, text.words());
      out.finish_row(i, a.rows());
    }
  }
  out.put(zip.finish());
}

}  // namespace

const Codec npz_codec{.description = "a NumPy archive",
                      .probe = probe_npz,
                      .read_bytes = read_npz,
                      .write = write_npz,
                      .writes_sparse = true};

}  // namespace exalin::detail
