#include <exalin/any_operations.hpp>

#include "command.hpp"
#include "polynomial_report.hpp"

namespace exalin::cli {
namespace {

Report run_charpoly(Session& session) {
  session.allow_sparse();
  const AnyMatrix a = session.read_over_ring();
  expect_lists(session.settings, ring_of(a));
  return report_polynomial(characteristic_polynomial(a, session.context), session);
}

const ListedCommand charpoly_command({
    .place = 150,
    .name = "charpoly",
    .operands = {"A"},
    .summary = "The characteristic polynomial",
    .example = "charpoly examples/petersen.txt --factor",
    .options = {factor_option},
    .run = run_charpoly,
    .function = "characteristic_polynomial",
});

}  // namespace
}  // namespace exalin::cli
