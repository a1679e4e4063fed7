#include <exalin/error.hpp>
#include <exalin/sublattice.hpp>

#include <fmt/format.h>

#include <utility>

#include "command.hpp"
#include "integer_operands.hpp"

namespace exalin::cli {
namespace {

// The library counts rows from 0, and files from 1.
void explain_if_no_sublattice(const IntegerMatrix& full, const IntegerMatrix& sub,
                              const Session& session) {
  if (full.cols() != sub.cols()) return;
  const IntegerMatrix remainders = reduce_modulo_lattice(sub, full, session.context);
  for (std::size_t i = 0; i < sub.rows(); ++i) {
    if (remainders.row(i) == std::vector<Integer>(sub.cols())) continue;
    throw UsageError(fmt::format("row {} of {} does not lie in the lattice of {}", i + 1,
                                 session.settings.operands[1], session.settings.operands[0]));
  }
}

Report run_complement(Session& session) {
  expect_lists(session.settings, Ring::integers());
  const IntegerMatrix full = read_integers(session, 0);
  const IntegerMatrix sub = read_integers(session, 1);
  LatticeComplement result;
  try {
    result = lattice_complement(full, sub, session.context);
  } catch (const InvalidArgument&) {
    explain_if_no_sublattice(full, sub, session);
    throw;
  }
  Report report;
  report.add_matrix("complement", std::move(result.complement));
  report.add_matrix("sub", std::move(result.sub));
  report.add_list("moduli", result.moduli);
  return report;
}

const ListedCommand complement_command({
    .place = 230,
    .name = "complement",
    .operands = {"F", "S"},
    .summary = "Bases of a lattice F and a sublattice S that fit each other",
    .example = "complement examples/d4-roots.txt examples/even.txt",
    .run = run_complement,
    .function = "lattice_complement",
});

}  // namespace
}  // namespace exalin::cli
