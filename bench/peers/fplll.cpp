// fplll: LLL by its default method, which picks the precision. It leaves |mu| <= 0.51.
#include <fplll.h>

#include <algorithm>

#include "protocol/inputs.hpp"
#include "protocol/lattice.hpp"
#include "protocol/request.hpp"

namespace bench {
namespace {

void time_lll(const Request& request) {
  const IntegerInput input(request.input(0));
  fplll::ZZ_mat<mpz_t> rows(static_cast<int>(input.rows), static_cast<int>(input.cols));
  input.for_each_row([&](std::size_t i, const std::vector<std::string_view>& entries) {
    for (std::size_t j = 0; j < input.cols; ++j) rows[i][j].set_str(entries[j].data());
  });
  fplll::ZZ_mat<mpz_t> basis;
  long excess = 0;
  const auto entry = [&](std::size_t i, std::size_t j) {
    fplll::Z_NR<mpz_t> top;
    top.mul_2si(basis[i][j], -std::max(excess, 0L));
    return std::pair{top.get_d(), mpz_fdiv_ui(basis[i][j].get_data(), Fingerprint::prime)};
  };
  const auto reduce = [&] {
    if (fplll::lll_reduction(basis, 0.99) != 0) throw std::runtime_error("fplll gave up");
  };
  std::printf("version %d.%d.%d\n", FPLLL_MAJOR_VERSION, FPLLL_MINOR_VERSION, FPLLL_MICRO_VERSION);
  time_runs({.prepare = [&] { basis = rows; },
             .run = reduce,
             .answer =
                 [&] {
                   excess = basis.get_max_exp() - static_cast<long>(ReducedBasis::most_bits);
                   return ReducedBasis(input.rows, input.cols, entry).report();
                 }});
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) { return bench::serve(argc, argv, {{"lll", bench::time_lll}}); }
