// M4RI, over GF(2).
#include <m4ri/m4ri.h>

#include "protocol/inputs.hpp"
#include "protocol/request.hpp"
#include "protocol/timing.hpp"

namespace bench {
namespace {

// The matrices live until the process ends.
mzd_t* load(const Request& request, std::size_t index) {
  const FiniteInput input(request.input(index), 2);
  mzd_t* a = mzd_init(input.rows, input.cols);
  for (std::size_t i = 0; i < input.rows; ++i) {
    word* row = mzd_row(a, i);
    for (std::size_t j = 0; j < input.cols; ++j) row[j / 64] |= input.at(i, j) << (j % 64);
  }
  return a;
}

// Of a table of zeros and ones. The canonical basis is found off the clock.
void time_kernel(const Request& request) {
  const IntegerInput input(request.input(0));
  mzd_t* transposed = mzd_init(input.cols, input.rows);
  input.for_each_row([&](std::size_t i, const std::vector<std::string_view>& entries) {
    for (std::size_t j = 0; j < input.cols; ++j) mzd_write_bit(transposed, j, i, entries[j] == "1");
  });
  mzd_t* copy = mzd_copy(nullptr, transposed);
  const mzd_t* columns = nullptr;
  time_runs({.prepare = [&] { mzd_copy(copy, transposed); },
             .run = [&] { columns = mzd_kernel_left_pluq(copy, 0); },
             .answer =
                 [&] {
                   mzd_t* rows = mzd_transpose(nullptr, columns);
                   mzd_echelonize(rows, 1);
                   return fingerprint_of(rows->nrows, rows->ncols,
                                         [&](int i, int j) { return mzd_read_bit(rows, i, j); });
                 }});
}

void handle(const Request& request) {
  if (request.job() == "kernel") return time_kernel(request);
  mzd_t* a = load(request, 0);
  if (request.job() == "product") {
    mzd_t* b = load(request, 1);
    mzd_t* probe = load(request, 2);
    mzd_t* c = mzd_init(a->nrows, b->ncols);
    time_runs({.run = [&] { mzd_mul(c, a, b, 0); },
               .answer =
                   [&] {
                     const mzd_t* seen = mzd_mul(nullptr, probe, c, 0);
                     return fingerprint_of(seen->nrows, seen->ncols,
                                           [&](int i, int j) { return mzd_read_bit(seen, i, j); });
                   }});
  } else if (request.job() == "rank") {
    mzd_t* copy = mzd_init(a->nrows, a->ncols);
    mzp_t* p = mzp_init(a->nrows);
    mzp_t* q = mzp_init(a->ncols);
    int rank = 0;
    time_runs({.prepare = [&] { mzd_copy(copy, a); },
               .run = [&] { rank = mzd_ple(copy, p, q, 0); },
               .answer = [&] { return fingerprint_of(rank); }});
  } else {
    request.reject();
  }
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) { return bench::serve(argc, argv, bench::handle); }
