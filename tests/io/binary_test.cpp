#include <array>

#include "io/formats/binary.hpp"
#include "io/outcomes.hpp"
#include "support/schoolbook.hpp"

namespace exalin {
namespace {

using detail::bytes_of;

std::string cmeataxe_header(std::int32_t type, std::int32_t rows, std::int32_t cols) {
  return bytes_of(std::array{type, rows, cols});
}

TEST(CMeatAxe, PacksTheFirstColumnHighest) {
  const Matrix a(Ring::finite_field(3), {{1, 2, 0, 0, 1, 2}});
  EXPECT_EQ(written(a, Format::cmeataxe), cmeataxe_header(3, 1, 6) + "\x88\xa2");
}

TEST(CMeatAxe, HasLogarithmsIntegersAndPermutations) {
  using Logarithms = std::array<std::uint16_t, 3>;
  using Images = std::array<std::int32_t, 3>;
  const std::string cycle = "ZZ 0 1 0 | 0 0 1 | 1 0 0";
  expect_outcomes(
      {{cmeataxe_header(7, 1, 3) + bytes_of(Logarithms{0xffff, 1, 2}), "GF(7) 0 3 2"},
       {cmeataxe_header(9, 1, 3) + bytes_of(Logarithms{0, 2, 7}), "GF(3^2) 1 4 5"},
       {cmeataxe_header(257, 1, 3) + bytes_of(Logarithms{0, 1, 128}), "GF(257) 1 3 256"},
       {cmeataxe_header(-8, 1, 3) + bytes_of(Images{-5, 0, 70000}), "ZZ -5 0 70000"},
       {cmeataxe_header(-1, 3, 1) + bytes_of(Images{1, 2, 0}), cycle},
       {cmeataxe_header(-1, 3, 1) + bytes_of(Images{2, 3, 1}), cycle},
       {cmeataxe_header(-1, 3, 1) + bytes_of(Images{2 << 24, 3 << 24, 1 << 24}), cycle},
       {cmeataxe_header(2, 1, 1) + "\x80" + cmeataxe_header(5, 0, 2), "GF(2) 1 & GF(5) 0x2"}});
  expect_errors({{cmeataxe_header(3, 1, 5) + "\xf3", "byte 12: the byte 243"},
                 {cmeataxe_header(2, 1, 7) + "\x01", "byte 12: the byte 1"},
                 {cmeataxe_header(2, 2, 8) + "\x01", "byte 13: the file ends in row 2"},
                 {cmeataxe_header(2, 2'000'000'000, 2'000'000'000), "the file ends in row 1"},
                 {cmeataxe_header(2, -1, 1), "not -1"},
                 {cmeataxe_header(6, 0, 0), "not a prime power"},
                 {cmeataxe_header(-2, 2, 0), "polynomial"},
                 {cmeataxe_header(-1, 3, 1) + bytes_of(Images{1, 1, 0}), "twice"}});
}

// The example of the format's description.
TEST(MeatAxe64, HasTheChecksumsOfTheOriginal) {
  using Pair = std::array<std::uint64_t, 2>;
  const std::string bytes =
      written(Matrix(Ring::finite_field(3), {{1, 0}, {0, 1}, {1, 1}}), Format::meataxe64);
  ASSERT_EQ(bytes.size(), 192U);
  EXPECT_EQ(bytes.substr(48, 16), bytes_of(Pair{0x51482dce103d27e8, 0x07a89d7eba39c286}));
  EXPECT_EQ(bytes.substr(64, 5), std::string("\x0a\x01\x03\x04\0", 5));
  EXPECT_EQ(bytes.substr(136, 16), bytes_of(Pair{0x691f3b2565380fc2, 0xe0b7c558042f4e0a}));
  const auto with = [&](std::size_t offset, char byte) {
    return std::string(bytes).replace(offset, 1, 1, byte);
  };
  expect_outcomes({{bytes + bytes, "GF(3) 1 0 | 0 1 | 1 1 & GF(3) 1 0 | 0 1 | 1 1"}});
  expect_errors({{with(24, 2), "byte 0: this is no header"},
                 {with(65, 2), "byte 128: the checksum is wrong"},
                 {with(65, 9), "the byte 9"},
                 {bytes.substr(0, 100), "byte 100: the file ends in the data"},
                 {bytes.substr(0, 128), "the file ends in the trailer"}});
}

// A file of one data block, with the checksums computed from their definition.
std::string meataxe64_file(std::array<std::uint64_t, 6> fields, std::string block) {
  const auto sums = [](const std::string& bytes) {
    std::vector<std::uint64_t> p(4, 0x1234123412341234);
    std::vector<std::uint64_t> q(4, 0x0123456789abcdef);
    for (std::size_t n = 0; 8 * n < bytes.size(); ++n) {
      const auto x = detail::number_at<std::uint64_t>(bytes, n);
      q[n % 4] += 0x3141592653589793 + std::rotl(x, 43);
      p[n % 4] = (p[n % 4] ^ x) + q[n % 4];
      q[n % 4] += std::rotl(p[n % 4], 27);
      p[n % 4] ^= q[n % 4];
    }
    return bytes_of(std::array{5 * p[0] + 11 * p[2] + 19 * q[1] + 29 * q[3],
                               7 * p[1] + 13 * p[3] + 17 * q[0] + 23 * q[2]});
  };
  block.resize(64);
  const std::string body = bytes_of(fields) + sums(bytes_of(fields) + std::string(16, 'Z')) + block;
  return body + bytes_of(std::uint64_t{20}) + sums(body) + std::string(40, '\0');
}

TEST(MeatAxe64, HasRunsOfZerosAndMaps) {
  expect_outcomes(
      {{meataxe64_file({1, 1, 251, 2, 3, 77}, std::string("\x0b\0\x02\x07\x01\x09", 6)),
        "GF(251) 0 0 7 | 0 9 0"},
       {meataxe64_file({1, 3, 1, 2, 3, 0}, std::string("\x0a\x02", 2)), "ZZ 0 0 1 | 1 0 0"}});
  expect_errors({{meataxe64_file({1, 3, 1, 2, 2, 0}, std::string("\x0a\x02", 2)), "outside"},
                 {meataxe64_file({1, 4, 2, 1, 1, 0}, "\x0a"), "type 4"}});
}

std::string npy_file(const std::string& type, const std::string& order, const std::string& shape,
                     const std::string& data) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': " + shape + ", }\n";
  return "\x93NUMPY" + bytes_of(std::array<std::uint16_t, 2>{1, std::uint16_t(header.size())}) +
         header + data;
}

TEST(Npz, NoticesDamageAnywhere) {
  const IntegerMatrix a = random_integer_matrix(3, 4, 50);
  for (const AnyMatrix& stored : {AnyMatrix(a), AnyMatrix(SparseMatrix(a))}) {
    const std::string good = written(stored, Format::npz);
    const std::string expected = outcome(written(a, Format::table));
    EXPECT_EQ(outcome(good), expected);
    for (std::size_t k = 0; k < good.size(); ++k) {
      std::string damaged = good;
      damaged[k] ^= 0x21;
      for (const std::string& bytes : {damaged, good.substr(0, k)}) {
        const std::string read = outcome(bytes, {}, "a.npz");
        EXPECT_TRUE(read == expected || read.starts_with("a.npz: ")) << k << ": " << read;
      }
    }
  }
}

TEST(Npy, HasEveryIntegerTypeAndOrder) {
  const std::string four("\x01\x02\x03\xff", 4);
  expect_outcomes(
      {{npy_file("|i1", "False", "(2, 2)", four), "ZZ 1 2 | 3 -1"},
       {npy_file("|u1", "True", "(2, 2)", four), "ZZ 1 3 | 2 255"},
       {npy_file(">i2", "False", "(2,)", four), "ZZ 258 1023"},
       {npy_file("<i2", "False", "(2, 1, 1)", four), "ZZ 513 & ZZ -253"},
       {npy_file("<u8", "False", "()", std::string(8, '\xff')), "ZZ 18446744073709551615"},
       {npy_file("<f8", "False", "(1,)", bytes_of(1 - 0x1p53)), "ZZ -9007199254740991"}});
  expect_errors({{npy_file("<f8", "False", "(1,)", bytes_of(-0x1p53)), "2^53"},
                 {npy_file("<f4", "False", "(1,)", bytes_of(0x1p24F)), "2^24"},
                 {npy_file("<f8", "False", "(1,)", bytes_of(0.5)), "0.5 is not an integer"},
                 {npy_file("|O", "False", "(1,)", four), "no machine integers"},
                 {npy_file("<i4", "False", "(2, 1)", four), "the file ends in row 2"},
                 {npy_file("<i4", "False", "(4000000000, 0, 0)", ""), "stack"},
                 {npy_file("|i1", "False", "(3,)", four), "the file ends in a header"}});
}

// The writer packs entry by entry, and the reader many at once.
TEST(Cmat, IsUnpackedAtEveryWidthOfRowsAndCoefficients) {
  for (const int size : {2, 3, 4, 5, 9, 11, 17, 25, 37, 67, 131, 257, 521, 32771, 65537}) {
    const Ring field = Ring::finite_field(size);
    for (const std::size_t cols :
         {1, 2, 3, 7, 8, 9, 19, 20, 21, 60, 63, 64, 65, 128, 319, 320, 321}) {
      const Matrix a = test::random(field, 2, cols, test::next_seed());
      std::string bytes = written(a, Format::cmat);
      EXPECT_EQ(std::get<Matrix>(read_text(bytes).matrices[0]), a) << field << ", " << cols;
      if (field.characteristic() == 2) continue;
      bytes.replace(40, 4,
                    bytes_of(static_cast<std::uint32_t>(*field.characteristic().to_uint64())));
      expect_errors({{bytes, "byte 40: the coefficient"}});
    }
  }
}

}  // namespace
}  // namespace exalin
