#include <exalin/arithmetic.hpp>

#include <gtest/gtest.h>

#include <array>

#include "dense/product/product_methods.hpp"
#include "dense/product/tuning.hpp"
#include "kernel/tuning.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using detail::block_of;
using detail::Sign;
using ProductMethod = decltype(&detail::accumulate_product);
using ProductShape = std::array<std::size_t, 3>;

std::vector<Ring> all_rings() {
  std::vector<Ring> rings = test::boundary_fields();
  for (const Ring& ring : test::boundary_residue_rings()) rings.push_back(ring);
  return rings;
}

const detail::LayoutKernels& kernel_of(const Ring& ring) {
  return detail::kernels().of(detail::RingData::of(ring).layout);
}

// Adds the product to a random matrix and subtracts it again.
void check_method(ProductMethod method, const Ring& ring, const ProductShape& shape) {
  const auto [m, k, n] = shape;
  const std::uint64_t seed = test::next_seed();
  SCOPED_TRACE(test::describe(ring, m, n, k, seed));
  const Matrix a = test::random(ring, m, k, 3 * seed);
  const Matrix b = test::random(ring, k, n, 3 * seed + 1);
  const Matrix start = test::random(ring, m, n, 3 * seed + 2);
  Matrix c = start;
  method(block_of(c), Sign::plus, block_of(a), block_of(b), {});
  if (m * k * n < 20'000) {
    EXPECT_TRUE(c == test::schoolbook_sum(start, test::schoolbook_product(a, b)));
  } else {
    EXPECT_TRUE(test::is_product(a, b, c - start));
  }
  method(block_of(c), Sign::minus, block_of(a), block_of(b), {});
  EXPECT_TRUE(c == start);
}

TEST(Product, AgreesWithSchoolbookAroundTheKernelCutoffs) {
  for (const Ring& ring : all_rings()) {
    const std::size_t rows = kernel_of(ring).packed_rows;
    const std::size_t depth = kernel_of(ring).packed_depth;
    for (const ProductShape& shape : std::vector<ProductShape>{{0, 3, 2},
                                                               {2, 0, 3},
                                                               {3, 2, 0},
                                                               {1, 1, 1},
                                                               {5, 1, 67},
                                                               {1, 131, 70},
                                                               {rows - 1, depth, 25},
                                                               {rows, depth - 1, 25},
                                                               {rows, depth, 25},
                                                               {rows + 3, depth + 1, 1}}) {
      check_method(detail::accumulate_product, ring, shape);
    }
  }
}

TEST(Product, IsRightAcrossTilesAndCacheBlocks) {
  for (const char* name : {"GF(2)", "GF(3)"}) {
    for (const ProductShape& shape : std::vector<ProductShape>{{64, 64, 64},
                                                               {129, 191, 321},
                                                               {53, 4225, 65},
                                                               {4161, 17, 129},
                                                               {60, 130, 4290},
                                                               {3, 300, 5000}}) {
      check_method(detail::accumulate_product, Ring::parse(name), shape);
    }
  }
  // GFNI takes whole bands of few bytes by lanes, and a short band with a smaller tile.
  for (const std::size_t rows : {9, 17, 33, 49, 64 + 16, 64 + 48}) {
    for (const std::size_t more : {1, 65, 129, 193, 257}) {
      check_method(detail::accumulate_product, Ring::finite_field(2), {rows, more + 9, 512 + more});
    }
  }
  check_method(detail::accumulate_product, Ring::finite_field(2), {70, 2049, 4097});
  // Tables leave a narrow last strip to the byte shuffles.
  for (const std::size_t more : {0, 1, 256, 257}) {
    const std::size_t size = detail::tuning::binary_table_size;
    check_method(detail::accumulate_product, Ring::finite_field(2), {size, 19, size + more});
  }
  for (const std::size_t less : {0, 1}) {
    check_method(
        detail::accumulate_product, Ring::finite_field(2),
        {kernel_of(Ring::parse("GF(2)")).wide_packed_rows - less, 70, detail::tuning::wide_cols});
  }
  // A few rows past a tile are added directly.
  for (const Ring& field : {Ring::finite_field(2), Ring::finite_field(3)}) {
    const std::size_t rows = 2 * kernel_of(field).tile_rows + kernel_of(field).packed_rows / 4;
    for (const std::size_t more : {0, 1}) {
      check_method(detail::accumulate_product, field, {rows + more, 70, 90});
    }
  }
  // Over GF(3), they leave it to counting bits.
  for (const std::size_t strips : {0, 256}) {
    for (const std::size_t more : {0, 1}) {
      check_method(detail::accumulate_product, Ring::finite_field(3),
                   {17, 4161, strips + detail::tuning::ternary_dot_cols + more});
    }
  }
  for (const char* name : {"GF(5)", "GF(61)", "GF(103)", "GF(251)", "GF(5791)", "Z/2^16",
                           "GF(65521)", "GF(4294967291)", "GF(18446744073709551557)"}) {
    for (const ProductShape& shape :
         std::vector<ProductShape>{{25, 1027, 131}, {31, 65, 2100}, {2, 150, 400}}) {
      check_method(detail::accumulate_product, Ring::parse(name), shape);
    }
  }
}

