#include <algorithm>

#include "core/limits.hpp"
#include "dense/product/product_driver.hpp"
#include "dense/product/product_methods.hpp"
#include "dense/product/tuning.hpp"
#include "ring/extension_field.hpp"

namespace exalin::detail {
namespace {

using Terms = std::span<const BilinearTerm>;

bool is_single_plane(const BilinearTerm& term) {
  return term.form.size() == 1 && term.form[0].factor == 1;
}

void apply_form(const Block& target, const std::vector<BilinearTerm::Part>& form,
                const ConstBlock& a) {
  std::size_t done = 0;
  if (form.size() >= 2 && form[0].factor == 1 && form[1].factor == 1) {
    combine(target, plane_of(a, form[0].plane), Sign::plus, plane_of(a, form[1].plane));
    done = 2;
  } else {
    set_zero(target);
  }
  for (; done < form.size(); ++done) {
    add_multiple(target, form[done].factor, plane_of(a, form[done].plane));
  }
}

// A block over GF(p) for each of a group of terms. The group is formed from an operand, or added to
// the result, in a single pass over its memory.
class TermBlocks {
 public:
  TermBlocks(const ConstBlock& like, std::size_t terms)
      : rows_(like.rows),
        band_(std::max<std::size_t>(
            16, tuning::band_bytes / (like.ring->degree * like.ring->plane_bytes(like.cols)))),
        storage_(zero_matrix(like.ring->base(), terms * rows_, like.cols)) {}

  [[nodiscard]] Block operator[](std::size_t t) {
    return block_of(storage_).row_range(t * rows_, rows_);
  }

  std::vector<ConstBlock> form(Terms terms, const ConstBlock& a) {
    for (std::size_t i = 0; i < rows_; i += band_) {
      const ConstBlock band = a.row_range(i, std::min(band_, rows_ - i));
      for (std::size_t t = 0; t < terms.size(); ++t) {
        if (is_single_plane(terms[t])) continue;
        apply_form((*this)[t].row_range(i, band.rows), terms[t].form, band);
      }
    }
    std::vector<ConstBlock> blocks;
    for (const BilinearTerm& term : terms) {
      blocks.push_back(is_single_plane(term) ? plane_of(a, term.form[0].plane)
                                             : ConstBlock((*this)[blocks.size()]));
    }
    return blocks;
  }

  void add_weighted_and_clear(Terms terms, const Block& c) {
    std::vector<std::vector<Integer>> weights;
    for (const BilinearTerm& term : terms) weights.push_back(c.ring->coefficients(term.weight));
    for (std::size_t i = 0; i < rows_; i += band_) {
      const Block band = c.row_range(i, std::min(band_, rows_ - i));
      for (std::size_t t = 0; t < terms.size(); ++t) {
        const Block part = (*this)[t].row_range(i, band.rows);
        for (std::size_t j = 0; j < c.ring->degree; ++j) {
          add_multiple(plane_of(band, j), weights[t][j], part);
        }
        set_zero(part);
      }
    }
  }

 private:
  std::size_t rows_;
  std::size_t band_;
  Matrix storage_;
};

// A block over GF(p^d) whose planes follow each other without a gap, and so also form one wide
// block over GF(p).
struct JoinedPlanes {
  JoinedPlanes(const RingData& field, std::size_t rows, std::size_t cols)
      : storage(zero_matrix(field.base(), rows, field.degree * padded(field, cols))),
        wide(block_of(storage)),
        block{&field, wide.data, rows, cols, wide.row_stride, field.plane_bytes(cols)} {}

  static std::size_t padded(const RingData& field, std::size_t cols) {
    return (cols + field.column_alignment() - 1) / field.column_alignment() *
           field.column_alignment();
  }

  Matrix storage;
  Block wide;
  Block block;
};

// Subtracts `top` times the defining polynomial, less its leading term, from the planes that
// `lower` gives.
template <class Planes>
void reduce_top_plane(const RingData& field, const Planes& lower, const ConstBlock& top) {
  for (std::size_t j = 0; j < field.degree; ++j) {
    if (field.polynomial[j].is_zero()) continue;
    add_multiple(lower(j), field.characteristic - field.polynomial[j], top);
  }
}

}  // namespace

void bilinear_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                      const Context& context) {
  const std::size_t group = c.ring->degree / 2;
  TermBlocks left(a, group);
  TermBlocks right(b, group);
  TermBlocks products(c, group);
  for (Terms rest = c.ring->extension->bilinear_terms(); !rest.empty();) {
    const Terms terms = rest.first(std::min(group, rest.size()));
    rest = rest.subspan(terms.size());
    const std::vector<ConstBlock> x = left.form(terms, a);
    const std::vector<ConstBlock> y = right.form(terms, b);
    for (std::size_t t = 0; t < terms.size(); ++t) {
      poll(context);
      prime_product(products[t], sign, x[t], y[t], context);
    }
    products.add_weighted_and_clear(terms, c);
  }
}

