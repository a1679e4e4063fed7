#include "dense/storage/linear_combinations.hpp"

#include <array>

#include "dense/product/product_methods.hpp"

namespace exalin::detail {
namespace {

// A 1 x 1 block, on the stack if it is small.
class Scalar {
 public:
  Scalar(const RingData& ring, const Integer& number) {
    const std::size_t bytes = ring.unit_bytes * ring.degree;
    if (bytes > sizeof(local_)) large_ = Buffer(bytes);
    std::byte* data =
        bytes > sizeof(local_) ? large_.data() : reinterpret_cast<std::byte*>(local_.data());
    block = {&ring, data, 1, 1, bytes, ring.unit_bytes};
    set(block, 0, 0, number);
  }

  Block block;

 private:
  std::array<std::uint64_t, 8> local_{};
  Buffer large_;
};

// The matrix over GF(p) that takes the planes of a row to those of its multiple.
Matrix action_on_planes(const RingData& field, const Integer& scalar) {
  const std::size_t degree = field.degree;
  Matrix basis = zero_matrix(field, 1, degree);
  const Block units = planes_of_row(block_of(basis), 0);
  for (std::size_t j = 0; j < degree; ++j) set(units, j, j, 1);
  Matrix images = zero_matrix(field, 1, degree);
  expanded_product(block_of(images), Sign::plus, Scalar(field, scalar).block, block_of(basis), {});
  return Matrix(view_of(planes_of_row(block_of(images), 0)));
}

}  // namespace

void combine(const Block& target, const ConstBlock& a, Sign sign, const ConstBlock& b) {
  if (target.empty()) return;
  const CombineKernel kernel = kernels().of(target.ring->layout).combine;
  if (target.ring->degree == 1) return kernel(target, a, sign, b);
  if (target.rows == 1) {
    return kernel(planes_of_row(target, 0), planes_of_row(a, 0), sign, planes_of_row(b, 0));
  }
  for (std::size_t plane = 0; plane < target.ring->degree; ++plane) {
    kernel(plane_of(target, plane), plane_of(a, plane), sign, plane_of(b, plane));
  }
}

void negate_in_place(const Block& target) {
  if (target.ring->layout == Layout::bits || target.empty()) return;
  const Buffer zeros(target.ring->plane_bytes(target.cols));
  combine(target, {target.ring, zeros.data(), target.rows, target.cols, 0, 0}, Sign::minus, target);
}

void add_multiple(const Block& target, const Integer& scalar, const ConstBlock& a) {
  const RingData& ring = *target.ring;
  if (scalar.is_zero() || target.empty()) return;
  if (scalar == 1) return add_to(target, a);
  if (scalar + 1 == ring.characteristic) return subtract_from(target, a);
  if (scalar < ring.characteristic) {
    const ProductKernel kernel = kernels().of(ring.layout).direct_product;
    const Scalar factor(ring.base(), scalar);
    for (std::size_t i = 0; i < target.rows; ++i) {
      for (std::size_t plane = 0; plane < ring.degree; ++plane) {
        kernel(plane_of(target.row(i), plane), Sign::plus, factor.block, plane_of(a.row(i), plane));
      }
    }
    return;
  }
  const Matrix action = action_on_planes(ring, scalar);
  for (std::size_t i = 0; i < target.rows; ++i) {
    prime_product(planes_of_row(target, i), Sign::plus, block_of(action), planes_of_row(a, i), {});
  }
}

void scale_in_place(const Block& target, const Integer& scalar) {
  const RingData& ring = *target.ring;
  if (scalar.is_zero()) return set_zero(target);
  if (scalar == 1) return;
  if (scalar + 1 == ring.characteristic) return negate_in_place(target);
  // With a factor from GF(p), each entry is read before it is written.
  if (scalar < ring.characteristic) return add_multiple(target, scalar - 1, target);
  const Matrix original(view_of(target));
  set_zero(target);
  add_multiple(target, scalar, block_of(original));
}

}  // namespace exalin::detail
