#include <exalin/any_operations.hpp>

#include <utility>

#include "command.hpp"
#include "integer_operands.hpp"

namespace exalin::cli {
namespace {

Report run_smith(Session& session) {
  AnyMatrix a = read_for_form(session);
  const Ring ring = ring_of(a);
  expect_matrix(session.settings, ring.is_finite() ? ring : Ring::integers());
  if (ring == Ring::rationals()) a = over_integers(std::move(a), session);
  check_reduced_option(session, a);
  if (!session.settings.has("--transform")) return Report(smith_form(a, session.context));
  auto result = smith_form_with_transforms(a, shorten_option(session), session.context);
  Report report(std::move(result.matrix));
  report.add_matrix("left", std::move(result.left));
  report.add_matrix("right", std::move(result.right));
  return report;
}

const ListedCommand smith_command({
    .place = 200,
    .name = "smith",
    .operands = {"A"},
    .summary = "The Smith form",
    .example = "smith examples/petersen.txt --transform --reduced",
    .options = {{"--transform", "", "Also the invertible \"left\" and \"right\" that give it"},
                reduced_option},
    .run = run_smith,
    .function = "smith_form",
});

}  // namespace
}  // namespace exalin::cli