void expanded_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                      const Context& context) {
  const RingData& field = *c.ring;
  const std::size_t degree = field.degree;
  const std::size_t depth = a.cols;
  const bool is_large = packed_bytes(field, degree * depth, c.cols) >
                        std::max<double>(tuning::expansion_bytes, packed_bytes(c) / 2);
  if (is_large && (depth > 1 || c.cols > field.column_alignment())) {
    if (c.cols > field.column_alignment() && (c.cols >= depth || depth == 1)) {
      const std::size_t cut = JoinedPlanes::padded(field, c.cols / 2);
      expanded_product(column_range(c, 0, cut), sign, a, column_range(b, 0, cut), context);
      return expanded_product(columns_from(c, cut), sign, a, columns_from(b, cut), context);
    }
    const std::size_t cut = depth / 2;
    Matrix later = zero_matrix(field, a.rows, depth - cut);
    copy_columns(block_of(later), 0, a, cut, depth - cut);
    expanded_product(c, sign, column_range(a, 0, cut), b.row_range(0, cut), context);
    return expanded_product(c, sign, block_of(later), b.rows_from(cut), context);
  }

  const JoinedPlanes multiples(field, degree * depth, c.cols);
  const std::size_t pitch = JoinedPlanes::padded(field, c.cols);
  copy(multiples.block.row_range(0, depth), b);
  for (std::size_t i = 1; i < degree; ++i) {
    const Block before = multiples.wide.row_range((i - 1) * depth, depth);
    const Block after = multiples.wide.row_range(i * depth, depth);
    copy(columns_from(after, pitch), column_range(before, 0, (degree - 1) * pitch));
    reduce_top_plane(
        field, [&](std::size_t j) { return column_range(after, j * pitch, pitch); },
        columns_from(before, (degree - 1) * pitch));
  }

  const std::size_t band = std::min(c.rows, tuning::expansion_rows);
  Matrix side_by_side = zero_matrix(field.base(), band, degree * depth);
  const bool is_joined = c.plane_stride == multiples.block.plane_stride;
  const JoinedPlanes sum(field, is_joined ? 0 : band, c.cols);
  for (std::size_t first = 0; first < c.rows; first += band) {
    const Block target = c.row_range(first, std::min(band, c.rows - first));
    const Block left = block_of(side_by_side).row_range(0, target.rows);
    for (std::size_t i = 0; i < degree; ++i) {
      copy_columns(left, i * depth, plane_of(a.row_range(first, target.rows), i), 0, depth);
    }
    Block wide = is_joined ? plane_of(target, 0) : sum.wide.row_range(0, target.rows);
    wide.cols = multiples.wide.cols;
    if (!is_joined) copy(sum.block.row_range(0, target.rows), target);
    prime_product(wide, sign, left, multiples.wide, context);
    if (!is_joined) copy(target, sum.block.row_range(0, target.rows));
  }
}

void stacked_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                     const Context& context) {
  const RingData& field = *c.ring;
  const std::size_t degree = field.degree;
  const std::size_t rows = c.rows;
  if (packed_bytes(a) + 2 * packed_bytes(c) > tuning::workspace_bytes / 4.0) {
    if (const std::optional<Halves> halves = aligned_halves({c, a, b})) {
      for (const Operands& half : *halves) stacked_product(half.c, sign, half.a, half.b, context);
      return;
    }
  }
  Matrix stack = zero_matrix(field.base(), degree * rows, a.cols);
  for (std::size_t i = 0; i < degree; ++i) {
    copy_columns(block_of(stack).row_range(i * rows, rows), 0, plane_of(a, i), 0, a.cols);
  }
  Matrix unreduced = zero_matrix(field.base(), (2 * degree - 1) * rows, c.cols);
  const auto planes = [&, all = block_of(unreduced)](std::size_t first, std::size_t count) {
    return all.row_range(first * rows, count * rows);
  };
  for (std::size_t i = 0; i < degree; ++i) {
    prime_product(planes(i, degree), sign, block_of(stack), plane_of(b, i), context);
  }
  for (std::size_t shift = degree - 1; shift-- > 0;) {
    reduce_top_plane(
        field, [&](std::size_t j) { return planes(shift + j, 1); }, planes(shift + degree, 1));
  }
  for (std::size_t j = 0; j < degree; ++j) add_to(plane_of(c, j), planes(j, 1));
}

void extension_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                       const Context& context) {
  if (std::min({c.rows, a.cols, c.cols}) >= kernels().of(c.ring->layout).bilinear_size) {
    return bilinear_product(c, sign, a, b, context);
  }
  (c.rows >= 2 * a.cols || c.rows > c.cols ? expanded_product : stacked_product)(c, sign, a, b,
                                                                                 context);
}

}  // namespace exalin::detail
