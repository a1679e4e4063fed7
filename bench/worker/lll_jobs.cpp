// LLL with delta = 0.99. The time includes the proof.
#include <exalin/lll.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>

#include "protocol/lattice.hpp"
#include "worker/integer_input.hpp"
#include "worker/job.hpp"

namespace bench {
namespace {

using exalin::IntegerMatrix;

ReducedBasis to_reduced_basis(const IntegerMatrix& a) {
  const std::size_t shift = a.bit_length() - std::min(a.bit_length(), ReducedBasis::most_bits);
  return {a.rows(), a.cols(), [&](std::size_t i, std::size_t j) {
            return std::pair{std::stod((a.at(i, j) >> shift).to_string()), residue_of(a.at(i, j))};
          }};
}

void time_lll(const Request& request) {
  const IntegerMatrix rows = integer_input(request, 0);
  const auto answer = [](const IntegerMatrix& result) {
    const ReducedBasis basis = to_reduced_basis(result);
    const bool is_cut = result.bit_length() > ReducedBasis::most_bits;
    require(is_cut ? is_lll_reduced(result) : basis.looks_reduced(0.99), "the basis is reduced");
    return basis.report();
  };
  const auto verify = [&](const IntegerMatrix& basis) {
    const IntegerMatrix left = *lll(rows, {.transform = true}).left;
    require(left * rows == basis && abs(determinant(left)) == 1,
            "the basis spans the same lattice");
  };
  time_job<IntegerMatrix>(
      request,
      {.compute = [&](const exalin::Context& context) { return lll(rows, {}, context).matrix; },
       .answer = answer,
       .verify = verify});
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) { return bench::serve(argc, argv, {{"lll", bench::time_lll}}); }
