#include "dense/storage/archiving.hpp"

namespace exalin::detail {

void transfer_entries(Archive& archive, const Block& a) {
  const std::size_t bytes = a.ring->plane_bytes(a.cols);
  for (std::size_t i = 0; i < a.rows && bytes != 0; ++i) {
    for (std::size_t plane = 0; plane < a.ring->degree; ++plane) {
      archive.bytes(a.row_data(i, plane), bytes);
    }
  }
}

void transfer(Archive& archive, Block& a) {
  archive(a.ring->handle(), std::size_t{a.rows}, std::size_t{a.cols});
  transfer_entries(archive, a);
}

void transfer(Archive& archive, ConstBlock& a) { archive(MatrixAccess::block(view_of(a))); }

void transfer(Archive& archive, Matrix& a) {
  Ring ring = a.ring();
  archive(ring);
  const std::size_t rows = archive.number(a.rows());
  const std::size_t cols = archive.number(a.cols());
  if (ring != a.ring() || rows != a.rows() || cols != a.cols()) a = Matrix(ring, rows, cols);
  transfer_entries(archive, block_of(a));
}

}  // namespace exalin::detail
