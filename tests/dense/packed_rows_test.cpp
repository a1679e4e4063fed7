#include <exalin/packed_rows.hpp>

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "support/schoolbook.hpp"

namespace exalin::test {
namespace {

TEST(PackedRows, BytesAreTheNumbersOfTheEntries) {
  for (const char* name : {"GF(2)", "GF(3)", "GF(4)", "GF(5)", "GF(9)", "GF(125)", "GF(169)",
                           "GF(243)", "GF(251)", "GF(256)", "Z/4", "Z/256"}) {
    const Ring ring = Ring::parse(name);
    for (const std::size_t size : {0, 1, 63, 64, 65, 1500}) {
      SCOPED_TRACE(describe(ring, 1, size, 0, size));
      const Vector v = random_vector(ring, size, {.seed = size});
      std::vector<std::uint8_t> numbers(size);
      get_bytes(v, numbers);
      EXPECT_EQ(std::vector<Integer>(numbers.begin(), numbers.end()), v.to_entries());

      Vector copy = random_vector(ring, size, {.seed = size + 1});
      set_bytes(copy, numbers);
      EXPECT_EQ(copy, v);
    }
  }
}

TEST(PackedRows, BitsBeyondTheEndAreIgnored) {
  Vector v(Ring::finite_field(2), 66);
  set_bits(v, std::vector<std::uint64_t>{4, ~std::uint64_t{1}});
  EXPECT_EQ(v.first_nonzero(), 2);
  EXPECT_EQ(v.as_matrix().count_nonzeros(), 2);
  std::vector<std::uint64_t> words(2);
  get_bits(v, words);
  EXPECT_EQ(words, (std::vector<std::uint64_t>{4, 2}));
}

// The array is unaligned, has a gap after each row, and ends with its last entry.
void expect_parities(std::size_t rows, std::size_t cols, std::size_t bytes, bool is_upside_down) {
  const std::size_t stride = cols * bytes + 3;
  std::vector<std::uint8_t> memory(1 + rows * stride - (rows == 0 ? 0 : 3));
  std::mt19937_64 random(rows + cols);
  for (std::uint8_t& byte : memory) byte = static_cast<std::uint8_t>(random());
  const auto row = [&](std::size_t i) {
    return memory.data() + 1 + (is_upside_down ? rows - 1 - i : i) * stride;
  };
  const auto step = static_cast<std::ptrdiff_t>(stride);

  const Matrix a = parities({row(0), rows, cols, bytes, is_upside_down ? -step : step});

  Matrix expected(Ring::finite_field(2), rows, cols);
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < cols; ++j) expected.set(i, j, row(i)[j * bytes] % 2);
  }
  EXPECT_EQ(a, expected) << rows << " x " << cols << " of " << bytes << " bytes";
}

TEST(PackedRows, ParitiesAreTheLowestBits) {
  for (const std::size_t bytes : {1, 2, 4, 8}) {
    for (const std::size_t rows : {0, 1, 7, 8, 9, 17}) {
      for (const std::size_t cols : {0, 1, 63, 64, 65, 200}) {
        expect_parities(rows, cols, bytes, rows % 2 != 0);
      }
    }
  }
  expect_parities(140000, 2, 2, true);  // More than one band of rows.
  EXPECT_THROW((void)parities({nullptr, 0, 0, 3, 0}), InvalidArgument);
  EXPECT_THROW((void)parities({nullptr, 0, 0, 16, 0}), InvalidArgument);
}

TEST(PackedRows, BooleansAreTrueUnlessZero) {
  for (const std::size_t cols : {1, 63, 64, 65, 200}) {
    const std::size_t rows = 1024 / cols + 1;
    std::vector<std::uint8_t> bytes(rows * cols);
    Matrix expected(Ring::finite_field(2), rows, cols);
    for (std::size_t k = 0; k < bytes.size(); ++k) {
      bytes[k] = k % 3 == 0 ? 0 : static_cast<std::uint8_t>(k);
      expected.set(k / cols, k % cols, bytes[k] == 0 ? 0 : 1);
    }
    EXPECT_EQ(parities({bytes.data(), rows, cols, 1, static_cast<std::ptrdiff_t>(cols), true}),
              expected)
        << cols;
  }
  EXPECT_THROW((void)parities({nullptr, 0, 0, 2, 0, true}), InvalidArgument);
}

TEST(PackedRows, RefuseWhatDoesNotFit) {
  Vector v(Ring::finite_field(5), {1, 2});
  std::vector<std::uint8_t> numbers{4, 5};
  EXPECT_THROW(set_bytes(v, numbers), InvalidArgument);
  EXPECT_THROW(set_bytes(v, std::vector<std::uint8_t>(3)), InvalidArgument);
  EXPECT_THROW(set_bits(v, std::vector<std::uint64_t>(1)), InvalidArgument);
  EXPECT_EQ(v, Vector(v.ring(), {1, 2}));
  for (const std::size_t place : {0, 63, 127, 128}) {
    std::vector<std::uint8_t> long_row(129);
    long_row[place] = 2;
    Vector bits(Ring::finite_field(2), long_row.size());
    EXPECT_THROW(set_bytes(bits, long_row), InvalidArgument) << place;
  }
  EXPECT_THROW(get_bytes(Vector(Ring::finite_field(257), 2), numbers), InvalidArgument);
  EXPECT_THROW(get_bits(Vector(Ring::finite_field(2), 2), {}), InvalidArgument);
}

}  // namespace
}  // namespace exalin::test
