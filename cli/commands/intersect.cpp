#include <exalin/sublattice.hpp>

#include "command.hpp"
#include "integer_operands.hpp"

namespace exalin::cli {
namespace {

Report run_intersect(Session& session) {
  expect_matrix(session.settings, Ring::integers());
  const IntegerMatrix a = read_integers(session, 0);
  const IntegerMatrix b = read_integers(session, 1);
  return Report(lattice_intersection(a, b, session.context));
}

const ListedCommand intersect_command({
    .place = 220,
    .name = "intersect",
    .operands = {"A", "B"},
    .summary = "The intersection of the lattices of the rows",
    .example = "intersect examples/d4-roots.txt examples/even.txt",
    .run = run_intersect,
    .function = "lattice_intersection",
});

}  // namespace
}  // namespace exalin::cli
