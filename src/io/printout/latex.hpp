#pragma once
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/printout/list_parser.hpp"

// Matrices in LaTeX: pmatrix and its kin, array, tabular, and plain TeX's \pmatrix.

namespace exalin::detail {

/// Where in the line such an environment begins.
[[nodiscard]] std::optional<std::size_t> find_latex_matrix(std::string_view line);
/// From the start of such a line to the end of the matrix, with its factor and a transposition.
/// The lines `above` may hold the factor. The entries go into `builder`.
[[nodiscard]] AnyMatrix read_latex_matrix(TextReader& in, std::span<const std::string> above,
                                          MatrixBuilder builder, ListScope& scope);

}  // namespace exalin::detail
