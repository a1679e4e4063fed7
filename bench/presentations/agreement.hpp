#pragma once
#include <functional>
#include <string_view>

#include "presentations/presentation.hpp"

namespace presentations {

/// The echelon, Howell or Hermite form, as the ring has it, without zero rows. That of a matrix
/// over Q may be given modulo a large prime.
using CanonicalForm = std::function<AnyMatrix(const AnyMatrix&)>;

/// Compares the answer to a presentation with what follows from the plain answer. An inverse, a
/// solution and transforms are put into their equations. Gives the fault, or an empty text.
std::string_view disagreement(const Operation& operation, const Answer& plain_answer,
                              const Rewriting& rewriting, const Problem& presented,
                              const Answer& answer, const CanonicalForm& canonical);

}  // namespace presentations
