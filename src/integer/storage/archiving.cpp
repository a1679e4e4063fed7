#include "integer/storage/archiving.hpp"

#include "integer/storage/entries.hpp"

namespace exalin::detail {

void transfer(Archive& archive, IntegerMatrix& a) {
  const std::size_t rows = archive.number(a.rows());
  const std::size_t cols = archive.number(a.cols());
  const std::size_t bytes = archive.number(entry_bytes(a));
  if (archive.is_loading()) a = IntegerMatrixAccess::zero(rows, cols, bytes);
  if (rows == 0 || cols == 0) return;
  if (bytes == sizeof(Integer))
    return transfer_entries(archive, {entries<Integer>(a), rows * cols});
  archive.bytes(IntegerMatrixAccess::data(a), rows * cols * bytes);
}

void transfer(Archive& archive, RationalMatrix& a) {
  if (!archive.is_loading()) return archive(a.row_numerators(), a.row_denominators());
  IntegerMatrix numerators;
  std::vector<Integer> denominators;
  archive(numerators, denominators);
  a = RationalMatrix(std::move(numerators), std::move(denominators), {.threads = 1});
}

}  // namespace exalin::detail
