#include <exalin/memory_budget.hpp>

#include "io/formats/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/formats/triples.hpp"
#include "io/stream/number_text.hpp"
#include "io/stream/text_writer.hpp"

namespace exalin {
namespace detail {
namespace {

struct FormatEntry {
  Format format;
  std::string_view name;
  std::string_view extensions;
  const Codec& codec;
  bool is_detected;  // Else it is read by its name, or by the reader of tables.
};

// 4ti2 names its files so, but others use the same extensions for tables.
constexpr std::string_view extensions_of_4ti2 =
    "mat lat gro mar gra cir hil ray qhom qfree zhom zinhom zfree zsol rhs sign cost feas";

// In the order of detection.
constexpr std::array<FormatEntry, 20> format_entries{{
    {Format::cmat, "cmat", "cmat", cmat_codec, true},
    {Format::npy, "npy", "npy", npy_codec, true},
    {Format::npz, "npz", "npz", npz_codec, true},
    {Format::meataxe64, "meataxe64", "mtx64", meataxe64_codec, true},
    {Format::cmeataxe, "cmeataxe", "cmeataxe", cmeataxe_codec, true},
    {Format::matrix_market, "matrix-market", "mtx", market_codec, true},
    {Format::sms, "sms", "sms", sms_codec, true},
    {Format::triples, "triples", "triples", triples_codec, true},
    {Format::fplll, "fplll", "fplll", brackets_codec, false},
    {Format::printed_rows, "rows", "", brackets_codec, false},
    {Format::pari, "pari", "gp", pari_codec, false},
    {Format::json, "json", "json", json_codec, false},
    {Format::gap, "gap", "g gap", gap_codec, false},
    {Format::table, "table", "txt", table_codec, true},
    {Format::csv, "csv", "csv", table_codec, false},
    {Format::tsv, "tsv", "tsv", table_codec, false},
    {Format::counted, "counted", "4ti2", counted_codec, true},
    {Format::alist, "alist", "alist", alist_codec, true},
    {Format::meataxe, "meataxe", "meataxe", meataxe_codec, true},
    {Format::meataxe_textual, "meataxe-textual", "", meataxe_codec, false},
}};

// In lower case, and without a last ".gz".
std::string extension_of(std::string_view path) {
  if (path.ends_with(".gz")) path.remove_suffix(3);
  const std::size_t dot = path.rfind('.');
  return dot == std::string_view::npos ? "" : lower_case(path.substr(dot + 1));
}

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
  if (head.bytes.starts_with("MATLAB 5.0") || head.bytes.starts_with("MATLAB 7.3")) {
    return "MATLAB's binary files; save with writematrix";
  }
  if (head.text.find('\0') != std::string_view::npos) return "an unknown binary format";
  return {};
}

}  // namespace

void ReadJob::note(std::string_view text) {
  if (std::find(notes.begin(), notes.end(), text) == notes.end()) notes.emplace_back(text);
}

const Codec& codec_of(Format format) { return entry_of(format).codec; }

std::vector<Format> detect_formats(const Head& head, std::string_view path) {
  std::vector<Format> possible;
  const std::string_view unreadable = unreadable_kind(head);
  for (const FormatEntry& entry : format_entries) {
    if (!entry.is_detected || (entry.codec.read_text != nullptr && !unreadable.empty())) continue;
    const Match match = entry.codec.probe(head);
    if (match == Match::certain) return {entry.format};
    if (match == Match::possible) possible.push_back(entry.format);
  }
  const Format named = format_of_path(path).value_or(Format::table);
  const bool is_binary = codec_of(named).read_bytes != nullptr;
  if (possible.empty() && !is_binary) {
    throw ReadError(fmt::format("exalin does not read {}", unreadable));
  }
  const auto is_possible = [&](Format format) { return std::ranges::count(possible, format) > 0; };
  if (named == Format::table || !unreadable.empty())
    return is_binary ? std::vector{named} : possible;
  if (is_among(extension_of(path), extensions_of_4ti2) && !is_possible(named)) return possible;
  // Without a banner, the name decides. But the MeatAxe uses .mtx too, and Macaulay2 .m2; and
  // lists in brackets cannot be a damaged file of bare numbers.
  if (named == Format::matrix_market && is_possible(Format::meataxe)) return {Format::meataxe};
  const bool has_brackets = head.content.find_first_of("[{") != std::string_view::npos &&
                            !is_digit(head.content[0]) && head.content[0] != '%';
  if (has_brackets && codec_of(named).read_text != table_codec.read_text)
    return {Format::printed_rows};
  return {named};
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
  const std::string extension = detail::extension_of(path);
  if (extension.empty()) return std::nullopt;
  if (extension[0] == 'm' && detail::is_digits(extension.substr(1))) return Format::meataxe;
  if (detail::is_among(extension, detail::extensions_of_4ti2)) return Format::counted;
  for (const detail::FormatEntry& entry : detail::format_entries) {
    if (detail::is_among(extension, entry.extensions)) return entry.format;
  }
  return std::nullopt;
}

Format default_format(AnyMatrixView a) {
  if (!detail::is_written_sparsely(a)) return a.ring() ? Format::table : Format::gap;
  return a.ring() == Ring::rationals() ? Format::gap : Format::matrix_market;
}

void write_matrix(std::ostream& out, AnyMatrixView a, const WriteOptions& options,
                  const Context& context) {
  const MemoryBudget budget(context);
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
  const MemoryBudget budget(context);
  OutputFile file(path);
  write_matrix(file.stream(), a,
               {options.format ? options.format : format_of_path(path), options.title}, context);
  file.commit();
}

}  // namespace exalin
