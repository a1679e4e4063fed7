#include "io/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/number_text.hpp"
#include "io/text_writer.hpp"
#include "io/triples.hpp"

namespace exalin {
namespace detail {
namespace {

struct FormatEntry {
  Format format;
  std::string_view name;
  std::string_view extension;
  const Codec& codec;
  bool is_detected;  // Else it is only read on request, or as the format before it.
};

// In the order of detection.
constexpr std::array<FormatEntry, 18> format_entries{{
    {Format::cmat, "cmat", "cmat", cmat_codec, true},
    {Format::npy, "npy", "npy", npy_codec, true},
    {Format::meataxe64, "meataxe64", "mtx64", meataxe64_codec, true},
    {Format::cmeataxe, "cmeataxe", "cmeataxe", cmeataxe_codec, true},
    {Format::matrix_market, "matrix-market", "mtx", market_codec, true},
    {Format::sms, "sms", "sms", sms_codec, true},
    {Format::triples, "triples", "triples", triples_codec, false},
    {Format::fplll, "fplll", "fplll", brackets_codec, true},
    {Format::printed_rows, "rows", "", brackets_codec, false},
    {Format::pari, "pari", "gp", pari_codec, true},
    {Format::json, "json", "json", json_codec, true},
    {Format::gap, "gap", "g", gap_codec, true},
    {Format::table, "table", "txt", table_codec, true},
    {Format::csv, "csv", "csv", table_codec, false},
    {Format::tsv, "tsv", "tsv", table_codec, false},
    {Format::counted, "counted", "4ti2", counted_codec, true},
    {Format::meataxe, "meataxe", "meataxe", meataxe_codec, true},
    {Format::meataxe_textual, "meataxe-textual", "", meataxe_codec, false},
}};

const FormatEntry& entry_of(Format format) {
  for (const FormatEntry& entry : format_entries) {
    if (entry.format == format) return entry;
  }
  throw InvalidArgument(fmt::format("no format has the number {}", static_cast<int>(format)));
}

// These might pass for a table under a title.
std::string_view unreadable_kind(const Head& head) {
  if (head.bytes.starts_with("PK\x03\x04") || head.bytes.starts_with("\xd0\xcf\x11\xe0")) {
    return "a workbook or an archive; save the sheet as CSV";
  }
  for (const std::string_view magic : {"BZh91AY",
                                       "\xfd"
                                       "7zXZ",
                                       "\x28\xb5\x2f\xfd"}) {
    if (head.bytes.starts_with(magic)) return "bzip2, xz or zstd; unpack it into a pipe";
  }
  if (head.text.find('\0') != std::string_view::npos) return "an unknown binary format";
  return {};
}

}  // namespace

void ReadJob::note(std::string_view text) {
  if (std::find(notes.begin(), notes.end(), text) == notes.end()) notes.emplace_back(text);
}

const Codec& codec_of(Format format) { return entry_of(format).codec; }

std::vector<Format> detect_formats(const Head& head) {
  std::vector<Format> possible;
  const std::string_view unreadable = unreadable_kind(head);
  for (const FormatEntry& entry : format_entries) {
    if (!entry.is_detected || (entry.codec.read_text != nullptr && !unreadable.empty())) continue;
    const Match match = entry.codec.probe(head);
    // Only a comma tells bracketed rows from nested lists, and it may lie beyond the head.
    if (match == Match::certain && possible == std::vector{Format::fplll}) {
      return {Format::fplll, entry.format};
    }
    if (match == Match::certain) return {entry.format};
    if (match == Match::possible) possible.push_back(entry.format);
  }
  if (possible.empty()) throw ReadError(fmt::format("exalin does not read {}", unreadable));
  return possible;
}

void refuse_to_write(AnyMatrixView a, Format format, std::string_view limit) {
  throw InvalidArgument(fmt::format("the format {} cannot hold this {} x {} matrix over {}: {}",
                                    format_name(format), a.rows(), a.cols(), a.ring_name(), limit));
}

}  // namespace detail

std::vector<Format> all_formats() {
  std::vector<Format> formats;
  for (const detail::FormatEntry& entry : detail::format_entries) formats.push_back(entry.format);
  std::sort(formats.begin(), formats.end());
  return formats;
}

std::string_view format_name(Format format) { return detail::entry_of(format).name; }

Format parse_format(std::string_view name) {
  const std::string wanted = detail::lower_case(name);
  if (wanted == "cvec") return Format::cmat;
  if (wanted == "mtx" || wanted == "mm") return Format::matrix_market;
  if (wanted == "ntl") return Format::fplll;
  if (wanted == "magma" || wanted == "sage") return Format::printed_rows;
  if (wanted == "flint" || wanted == "4ti2") return Format::counted;
  if (wanted == "gp") return Format::pari;
  if (wanted == "gauss") return Format::gap;
  std::string names;
  for (const detail::FormatEntry& entry : detail::format_entries) {
    if (entry.name == wanted) return entry.format;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", entry.name);
  }
  throw InvalidArgument(
      fmt::format("{} is not a format; they are {}", detail::quoted_text(name), names));
}

std::optional<Format> format_of_path(std::string_view path) {
  if (path.ends_with(".gz")) path.remove_suffix(3);
  const std::size_t dot = path.rfind('.');
  if (dot == std::string_view::npos || dot + 1 == path.size()) return std::nullopt;
  const std::string extension = detail::lower_case(path.substr(dot + 1));
  if (extension[0] == 'm' && detail::is_digits(extension.substr(1))) return Format::meataxe;
  if (extension == "gap") return Format::gap;
  for (const detail::FormatEntry& entry : detail::format_entries) {
    if (entry.extension == extension) return entry.format;
  }
  return std::nullopt;
}

Format default_format(AnyMatrixView a) {
  if (!detail::is_written_sparsely(a)) return a.ring() ? Format::table : Format::gap;
  return a.ring() == Ring::rationals() ? Format::gap : Format::matrix_market;
}

void write_matrix(std::ostream& out, AnyMatrixView a, const WriteOptions& options,
                  const Context& context) {
  if (options.title.find_first_of("\r\n") != std::string_view::npos) {
    throw InvalidArgument("a title is a single line");
  }
  const Format format = options.format.value_or(default_format(a));
  if (a.sparse() != nullptr && !detail::codec_of(format).writes_sparse &&
      !(format == Format::json && detail::is_written_sparsely(a))) {
    return write_matrix(out, change_storage(*a.sparse(), Storage::dense, context),
                        {format, options.title}, context);
  }
  detail::TextWriter writer(out, context);
  detail::codec_of(format).write(writer, a, format, options.title);
  writer.flush();
}

void write_matrix(const std::string& path, AnyMatrixView a, const WriteOptions& options,
                  const Context& context) {
  OutputFile file(path);
  write_matrix(file.stream(), a,
               {options.format ? options.format : format_of_path(path), options.title}, context);
  file.commit();
}

}  // namespace exalin
