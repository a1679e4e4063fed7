#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/tuning.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

using detail::Block;
using detail::block_of;
using detail::ConstBlock;

constexpr std::size_t overview_size = 40;

std::size_t kronecker_dimension(std::size_t a, std::size_t b) {
  if (b != 0 && a > std::numeric_limits<std::size_t>::max() / b) {
    throw MemoryLimitExceeded(
        fmt::format("the Kronecker product would have a dimension of {} * {}", a, b));
  }
  return a * b;
}

// With B as one row, a column of scalars times that row holds all their multiples of B.
void fill_by_flat_multiples(const Block& result, const ConstBlock& a, const ConstBlock& b,
                            const Context& context) {
  const auto folded = [&](Block row) {
    return Block{b.ring, row.data, b.rows, b.cols, b.cols * b.ring->unit_bytes, row.plane_stride};
  };
  Matrix flat = detail::zero_matrix(*b.ring, 1, b.rows * b.cols);
  detail::copy_columns(folded(block_of(flat)), 0, b, 0, b.cols);
  constexpr std::size_t batch = 64;
  for (std::size_t first = 0; first < a.rows * a.cols; first += batch) {
    detail::poll(context);
    Matrix scalars = detail::zero_matrix(*a.ring, std::min(batch, a.rows * a.cols - first), 1);
    for (std::size_t k = 0; k < scalars.rows(); ++k) {
      detail::set(block_of(scalars), k, 0,
                  detail::get(a, (first + k) / a.cols, (first + k) % a.cols));
    }
    Matrix multiples = detail::product(block_of(scalars), block_of(flat), {.threads = 1});
    for (std::size_t k = 0; k < scalars.rows(); ++k) {
      detail::copy_columns(result.row_range((first + k) / a.cols * b.rows, b.rows),
                           (first + k) % a.cols * b.cols, folded(block_of(multiples).row(k)), 0,
                           b.cols);
    }
  }
}

// One pass for each entry of A, which writes a multiple of B.
void fill_by_blocks(const Block& result, const ConstBlock& a, const ConstBlock& b,
                    const Context& context) {
  if (b.ring->column_alignment() == 1 &&
      b.rows * b.cols <= detail::tuning::kronecker_flat_entries) {
    return fill_by_flat_multiples(result, a, b, context);
  }
  Matrix multiple = detail::zero_matrix(*b.ring, b.rows, b.cols);
  for (std::size_t i = 0; i < a.rows; ++i) {
    for (std::size_t j = 0; j < a.cols; ++j) {
      detail::poll(context);
      const Integer scalar = detail::get(a, i, j);
      if (scalar.is_zero()) continue;
      if (scalar != 1) {
        detail::copy(block_of(multiple), b);
        detail::scale_in_place(block_of(multiple), scalar);
      }
      detail::copy_columns(result.row_range(i * b.rows, b.rows), j * b.cols,
                           scalar == 1 ? b : ConstBlock(block_of(multiple)), 0, b.cols);
    }
  }
}

// For a small B: one pass for each entry of B, which adds a multiple of A with spread columns.
void fill_by_spreading(const Block& result, const ConstBlock& a, const ConstBlock& b,
                       const Context& context) {
  Matrix spread = detail::zero_matrix(*a.ring, a.rows, result.cols);
  std::vector<std::size_t> cols(a.cols);
  for (std::size_t l = 0; l < b.cols; ++l) {
    for (std::size_t j = 0; j < a.cols; ++j) cols[j] = j * b.cols + l;
    detail::set_zero(block_of(spread));
    detail::scatter_columns(block_of(spread), cols, a);
    for (std::size_t k = 0; k < b.rows; ++k) {
      detail::poll(context);
      Block every_kth = result.row_range(k, a.rows);
      every_kth.row_stride *= b.rows;
      detail::add_multiple(every_kth, detail::get(b, k, l), block_of(spread));
    }
  }
}

// The image of the generator of `source`, whose degree is above 1.
Integer generator_image(const Ring& source, const Ring& field) {
  if (!source.is_conway() || !field.is_conway()) {
    throw InvalidArgument(
        fmt::format("{} has no standard embedding into {}: that needs Conway polynomials",
                    source.name(), field.name()));
  }
  return field.power(field.characteristic(), (field.size() - 1) / (source.size() - 1));
}

}  // namespace

