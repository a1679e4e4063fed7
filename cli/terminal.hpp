#pragma once
#include <exalin/any_matrix.hpp>

#include <cstddef>
#include <string>

// Results for a person at a terminal.

namespace exalin::cli {

struct TerminalSize {
  std::size_t width = 80;
  std::size_t height = 24;
};

/// That of the terminal behind a file descriptor, or the classic one.
[[nodiscard]] TerminalSize terminal_size(int descriptor);

/// A with its columns aligned. What is shown in full can be pasted back. Of a large matrix the
/// middle rows and columns are left out, of long entries the middle digits, and a last line says
/// so.
[[nodiscard]] std::string aligned_matrix(AnyMatrixView a, TerminalSize size);

}  // namespace exalin::cli
