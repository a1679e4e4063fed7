#pragma once
#include <exalin/integer.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "settings.hpp"

// The values of options and operands. Bad text throws UsageError, which names `what`.

namespace exalin::cli {

[[nodiscard]] Integer parse_integer(const std::string& text, std::string_view what);
[[nodiscard]] std::uint64_t parse_count(const std::string& text, std::string_view what,
                                        std::uint64_t least, std::uint64_t most);
[[nodiscard]] double parse_real(const std::string& text, std::string_view what, double most);
/// Like "4G", "1.5GiB" or "1000000"; the units are powers of 1024.
[[nodiscard]] std::size_t parse_bytes(const std::string& text, std::string_view what);
/// The value of this option, if it is given.
[[nodiscard]] std::optional<std::size_t> count_option(const Settings& settings,
                                                      std::string_view name);

/// Throws if a picture would get the extension of another format.
void require_png_name(const std::string& path, std::string_view what);

}  // namespace exalin::cli
