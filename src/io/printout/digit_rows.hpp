#pragma once
#include <optional>

#include "io/formats/formats.hpp"

namespace exalin::detail {

/// Rows with a character for each entry: 0110 on a line, or [1.11] as cvec displays it. `ring` is
/// the one named so far, if any. Gives nothing, and leaves the cursor, if the lines are integers.
/// Errors: MalformedInput if they can be both.
[[nodiscard]] std::optional<AnyMatrix> read_digit_rows(TextReader& in, ReadJob& job,
                                                       const std::optional<Ring>& ring);

}  // namespace exalin::detail
