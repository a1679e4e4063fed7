#pragma once
#include <exalin/normal_form.hpp>

#include <cstddef>

#include "session.hpp"

// The operands of the commands that work over ZZ.

namespace exalin::cli {

/// That of --reduced.
[[nodiscard]] Shorten shorten_option(const Session& session);
/// Errors: UsageError if --reduced is given, and A is not a dense matrix over ZZ.
void check_reduced_option(const Session& session, const AnyMatrix& a);

/// A fraction is an error that names its entry.
[[nodiscard]] IntegerMatrix over_integers(AnyMatrix a, const Session& session);
[[nodiscard]] IntegerMatrix read_integers(Session& session, std::size_t operand = 0);
/// The input, which is sparse only if it is not over QQ and nothing but its form is asked for.
[[nodiscard]] AnyMatrix read_for_form(Session& session);
/// `ring` is ZZ or QQ.
[[nodiscard]] AnyMatrix read_gram_over(const Ring& ring, Session& session);

}  // namespace exalin::cli
