#pragma once
#include <exalin/io.hpp>

#include <optional>

#include "settings.hpp"

// Which format the user has asked for, and whether it can hold the result.

namespace exalin::cli {

/// That of --to, or else that of the extension of -o.
[[nodiscard]] std::optional<Format> output_format(const Settings& settings);
[[nodiscard]] bool is_binary(Format format);

/// Errors: those with which `write_matrix` would refuse A.
void require_holds(Format format, AnyMatrixView a, const Context& context);
/// Errors: InvalidArgument if every file of this format is a matrix.
void require_holds_text(Format format);

// A command says what its result will be before it computes. Each of these throws InvalidArgument
// if the format can hold no such result.

/// The matrix that -o takes.
void expect_matrix(const Settings& settings, const Ring& ring);
/// What is printed as matrices, unless --json makes it part of the object.
void expect_lists(const Settings& settings, const Ring& ring);
/// A number, or anything else that is no matrix.
void expect_text(const Settings& settings);

}  // namespace exalin::cli
