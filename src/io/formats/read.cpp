#include <exalin/io.hpp>
#include <exalin/memory_budget.hpp>

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "core/limits.hpp"
#include "io/formats/formats.hpp"
#include "io/stream/gzip.hpp"

namespace exalin {
namespace detail {
namespace {

std::vector<Format> candidates_for(ByteSource& source, std::string_view name) {
  std::string bytes;
  source.read(bytes, ByteSource::chunk_size);
  source.rewind(true);
  TextReader in(source);
  std::string text;
  std::size_t content_start = 0;
  try {
    in.peek();
    text = in.window();
    if (in.skip_space() != TextReader::end && source.offset() > bytes.size()) text += in.window();
    content_start = text.size() - in.window().size();
  } catch (const MalformedInput&) {
    text = bytes;  // Binary, although it began like UTF-16.
  }
  const std::string_view content = std::string_view(text).substr(content_start);
  return detect_formats({bytes, text, content, content.substr(0, content.find_first_of("\n#"))},
                        name);
}

void run_reader(ByteSource& source, ReadJob& job) {
  const Codec& codec = codec_of(job.format);
  if (codec.read_bytes != nullptr) return codec.read_bytes(source, job);
  TextReader in(source);
  try {
    codec.read_text(in, job);
  } catch (const InvalidArgument& error) {
    in.fail(error.what());
  }
  if (job.matrices.empty()) throw MalformedInput("there is no matrix in it");
}

struct FailedReading {
  Format format;
  MalformedInput error;
};

// The error of the reading that got furthest, or of all that got equally far.
[[noreturn]] void throw_furthest(const std::vector<FailedReading>& failures) {
  if (failures.size() == 1) throw ReadError(failures[0].error.what());
  std::string message;
  std::uint64_t furthest = 0;
  for (const auto& [format, error] : failures) {
    if (error.line_reached < furthest) continue;
    if (error.line_reached > furthest) message.clear();
    furthest = error.line_reached;
    message += fmt::format("{}{} (read as {})", message.empty() ? "" : "; or ", error.what(),
                           codec_of(format).description);
  }
  throw ReadError(message);
}

[[noreturn]] void throw_ambiguous(const std::vector<MatrixFile>& readings) {
  std::string message;
  for (const MatrixFile& reading : readings) {
    const AnyMatrixView a(reading.matrices[0]);
    message += fmt::format("{} {} ({} x {}, --from {})", message.empty() ? "it can be" : " or",
                           codec_of(reading.format).description, a.rows(), a.cols(),
                           format_name(reading.format));
  }
  throw ReadError("the format is ambiguous: " + message);
}

// One table stays one although its first row could be the sizes of the rest. But several give way
// to a format whose header explains them.
void settle_tie_with_table(std::vector<MatrixFile>& readings) {
  if (readings.size() < 2 || readings[0].format != Format::table) return;
  if (readings[0].matrices.size() > 1) {
    readings.erase(readings.begin());
  } else if (readings[1].format == Format::counted) {
    const AnyMatrixView counted(readings[1].matrices[0]);
    if (readings[1].matrices.size() == 1 && counted.rows() > 1 && counted.cols() > 1) {
      readings[0].notes.emplace_back("the sizes may come first; if so, add --from counted");
    }
    readings.erase(readings.begin() + 1);
  }
}

MatrixFile read_source(ByteSource& source, std::string_view name, const ReadOptions& options,
                       const Context& context) {
  const std::vector<Format> candidates =
      options.format ? std::vector{*options.format} : candidates_for(source, name);
  std::vector<MatrixFile> readings;
  std::vector<FailedReading> failures;
  for (const Format format : candidates) {
    source.rewind(format != candidates.back());
    const bool is_named = options.format || format == format_of_path(name);
    ReadJob job{format, options, context, source.size(), is_named};
    try {
      run_reader(source, job);
      readings.push_back({job.format, std::move(job.matrices), std::move(job.notes)});
    } catch (const MalformedInput& error) {
      if (is_named && !options.format && codec_of(format).read_text != nullptr &&
          &codec_of(format) != &table_codec) {
        throw ReadError(fmt::format("{} (read as {}, by its name; --from names another format)",
                                    error.what(), format_name(format)));
      }
      failures.push_back({format, error});
    }
  }
  if (readings.empty()) throw_furthest(failures);
  settle_tie_with_table(readings);
  const auto differs = [&](const MatrixFile& each) {
    return each.matrices != readings[0].matrices;
  };
  if (std::any_of(readings.begin() + 1, readings.end(), differs)) throw_ambiguous(readings);
  return std::move(readings[0]);
}

bool is_gzip(ByteSource& source) {
  std::string start;
  source.read(start, gzip_magic.size());
  source.rewind(start != gzip_magic);
  return start == gzip_magic;
}

// One layer of gzip inflates about a thousand times at most, but two could fill any memory.
MatrixFile read_packed(ByteSource& source, std::string_view name, const ReadOptions& options,
                       const Context& context) {
  if (!is_gzip(source)) return read_source(source, name, options, context);
  GzipReader reader(source);
  std::istream in(&reader);
  in.exceptions(std::ios::badbit);
  // Only the packed bytes tell how far the reading has come.
  const Context quiet = without_progress(context);
  ByteSource unpacked(in, std::nullopt, quiet);
  if (is_gzip(unpacked)) throw ReadError("it is packed by gzip twice; unpack it once");
  return read_source(unpacked, name, options, context);
}

MatrixFile read_named(std::istream& in, std::string_view name, std::optional<std::uint64_t> size,
                      const ReadOptions& options, const Context& context) {
  if (options.decimal_mark.value_or('.') != '.' && options.decimal_mark != ',') {
    throw InvalidArgument("the decimal mark is '.' or ','");
  }
  const auto named = [&](const Error& error) {
    return ReadError(fmt::format("{}: {}", printable(name), error.what()));
  };
  try {
    ByteSource source(in, size, context);
    MatrixFile file = read_packed(source, name, options, context);
    for (AnyMatrix& a : file.matrices) {
      if (options.ring) a = change_ring(std::move(a), *options.ring, context);
      a = change_storage(std::move(a), options.storage, context);
    }
    return file;
  } catch (const ReadError& error) {
    throw named(error);
  } catch (const InvalidArgument& error) {
    throw named(error);
  }
}

}  // namespace
}  // namespace detail

MatrixFile read_matrices(std::istream& in, std::string_view name, const ReadOptions& options,
                         const Context& context) {
  const MemoryBudget budget(context);
  return detail::read_named(in, name, std::nullopt, options, context);
}

MatrixFile read_matrices(const std::string& path, const ReadOptions& options,
                         const Context& context) {
  const MemoryBudget budget(context);
  const auto fail = [&](int code) {
    throw ReadError(
        fmt::format("{}: {}", detail::printable(path), std::generic_category().message(code)));
  };
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) fail(errno);
  if (S_ISDIR(status.st_mode)) fail(EISDIR);
  std::ifstream in(path, std::ios::binary);
  if (!in) fail(errno);
  std::optional<std::uint64_t> size;
  if (S_ISREG(status.st_mode) && status.st_size > 0) size = status.st_size;
  return detail::read_named(in, path, size, options, context);
}

AnyMatrix read_matrix(const std::string& path, const ReadOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  MatrixFile file = read_matrices(path, options, context);
  if (file.matrices.size() > 1) {
    std::string message = fmt::format("{}: it holds {} matrices, not one", detail::printable(path),
                                      file.matrices.size());
    for (const std::string& note : file.notes) message += "; " + note;
    throw ReadError(message);
  }
  return std::move(file.matrices[0]);
}

}  // namespace exalin