Matrix kronecker(ConstMatrixView a, ConstMatrixView b, const Context& context) {
  const MemoryBudget budget(context);
  const ConstBlock left = block_of(a);
  const ConstBlock right = block_of(b);
  detail::require_same_ring(left, right, "the Kronecker product");
  const std::size_t rows = kronecker_dimension(a.rows(), b.rows());
  const std::size_t cols = kronecker_dimension(a.cols(), b.cols());
  const bool spreads = b.cols() < detail::tuning::kronecker_narrow_width && a.cols() > b.cols();
  detail::require_memory(
      context,
      detail::packed_bytes(*left.ring, rows, cols) + detail::packed_bytes(left) +
          2 * detail::packed_bytes(right) +
          (spreads && rows > 0 ? detail::packed_bytes(*left.ring, a.rows(), cols) : 0),
      "the Kronecker product");
  Matrix result(a.ring(), rows, cols);
  if (rows == 0 || cols == 0) return result;
  (spreads ? fill_by_spreading : fill_by_blocks)(block_of(result), left, right, context);
  return result;
}

Matrix power(ConstMatrixView a, const Integer& exponent, const Context& context) {
  const MemoryBudget budget(context);
  detail::require_square(block_of(a), "the power");
  detail::require_memory(context, 4 * detail::packed_bytes(block_of(a)), "the power");
  if (exponent.is_zero()) return Matrix::identity(a.ring(), a.rows());
  if (exponent < 0) {
    const std::optional<Matrix> inverted = inverse(a, context);
    if (!inverted) throw InvalidArgument("a negative power needs an invertible matrix");
    return power(*inverted, -exponent, context);
  }
  const Context inner = detail::without_progress(context);
  const std::size_t bits = exponent.bit_length();
  Matrix result(a);
  for (std::size_t bit = bits - 1; bit-- > 0;) {
    detail::report_progress(context, "power",
                            1 - static_cast<double>(bit + 1) / static_cast<double>(bits));
    result = multiply(result, result, inner);
    if (fmpz_tstbit(detail::raw(exponent), bit) != 0) result = multiply(result, a, inner);
  }
  return result;
}

Matrix embed(ConstMatrixView a, const Ring& field, const Context& context) {
  const MemoryBudget budget(context);
  const Ring source = a.ring();
  detail::require_field(block_of(a), "the embedding");
  if (!field.is_field() || field.characteristic() != source.characteristic() ||
      field.degree() % source.degree() != 0) {
    throw InvalidArgument(fmt::format("{} is not a subfield of {}", source.name(), field.name()));
  }
  const detail::RingData& target = detail::RingData::of(field);
  detail::require_memory(
      context, detail::packed_bytes(block_of(a)) + detail::packed_bytes(target, a.rows(), a.cols()),
      "the embedding");
  if (field == source) return Matrix(a);
  const Integer generator = source.degree() == 1 ? 1 : generator_image(source, field);
  Matrix result(field, a.rows(), a.cols());
  Integer image = 1;
  for (std::size_t plane = 0; plane < source.degree(); ++plane) {
    const std::vector<Integer> coefficients = target.coefficients(image);
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      if (coefficients[i].is_zero()) continue;
      detail::poll(context);
      detail::add_multiple(detail::plane_of(block_of(result), i), coefficients[i],
                           detail::plane_of(block_of(a), plane));
    }
    image = target.multiply(image, generator);
  }
  return result;
}

bool is_upper_triangular(ConstMatrixView a) {
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (detail::first_nonzero(block_of(a), i) < std::min(i, a.cols())) return false;
  }
  return true;
}

bool is_lower_triangular(ConstMatrixView a) {
  for (std::size_t i = 0; i < std::min(a.rows(), a.cols()); ++i) {
    if (detail::nonzero_end(block_of(a), i) > i + 1) return false;
  }
  return true;
}

bool is_diagonal(ConstMatrixView a) { return is_lower_triangular(a) && is_upper_triangular(a); }

bool is_identity(ConstMatrixView a) {
  if (a.rows() != a.cols()) return false;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (a.at(i, i) != 1) return false;
  }
  return is_diagonal(a);
}

std::string overview(ConstMatrixView a) {
  const std::size_t height = (a.rows() + overview_size - 1) / overview_size;
  const std::size_t width = (a.cols() + overview_size - 1) / overview_size;
  std::string map;
  for (std::size_t row = 0; row < a.rows(); row += height) {
    const ConstBlock band = block_of(a).row_range(row, std::min(height, a.rows() - row));
    for (std::size_t col = 0; col < a.cols(); col += width) {
      Matrix tile(a.ring(), band.rows, std::min(width, a.cols() - col));
      detail::copy_columns(block_of(tile), 0, band, col, tile.cols());
      map += tile.is_zero() ? '.' : '*';
    }
    map += '\n';
  }
  return map;
}

}  // namespace exalin
