#include <exalin/rational_matrix.hpp>

#include <gtest/gtest.h>

#include <array>
#include <limits>
#include <sstream>

#include "integer/product/digits.hpp"
#include "integer/product/outliers.hpp"
#include "integer/product/product.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/entries.hpp"
#include "support/rationals.hpp"
#include "support/schoolbook.hpp"
#include "support/scoped_value.hpp"
#include "support/structured.hpp"

namespace exalin {
namespace {

using test::random_fractions;
using test::random_integers;
using test::schoolbook_product;

// Both sides of every change of storage, and of the number of digits.
constexpr std::array<std::size_t, 14> lengths{1, 7, 8, 14, 15, 16, 25, 26, 31, 32, 62, 63, 65, 200};

IntegerMatrix constant_matrix(std::size_t rows, std::size_t cols, const Integer& value) {
  return IntegerMatrix(std::vector(rows, std::vector(cols, value)));
}

TEST(IntegerMatrix, KeepsEveryEntryAsItWidens) {
  IntegerMatrix a(0, 3);
  std::vector<std::vector<Integer>> rows;
  for (std::size_t bits = 0; bits < 70; ++bits) {
    const Integer edge = Integer(1) << bits;
    rows.push_back({edge - 1, -edge, 0});
    a.append_row(rows.back());
    ASSERT_EQ(a.to_rows(), rows);
    ASSERT_EQ(a.bit_length(), bits + 1);
    a.set(bits, 2, rows.back()[2] = edge);
    ASSERT_EQ(IntegerMatrix(a).to_rows(), rows);
  }
  a.resize_rows(1);
  a.resize_rows(70);
  EXPECT_EQ(a.count_nonzeros(), 2);
}

TEST(IntegerMatrix, StoresShortEntriesCompactly) {
  EXPECT_EQ(detail::entry_bytes(IntegerMatrix{{127, -128}}), 1);
  EXPECT_EQ(detail::entry_bytes(IntegerMatrix{{128, -32768}}), 2);
  IntegerMatrix a(100, 100);
  a.set(3, 4, Integer(1) << 80000);
  EXPECT_LT(detail::stored_bytes(a), 100000);
}

TEST(IntegerMatrix, PassesMachineWordsThrough) {
  const std::vector<std::int64_t> words{std::numeric_limits<std::int64_t>::min(), -1,
                                        std::numeric_limits<std::int64_t>::max()};
  IntegerMatrix a(0, 3);
  a.append_row(words);
  std::vector<std::int64_t> read(3);
  a.get_row(0, read);
  EXPECT_EQ(read, words);
  EXPECT_THROW((-a).get_row(0, read), InvalidArgument);
}

TEST(IntegerMatrix, RefusesBadArguments) {
  try {
    const IntegerMatrix ragged{{1, 0}, {0, 1, 5}};
    FAIL() << ragged;
  } catch (const InvalidArgument& error) {
    EXPECT_TRUE(std::string_view(error.what()).starts_with("row 1 "));
  }
  IntegerMatrix a(2, 3);
  EXPECT_THROW(a.set(2, 0, 1), OutOfRange);
  EXPECT_THROW((void)a.at(0, 3), OutOfRange);
  EXPECT_THROW(a.append_row(std::vector<Integer>(2)), InvalidArgument);
  EXPECT_EQ(a.rows(), 2);
  EXPECT_THROW((void)(a * a), InvalidArgument);
  EXPECT_THROW((void)(a + transpose(a)), InvalidArgument);
  EXPECT_THROW((void)to_ring(a, Ring::integers()), InvalidArgument);
  EXPECT_THROW(IntegerMatrix(std::size_t{1} << 40, std::size_t{1} << 40), MemoryLimitExceeded);
  EXPECT_THROW((void)random_integer_matrix(1000, 1000, std::size_t{1} << 40), MemoryLimitExceeded);
  const IntegerMatrix column = random_integers(300, 1, 5000);
  EXPECT_THROW((void)multiply(column, transpose(column), {.memory_limit = 10 << 20}),
               MemoryLimitExceeded);
}

TEST(IntegerMatrix, ReducesToEveryFiniteRingAndLiftsBack) {
  std::vector<Ring> rings = test::boundary_fields();
  for (const Ring& ring : test::boundary_residue_rings()) rings.push_back(ring);
  for (const Ring& ring : rings) {
    for (const std::size_t bits : {6, 14, 30, 61, 140, 2047, 2100}) {
      SCOPED_TRACE(ring.name() + ", bits " + std::to_string(bits));
      const IntegerMatrix a = random_integers(2, 67, bits);
      const Matrix reduced = to_ring(a, ring);
      const IntegerMatrix lifted = lift(reduced);
      const IntegerMatrix centred = ring.degree() == 1 ? lift_centred(reduced) : lifted;
      for (std::size_t j = 0; j < a.cols(); ++j) {
        const Integer residue = mod(a.at(1, j), ring.characteristic());
        ASSERT_EQ(reduced.at(1, j), residue);
        ASSERT_EQ(lifted.at(1, j), residue);
        ASSERT_EQ(centred.at(1, j), 2 * residue > ring.size() ? residue - ring.size() : residue);
      }
    }
  }
}

TEST(IntegerArithmetic, AgreesEntryByEntry) {
  for (const std::size_t bits : lengths) {
    const IntegerMatrix a = random_integers(3, 70, bits);
    const IntegerMatrix b = random_integers(3, 70, 70 - bits % 70);
    const IntegerMatrix sum = a + b;
    const IntegerMatrix difference = a - b;
    const IntegerMatrix scaled = scale(a, -129);
    const IntegerMatrix transposed = transpose(a);
    const IntegerMatrix blocks = kronecker(IntegerMatrix{{0, 1}, {-128, 3}}, a);
    for (std::size_t j = 0; j < a.cols(); ++j) {
      const Integer entry = a.at(2, j);
      ASSERT_EQ(sum.at(2, j), entry + b.at(2, j));
      ASSERT_EQ(difference.at(2, j), entry - b.at(2, j));
      ASSERT_EQ(scaled.at(2, j), entry * -129);
      ASSERT_EQ(transposed.at(j, 2), entry);
      ASSERT_EQ(blocks.at(5, j), entry * -128);
    }
  }
  EXPECT_EQ(-IntegerMatrix{{-128}}, IntegerMatrix{{128}});
}

TEST(Digits, JoinWhatTheySplit) {
  for (const int base : {3, 5791, 32749}) {
    const detail::Radix radix(base);
    for (const std::size_t bits : {1, 13, 61, 62, 63, 64, 75, 126, 127, 5000, 20000}) {
      const Integer top = (Integer(1) << bits) - 1;
      for (const Integer& value :
           {top, -top, Integer(0), random_integers(1, 1, bits - 1).at(0, 0)}) {
        std::vector<std::int16_t> digits(radix.digits_for(bits));
        radix.split(digits.data(), 1, digits.size(), value);
        for (const int digit : digits) ASSERT_LE(std::abs(digit), radix.largest_digit());
        Integer joined;
        radix.join({&joined, 1}, digits.data(), 1, digits.size());
        ASSERT_EQ(joined, value) << base << ' ' << bits;
      }
    }
  }
}

void expect_all_methods_give(const IntegerMatrix& a, const IntegerMatrix& b,
                             const IntegerMatrix& expected) {
  const detail::IntegerFactors factors{a, a.bit_length(), b, b.bit_length()};
  SCOPED_TRACE(testing::Message() << a.rows() << " x " << a.cols() << " x " << b.cols() << ", bits "
                                  << factors.a_bits << " and " << factors.b_bits);
  EXPECT_TRUE(detail::product_by_entries(factors, {}) == expected);
  EXPECT_TRUE(detail::product_by_digits(factors, {}) == expected);
  EXPECT_TRUE(detail::product_by_residues(factors, {}) == expected);
  EXPECT_TRUE(a * b == expected);
}

TEST(IntegerProduct, IsRightForAllLengthsOfEntries) {
  for (const std::size_t a_bits : lengths) {
    for (const std::size_t b_bits : lengths) {
      const IntegerMatrix a = random_integers(7, 5, a_bits - 1);
      const IntegerMatrix b = random_integers(5, 17, b_bits - 1);
      expect_all_methods_give(a, b, schoolbook_product(a, b));
    }
  }
  const IntegerMatrix a = random_integers(2, 2, detail::most_residue_bits / 2 - 10);
  expect_all_methods_give(a, a, schoolbook_product(a, a));
}

TEST(IntegerProduct, IsRightForAllShapes) {
  using Shape = std::array<std::size_t, 3>;
  for (const auto [m, k, n] : {Shape{1, 1, 1}, Shape{11, 1025, 3}, Shape{1, 1030, 600},
                               Shape{101, 33, 65}, Shape{800, 2, 15}}) {
    for (const std::size_t bits : {8, 30}) {
      const IntegerMatrix a = random_integers(m, k, bits);
      const IntegerMatrix b = random_integers(k, n, bits);
      expect_all_methods_give(a, b, schoolbook_product(a, b));
    }
  }
  EXPECT_EQ(IntegerMatrix(2, 0) * IntegerMatrix(0, 3), IntegerMatrix(2, 3));
  EXPECT_EQ(IntegerMatrix(0, 2) * random_integers(2, 3, 99), IntegerMatrix(0, 3));
  IntegerMatrix a{{1, 2}, {3, 4}};
  a = a * a;
  EXPECT_EQ(a, (IntegerMatrix{{7, 10}, {15, 22}}));
}

TEST(IntegerProduct, SumsOfLargestDigitsDoNotOverflow) {
  constexpr std::size_t k = 2500;
  for (const Integer value : {255, 4095, 16383, 32767, (1 << 25) - 1, -(1 << 25) - 4096}) {
    expect_all_methods_give(constant_matrix(7, k, value), constant_matrix(k, 2, -value),
                            constant_matrix(7, 2, -value * value * k));
  }
}

TEST(IntegerProduct, MultipliesLongEntriesApart) {
  IntegerMatrix a = random_integers(60, 70, 8);
  IntegerMatrix b = random_integers(70, 50, 20);
  a.set(5, 9, -power(3, 5000));
  a.set(59, 0, power(7, 900));
  b.set(9, 49, power(5, 4000));
  EXPECT_EQ(detail::BulkAndOutliers(a).outliers().size(), 2);
  EXPECT_EQ(detail::BulkAndOutliers(b).outliers().size(), 1);
  EXPECT_TRUE(a * b == schoolbook_product(a, b));
  IntegerMatrix lonely(70, 50);
  lonely.set(9, 3, power(5, 4000));
  EXPECT_TRUE(a * lonely == schoolbook_product(a, lonely));
}

TEST(IntegerProduct, IsRightForBlocksContentsAndLongLines) {
  const test::ScopedValue always(detail::tuning::split_product_size, std::size_t{2});
  const std::size_t n = 40;
  const IntegerMatrix plain = test::random_integers(n, n, 6);
  IntegerMatrix bordered = plain;
  bordered.set(3, 5, -(1 << 27));
  bordered.set(5, 3, 1 << 20);
  const RationalMatrix blocks = test::shuffled(
      test::block_diagonal({RationalMatrix(test::random_integers(17, 20, 70)), RationalMatrix(2, 1),
                            RationalMatrix(test::random_integers(21, 19, 3))}));
  const std::vector factors{plain, bordered, blocks.row_numerators(), scale(plain, power(7, 30)),
                            IntegerMatrix(n, n)};
  for (const IntegerMatrix& a : factors) {
    for (const IntegerMatrix& b : factors)
      EXPECT_TRUE(multiply(a, b) == test::schoolbook_product(a, b));
  }
}

TEST(IntegerProduct, IsRightWithPairedEntries) {
  for (const std::size_t depth : {1, 2, 5}) {
    const IntegerMatrix a =
        test::random_integers(3, depth, 5 * detail::tuning::paired_product_bits);
    const IntegerMatrix b =
        test::random_integers(depth, 4, 5 * detail::tuning::paired_product_bits);
    EXPECT_TRUE(detail::product_by_entries({a, a.bit_length(), b, b.bit_length()}, {}) ==
                test::schoolbook_product(a, b));
  }
}

TEST(RationalMatrix, KeepsRowsInLowestTerms) {
  RationalMatrix a(IntegerMatrix{{6, -128, 0}, {0, 0, 0}}, {-4, 7});
  EXPECT_EQ(a, (RationalMatrix{{{-3, 2}, 32, 0}, {0, 0, 0}}));
  EXPECT_EQ(a.row_denominators(), (std::vector<Integer>{2, 1}));
  EXPECT_THROW((void)to_integers(a), InvalidArgument);
  EXPECT_THROW((void)to_ring(a, Ring::integers_mod(6)), InvalidArgument);
  EXPECT_EQ(to_ring(a, Ring::finite_field(25)).at(0, 0), 1);
  a.set(1, 2, {5, 3});
  EXPECT_EQ(a.denominator(), 6);
  std::ostringstream text;
  text << a;
  EXPECT_EQ(text.str(), "[[-3/2, 32, 0], [0, 0, 5/3]]");
  a.set(0, 0, 1);
  a.resize_rows(1);
  EXPECT_EQ(to_integers(a), (IntegerMatrix{{1, 32, 0}}));
  EXPECT_THROW(RationalMatrix(IntegerMatrix{{1}}, {0}), InvalidArgument);
  EXPECT_THROW(RationalMatrix(IntegerMatrix{{1}}, {1, 1}), InvalidArgument);
}

TEST(RationalArithmetic, AgreesWithSchoolbook) {
  for (const std::size_t bits : {2, 40}) {
    for (const std::size_t n : {0, 1, 6}) {
      const RationalMatrix a = random_fractions(4, n, bits);
      const RationalMatrix other = random_fractions(4, n, bits);
      const RationalMatrix b = random_fractions(n, 5, bits);
      EXPECT_EQ(a * b, schoolbook_product(a, b));
      EXPECT_EQ(transpose(b), test::schoolbook_transpose(b));
      for (std::size_t j = 0; j < n; ++j) {
        EXPECT_EQ(a.row(3)[j], a.at(3, j));
        EXPECT_EQ((a + other).at(3, j), a.at(3, j) + other.at(3, j));
        EXPECT_EQ((a - other).at(3, j), a.at(3, j) - other.at(3, j));
        EXPECT_EQ(scale(a, {-2, 3}).at(3, j), a.at(3, j) * Rational(-2, 3));
        EXPECT_EQ(kronecker(a, b).at(3 * n + j, 5 * j + 1), a.at(3, j) * b.at(j, 1));
      }
    }
  }
}

}  // namespace
}  // namespace exalin
