#include <exalin/io.hpp>

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "sparse/samples.hpp"

namespace exalin {
namespace {

SparseMatrix read_sparse(const std::string& text, std::optional<Ring> ring = std::nullopt) {
  std::istringstream in(text);
  const ReadOptions options{.ring = std::move(ring), .storage = Storage::sparse};
  return std::get<SparseMatrix>(
      read_matrices(in, "input", options, {.memory_limit = 64 << 20}).matrices.at(0));
}

void expect_refusal(const std::string& text, const std::string& cause) {
  try {
    ADD_FAILURE() << "read " << read_sparse(text);
  } catch (const ReadError& error) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, error.what());
  }
}

TEST(SparseFormats, AreReadBackWithoutBecomingDense) {
  for (const char* name : {"ZZ", "QQ", "GF(2)", "GF(7)", "GF(9)", "Z/12", "Z/2^100"}) {
    const Ring ring = Ring::parse(name);
    const SparseMatrix a = test::random_sparse(ring, 40, 4'000'000'000, 3, test::Entries::any);
    for (const Format format : {Format::sms, Format::matrix_market, Format::gap, Format::json}) {
      std::ostringstream out;
      if (format == Format::sms ? ring.degree() > 1
                                : format == Format::matrix_market && !a.is_integral()) {
        EXPECT_THROW(write_matrix(out, a, {format}), InvalidArgument);
        continue;
      }
      write_matrix(out, a, {format});
      EXPECT_EQ(read_sparse(out.str(), format == Format::sms ? ring : std::optional<Ring>()), a);
    }
    std::ostringstream out;
    EXPECT_THROW(write_matrix(out, a, {Format::table}, {.memory_limit = 1 << 20}),
                 MemoryLimitExceeded);
    write_matrix(out, a);
    EXPECT_EQ(read_sparse(out.str()), a);
  }
}

TEST(MatrixMarket, IsCleanedUpOrRefused) {
  const std::string banner = "%%MatrixMarket matrix coordinate ";
  const std::string general = banner + "integer general\n2 2 2\n";
  EXPECT_EQ(read_sparse(banner + "real skew-symmetric\n%\n\n2 2 3\n1 2 1.23E5\n1 1 0\n1 2 -1.0"),
            SparseMatrix(IntegerMatrix{{0, 122999}, {-122999, 0}}));
  expect_refusal("Saved today\n" + general + "1 1 1\n1 2 1\n", "expected \"%%MatrixMarket\"");
  expect_refusal(general + "1 1 1\n", "ends after 1 of its 2 entries");
  expect_refusal(general + "1 1 1\n1 3 1\n", "line 4, column 6: (1, 3) is outside");
  expect_refusal(general + "1 1\n1 2 1\n", "line 3, column 4: the line ends");
  expect_refusal(general + "1 1 1 0\n1 2 1\n", "line 3");
  expect_refusal(general + "1 1 1\n1 2 1\n2 2 1\n", "line 5, column 1: there are more");
  expect_refusal(banner + "real general\n1 1 1\n1 1 0.5\n", "not an integer");
  expect_refusal(banner + "real general\n1 1 1\n1 1 nan\n", "not a number");
  expect_refusal(banner + "complex general\n1 1 0\n", "\"complex\"");
  expect_refusal(banner + "pattern symmetric\n2 2 2\n1 2\n2 1\n", "both (2, 1) and (1, 2)");
  expect_refusal(banner + "integer skew-symmetric\n2 2 1\n1 1 1\n", "diagonal");
  expect_refusal(banner + "integer symmetric\n2 3 0\n", "square");
  expect_refusal("%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n", "file ends");
}

TEST(Gzip, IsWrittenByNameAndReadByContent) {
  const std::string path =
      std::filesystem::temp_directory_path() / ("exalin-" + std::to_string(getpid()) + ".sms.gz");
  const SparseMatrix a = test::random_sparse(Ring::integers(), 20000, 90000, 3, test::Entries::any);
  write_matrix(path, a);
  std::ostringstream file;
  file << std::ifstream(path).rdbuf();
  std::filesystem::remove(path);
  const std::string packed = file.str();
  ASSERT_TRUE(packed.starts_with("\x1f\x8b\x08"));
  EXPECT_TRUE(read_sparse(packed) == a);
  std::istringstream members(packed + packed + std::string(9, '\0'));
  EXPECT_EQ(read_matrices(members, "input", {.storage = Storage::automatic}).matrices.size(), 2U);

  expect_refusal(packed.substr(0, packed.size() - 3), "end too early");
  expect_refusal(packed + "junk", "damaged");
  std::string wrong_sum = packed;
  wrong_sum[packed.size() - 6] ^= 1;
  expect_refusal(wrong_sum, "damaged");
}

TEST(Storage, IsChosenFromSizeAndDensity) {
  const auto is_sparse = [](AnyMatrix a) {
    return std::holds_alternative<SparseMatrix>(change_storage(std::move(a), Storage::automatic));
  };
  EXPECT_FALSE(is_sparse(SparseMatrix::identity(Ring::integers(), 1023)));
  EXPECT_TRUE(is_sparse(IntegerMatrix::identity(1024)));
  EXPECT_FALSE(is_sparse(test::random_sparse(Ring::integers(), 1024, 1024, 12, {})));
  Matrix a(Ring::finite_field(3), 1100, 1000);
  for (std::size_t k = 0; k < 11000; ++k) a.set(k % 1100, k / 1100, 1);
  EXPECT_TRUE(is_sparse(a));  // One entry in a hundred.
  a.set(1099, 999, 2);
  EXPECT_FALSE(is_sparse(a));
}

}  // namespace
}  // namespace exalin
