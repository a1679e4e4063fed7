#include <exalin/any_operations.hpp>

#include <utility>

#include "command.hpp"
#include "integer_operands.hpp"

namespace exalin::cli {
namespace {

Report run_hermite(Session& session) {
  expect_matrix(session.settings, Ring::integers());
  AnyMatrix input = read_for_form(session);
  const bool is_plain = !session.settings.has("--transform") && !session.settings.has("--reduced");
  if (is_plain && ring_of(input) == Ring::integers()) {
    return Report(hermite_form(input, session.context));
  }
  const IntegerMatrix a = over_integers(std::move(input), session);
  if (!session.settings.has("--transform")) {
    return Report(session.settings.has("--reduced") ? centred_hermite_form(a, session.context)
                                                    : hermite_form(a, session.context));
  }
  auto result = hermite_form_with_transform(a, shorten_option(session), session.context);
  Report report(std::move(result.matrix));
  report.add_matrix("left", std::move(result.left));
  return report;
}

const ListedCommand hermite_command({
    .place = 190,
    .name = "hermite",
    .operands = {"A"},
    .summary = "The Hermite form over ZZ",
    .example = "hermite examples/petersen.txt --transform",
    .options = {{"--transform", "", "Also the unimodular \"left\" that gives it"},
                {"--reduced", "", "With centred entries, and the smallest transform"}},
    .run = run_hermite,
    .function = "hermite_form",
});

}  // namespace
}  // namespace exalin::cli
