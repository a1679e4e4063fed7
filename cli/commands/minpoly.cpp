#include <exalin/any_operations.hpp>

#include "command.hpp"
#include "polynomial_report.hpp"

namespace exalin::cli {
namespace {

Report run_minpoly(Session& session) {
  session.allow_sparse();
  const AnyMatrix a = session.read_over_ring();
  expect_lists(session.settings, ring_of(a));
  return report_polynomial(minimal_polynomial(a, session.context), session);
}

const ListedCommand minpoly_command({
    .place = 160,
    .name = "minpoly",
    .operands = {"A"},
    .summary = "The minimal polynomial",
    .example = "minpoly examples/petersen.txt --ring 'GF(3)'",
    .options = {factor_option},
    .run = run_minpoly,
    .function = "minimal_polynomial",
});

}  // namespace
}  // namespace exalin::cli