// Both sides of each change in the number of limbs.
const std::array limb_rings{"Z/2^24",
                            "Z/16777217",
                            "Z/2^32",
                            "Z/4294967297",
                            "Z/2^44",
                            "Z/17592186044417",
                            "Z/18446744073709551615"};

TEST(Product, IsRightForEveryNumberOfLimbs) {
  for (const char* name : limb_rings) {
    check_method(detail::accumulate_product, Ring::parse(name), {13, 1027, 35});
    check_method(detail::accumulate_product, Ring::parse(name), {533, 13, 261});
    check_method(detail::strassen_product, Ring::parse(name), {27, 29, 31});
  }
}

TEST(Product, IsRightThroughResidues) {
  for (const char* name : {"Z/4294967297", "Z/18446744073709551615"}) {
    check_method(detail::residue_product, Ring::parse(name), {25, 1027, 131});
    check_method(detail::residue_product, Ring::parse(name), {31, 65, 300});
  }
  // The cutoff, unless it is too large for a quick test.
  const std::size_t cutoff =
      std::min<std::size_t>(kernel_of(Ring::parse("Z/2^33")).residue_size, 192);
  check_method(detail::accumulate_product, Ring::parse("Z/2^33"), {cutoff, cutoff, cutoff});
}

TEST(Product, SumsOfExtremeLimbsAreExact) {
  for (const char* name : limb_rings) {
    const Ring ring = Ring::parse(name);
    const Integer& n = ring.size();
    const std::size_t size = kernel_of(ring).packed_rows;
    const std::size_t depth = 2 * 512;
    for (const Integer& x : {n - 1, n / 2 - 1, n / 2 - 32767, Integer((1 << 22) - 1)}) {
      const Matrix a = test::filled(ring, size, depth, x);
      EXPECT_TRUE(a * test::filled(ring, depth, size, x) ==
                  test::filled(ring, size, size, mod(x * x * depth, n)))
          << name << ": " << x;
    }
  }
}

// The quotient by n is estimated worst for a long sum of large entries, if 2^88 is near n/2.
TEST(Product, LargeSumsOfLimbsAreReducedExactly) {
  const Ring ring = Ring::parse("Z/18446743523953755112");
  const auto large_entries = [&](std::size_t rows, std::size_t cols) {
    Matrix a = test::random(ring, rows, cols, test::next_seed());
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t j = 0; j < cols; ++j) a.set(i, j, ring.size() - 1 - (a.at(i, j) >> 8));
    }
    return a;
  };
  const Matrix a = large_entries(24, 512);
  const Matrix b = large_entries(512, 24);
  EXPECT_TRUE(a * b == test::schoolbook_product(a, b));
}

TEST(Product, SumsOfExtremeEntriesDoNotOverflow) {
  for (const Ring& ring : all_rings()) {
    if (ring.degree() > 1) continue;
    const Integer& n = ring.size();
    const std::size_t depth = 1100;
    for (const std::size_t rows : {std::size_t{1}, kernel_of(ring).packed_rows}) {
      for (const Integer& x : {n - 1, n / 2, (n + 1) / 2}) {
        for (const Integer& y : {n - 1, n / 2, mod(n / 2 - 128, n)}) {
          SCOPED_TRACE(ring.name() + ": " + x.to_string() + " * " + y.to_string());
          Matrix a(ring, rows, depth);
          Matrix b(ring, depth, rows);
          const Matrix row_of_x = test::filled(ring, 1, depth, x);
          const Matrix row_of_y = test::filled(ring, 1, rows, y);
          for (std::size_t i = 0; i < rows; ++i) a.row_range(i, 1).assign(row_of_x);
          for (std::size_t k = 0; k < depth; ++k) b.row_range(k, 1).assign(row_of_y);
          EXPECT_TRUE(a * b == test::filled(ring, rows, rows, mod(x * y * depth, n)));
        }
      }
    }
  }
}

