#include "output_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ostream>

#include "session.hpp"

namespace exalin::cli {

std::optional<Format> output_format(const Settings& settings) {
  if (const auto name = settings.value("--to")) return parse_format_option(*name);
  const std::string path = settings.value("--output").value_or("-");
  // A table under such a name would mislead.
  for (const std::string_view extension : {".xlsx", ".xls", ".ods", ".zip", ".bz2", ".xz"}) {
    if (!path.ends_with(extension)) continue;
    throw UsageError(
        fmt::format("{} stands for no format that exalin writes; name one with --to", extension));
  }
  return format_of_path(path);
}

bool is_binary(Format format) {
  constexpr std::array binary{Format::cmat, Format::cmeataxe, Format::meataxe64, Format::npy,
                              Format::npz};
  return std::ranges::count(binary, format) != 0;
}

void require_holds(Format format, AnyMatrixView a, const Context& context) {
  std::ostream closed(nullptr);
  try {
    write_matrix(closed, a, {format}, context);
  } catch (const WriteError&) {
    // A writer that has come to its first byte refuses nothing.
  }
}

void require_holds_text(Format format) {
  constexpr std::array free_text{Format::table, Format::csv, Format::tsv,
                                 Format::json,  Format::gap, Format::pari};
  if (std::ranges::count(free_text, format) != 0) return;
  throw InvalidArgument(fmt::format("the format {} cannot hold this result, which is no matrix",
                                    format_name(format)));
}

void expect_matrix(const Settings& settings, const Ring& ring) {
  const std::optional<Format> format = output_format(settings);
  if (!format) return;
  try {
    require_holds(*format, SparseMatrix::identity(ring, 1), {});
  } catch (const InvalidArgument& refusal) {
    // The writer's reason follows its description of the sample.
    const std::string_view message = refusal.what();
    throw InvalidArgument(
        fmt::format("the format {} cannot hold a result over {}{}", format_name(*format),
                    ring.name(), message.substr(std::min(message.find(": "), message.size()))));
  }
}

void expect_lists(const Settings& settings, const Ring& ring) {
  settings.has("--json") ? expect_text(settings) : expect_matrix(settings, ring);
}

void expect_text(const Settings& settings) {
  if (const std::optional<Format> format = output_format(settings)) require_holds_text(*format);
}

}  // namespace exalin::cli
