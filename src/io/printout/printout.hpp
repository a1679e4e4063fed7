#pragma once
#include "io/formats/formats.hpp"

namespace exalin::detail {

/// The one reader of matrices as programs print them and people type them: tables, lists in any
/// brackets, JSON and LaTeX, among titles, prompts and assignments. `job.format` says what the name
/// of the file or the caller expects, and is set to what the text looked like.
void read_printout(TextReader& in, ReadJob& job);

}  // namespace exalin::detail