TEST(Product, StrassenHandlesEvenAndOddShapes) {
  for (const char* name : {"GF(2)", "GF(3)", "GF(7)", "GF(251)", "Z/65535"}) {
    for (const ProductShape& shape : std::vector<ProductShape>{{128, 128, 128}, {131, 257, 199}}) {
      check_method(detail::strassen_product, Ring::parse(name), shape);
    }
  }
}

TEST(Product, IsRightOnBothSidesOfTheStrassenCutoff) {
  const Ring field = Ring::finite_field(251);
  const std::size_t cutoff = kernel_of(field).strassen_size;
  for (const std::size_t size : {cutoff - 1, cutoff + 1}) {
    const Matrix a = test::random(field, size, size, 1);
    const Matrix b = test::random(field, size, size, 2);
    EXPECT_TRUE(test::is_product(a, b, multiply(a, b, {.threads = 1})));
  }
}

TEST(Product, AllMethodsAgreeOverExtensionFields) {
  for (const char* name :
       {"GF(4)", "GF(2^5)", "GF(2^16)", "GF(9)", "GF(3^11)", "GF(125)", "GF(5^7)", "GF(7^4)",
        "GF(65521^2)", "GF(2^70)", "GF(18446744073709551629^2, x^2-2)"}) {
    for (const ProductMethod method :
         {detail::bilinear_product, detail::expanded_product, detail::stacked_product}) {
      check_method(method, Ring::parse(name), {1, 1, 1});
      check_method(method, Ring::parse(name), {3, 5, 66});
    }
  }
}

TEST(Product, ExtensionFieldsAreRightWhenTheWorkIsCut) {
  for (const char* name : {"GF(256)", "GF(9)", "GF(25)"}) {
    const Ring field = Ring::parse(name);
    const std::size_t cutoff = kernel_of(field).bilinear_size;
    for (const ProductShape& shape :
         std::vector<ProductShape>{{cutoff, cutoff, cutoff + 1},
                                   {cutoff - 1, cutoff, cutoff},
                                   {detail::tuning::expansion_rows + 1, 3, 70}}) {
      check_method(detail::accumulate_product, field, shape);
    }
  }
  check_method(detail::expanded_product, Ring::finite_field(256), {2, 700, 130});
  check_method(detail::expanded_product, Ring::finite_field(256), {2, 65, 1500});
}

TEST(Product, TakesModuliOfAnyLength) {
  for (const std::size_t bits : {255, 4500, 13000}) {
    const Ring ring = Ring::integers_mod((Integer(1) << bits) - 2);
    const std::size_t size = kernel_of(ring).packed_rows;
    check_method(detail::accumulate_product, ring, {size, size, size});
  }
}

TEST(Product, DoesNotDependOnTheThreadCount) {
  for (const Ring& field : test::layout_fields()) {
    const std::size_t size = field.characteristic() <= 3 ? 900 : 150;
    for (const std::size_t rows : {size / 8, size + 1}) {
      const Matrix a = test::random(field, rows, size, 1);
      const Matrix b = test::random(field, size, size, 2);
      EXPECT_TRUE(multiply(a, b, {.threads = 1}) == multiply(a, b, {.threads = 2})) << field;
    }
  }
}

TEST(Product, TheCheckerRejectsOneWrongEntry) {
  const Ring field = Ring::finite_field(2);
  const Matrix a = test::random(field, 40, 40, 1);
  Matrix c = test::schoolbook_product(a, a);
  ASSERT_TRUE(test::is_product(a, a, c));
  c.set(39, 39, field.add(c.at(39, 39), 1));
  EXPECT_FALSE(test::is_product(a, a, c));
}

}  // namespace
}  // namespace exalin
