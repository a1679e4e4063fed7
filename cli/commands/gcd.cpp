#include <exalin/normal_form.hpp>

#include <fmt/format.h>

#include "command.hpp"
#include "integer_operands.hpp"

namespace exalin::cli {
namespace {

Report run_gcd(Session& session) {
  expect_lists(session.settings, Ring::integers());
  IntegerMatrix a = read_integers(session);
  if (a.rows() > 1 && a.cols() > 1) {
    throw UsageError(fmt::format("gcd needs one row or one column, but the matrix is {} x {}",
                                 a.rows(), a.cols()));
  }
  if (a.rows() > 1) a = transpose(a, session.context);
  const ExtendedGcd result = extended_gcd(a.rows() == 0 ? std::vector<Integer>() : a.row(0),
                                          shorten_option(session), session.context);
  Report report;
  report.add_json("gcd", json_number(result.gcd));
  report.add_plain_matrix("gcd", IntegerMatrix{{result.gcd}});
  report.add_list("coefficients", result.coefficients);
  return report;
}

const ListedCommand gcd_command({
    .place = 210,
    .name = "gcd",
    .operands = {"A"},
    .summary = "The gcd of the entries of a vector, as a combination of them",
    .example = "gcd examples/numbers.txt --reduced",
    .options = {reduced_option},
    .run = run_gcd,
    .function = "extended_gcd",
});

}  // namespace
}  // namespace exalin::cli
