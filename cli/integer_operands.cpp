#include "integer_operands.hpp"

#include <fmt/format.h>

#include <utility>

namespace exalin::cli {

Shorten shorten_option(const Session& session) {
  return session.settings.has("--reduced") ? Shorten::by_lll : Shorten::by_size_reduction;
}

void check_reduced_option(const Session& session, const AnyMatrix& a) {
  if (session.settings.has("--reduced") && !std::holds_alternative<IntegerMatrix>(a)) {
    throw UsageError("--reduced works over ZZ only");
  }
}

IntegerMatrix over_integers(AnyMatrix a, const Session& session) {
  if (!std::holds_alternative<IntegerMatrix>(a) &&
      (AnyMatrixView(a).ring()->is_finite() || session.settings.has("--ring"))) {
    throw UsageError(fmt::format("{} works over ZZ, not over {}", session.settings.command->name,
                                 AnyMatrixView(a).ring_name()));
  }
  return std::get<IntegerMatrix>(change_ring(std::move(a), Ring::integers(), session.context));
}

IntegerMatrix read_integers(Session& session, std::size_t operand) {
  return over_integers(session.read_over_ring(operand), session);
}

AnyMatrix read_for_form(Session& session) {
  if (!session.settings.has("--transform") && !session.settings.has("--reduced")) {
    session.allow_sparse();
  }
  AnyMatrix a = session.read_over_ring();
  if (AnyMatrixView(a).ring() != Ring::rationals()) return a;
  return change_storage(std::move(a), Storage::dense, session.context);
}

AnyMatrix read_gram_over(const Ring& ring, Session& session) {
  AnyMatrix gram = session.read_over_ring();
  if (const Ring given = *AnyMatrixView(gram).ring(); given.is_finite()) {
    throw UsageError(fmt::format("{} needs a Gram matrix over {}, not over {}",
                                 session.settings.command->name, ring.name(), given.name()));
  }
  return change_ring(std::move(gram), ring, session.context);
}

}  // namespace exalin::cli
