// Measures where one method of the dense product overtakes another, and prints that in a Markdown
// table beside the cutoff in the table of kernels.
#include <cstdio>
#include <functional>
#include <string>

#include "dense/product/product_methods.hpp"
#include "tools/stopwatch.hpp"

namespace {

using namespace exalin;
using namespace exalin::detail;

using Method = std::function<void(const Block&, Sign, const ConstBlock&, const ConstBlock&)>;
using Shape = std::array<std::size_t, 3>;

Method on_one_thread(decltype(&prime_product) method) {
  return [method](const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
    method(c, sign, a, b, {.threads = 1});
  };
}

// Searches from a quarter of the cutoff to `reach` times it, for the size from which `later` wins.
void compare(const Ring& ring, const char* name, std::size_t cutoff, std::size_t reach,
             Shape (*shape_at)(std::size_t), const Method& earlier, const Method& later) {
  std::size_t from = 0;
  for (std::size_t n = std::max<std::size_t>(1, cutoff / 4); n <= reach * cutoff;
       n += (n + 2) / 3) {
    const auto [rows, depth, cols] = shape_at(n);
    const Matrix a = random_matrix(ring, rows, depth);
    const Matrix b = random_matrix(ring, depth, cols);
    Matrix c(ring, rows, cols);
    const auto seconds = [&](const Method& method) {
      return bench::best_seconds(
          [&] { method(block_of(c), Sign::plus, block_of(a), block_of(b)); });
    };
    from = seconds(later) >= seconds(earlier) ? 0 : from == 0 ? n : from;
  }
  const std::string found =
      from == 0 ? "above " + std::to_string(reach * cutoff) : std::to_string(from);
  std::printf("| %s | `%s` | %zu | %s |\n", ring.name().c_str(), name, cutoff, found.c_str());
  std::fflush(stdout);
}

Shape cube(std::size_t n) { return {n, n, n}; }
Shape few_rows(std::size_t n) { return {n, 1500, 1500}; }
Shape shallow(std::size_t n) { return {1500, n, 1500}; }

void measure_prime_field(const Ring& field) {
  const Layout layout = RingData::of(field).layout;
  const LayoutKernels& kernel = kernels().of(layout);
  compare(field, "packed_rows", kernel.packed_rows, 8, few_rows, kernel.direct_product,
          kernel.packed_product);
  compare(field, "packed_depth", kernel.packed_depth, 8, shallow, kernel.direct_product,
          kernel.packed_product);
  const bool has_residues = kernel.residue_size != SIZE_MAX;
  compare(field, has_residues ? "residue_size" : "strassen",
          has_residues ? kernel.residue_size : kernel.strassen_size, 2, cube, kernel.packed_product,
          on_one_thread(has_residues ? residue_product : strassen_product));
}

}  // namespace

int main() {
  std::printf("| Field | Cutoff | Set to | Measured |\n|---|---|--:|--:|\n");
  for (const char* name :
       {"GF(2)", "GF(3)", "GF(251)", "GF(65521)", "GF(2147483647)", "GF(1152921504606846883)"}) {
    measure_prime_field(Ring::parse(name));
  }
  for (const char* name : {"GF(16)", "GF(27)", "GF(125)", "GF(257^2)"}) {
    const Ring field = Ring::parse(name);
    compare(field, "bilinear", kernels().of(RingData::of(field).layout).bilinear_size, 4, cube,
            on_one_thread(expanded_product), on_one_thread(bilinear_product));
  }
}
