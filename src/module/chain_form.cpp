#include "module/chain_form.hpp"

#include <numeric>
#include <span>
#include <utility>

#include "core/limits.hpp"
#include "dense/product/product.hpp"

namespace exalin::detail {
namespace {

std::size_t total_length(std::span<const std::size_t> lengths) {
  return std::accumulate(lengths.begin(), lengths.end(), std::size_t{0});
}

Matrix images_under(const ChainForm& form, const ConstBlock& vectors, const Context& context) {
  Matrix images = zero_matrix(*vectors.ring, vectors.rows, vectors.cols);
  std::vector<std::size_t> lasts;
  std::size_t first = 0;
  for (const std::size_t length : form.lengths) {
    if (length > 1) copy_columns(block_of(images), first + 1, vectors, first, length - 1);
    first += length;
    lasts.push_back(first - 1);
  }
  const Matrix factors = select_columns(vectors, lasts);
  add_product(block_of(images), block_of(factors), block_of(form.tails), context);
  return images;
}

}  // namespace

ChainForm ChainForm::of_matrix(const ConstBlock& a) {
  return {std::vector<std::size_t>(a.rows, 1), Matrix(view_of(a))};
}

ChainForm ChainForm::part(std::size_t first_chain, std::size_t count) const {
  const auto kept = std::span(lengths).subspan(first_chain, count);
  Matrix block(tails.ring(), count, total_length(kept));
  copy_columns(block_of(block), 0, block_of(tails).row_range(first_chain, count),
               total_length(std::span(lengths).first(first_chain)), block.cols());
  return {{kept.begin(), kept.end()}, std::move(block)};
}

std::optional<std::vector<Polynomial>> ChainForm::companion_blocks() const {
  const ConstBlock rows = block_of(tails);
  for (std::size_t k = 0, first = 0; k < chains(); first += lengths[k++]) {
    if (first_nonzero(rows, k) < first || nonzero_end(rows, k) > first + lengths[k]) {
      return std::nullopt;
    }
  }
  std::vector<Polynomial> blocks;
  for (std::size_t k = 0, first = 0; k < chains(); first += lengths[k++]) {
    blocks.push_back(companion_polynomial(rows.row(k), first, lengths[k]));
  }
  return blocks;
}

Matrix ChainForm::images_of_starts(const Polynomial& f, std::size_t first_chain,
                                   const Context& context) const {
  const RingData& ring = RingData::of(tails.ring());
  // Horner's rule. Its first step needs no product.
  Matrix images(tails.ring(), chains() - first_chain, dimension());
  std::vector<std::size_t> starts;
  std::size_t first = total_length(std::span(lengths).first(first_chain));
  for (std::size_t k = first_chain; k < chains(); first += lengths[k++]) {
    const Block image = block_of(images).row(starts.size());
    starts.push_back(first);
    if (lengths[k] == 1) {
      copy(image, block_of(tails).row(k));
    } else {
      set(image, 0, first + 1, 1);
    }
  }
  for (std::size_t i = f.coefficients().size() - 1; i-- > 0;) {
    poll(context);
    const Block rows = block_of(images);
    for (std::size_t k = 0; k < starts.size(); ++k) {
      set(rows, k, starts[k], ring.add(get(rows, k, starts[k]), f.coefficients()[i]));
    }
    if (i > 0) images = images_under(*this, rows, context);
  }
  return images;
}

Polynomial companion_polynomial(const ConstBlock& tail, std::size_t first, std::size_t count) {
  Matrix negated = zero_matrix(*tail.ring, 1, count);
  copy_columns(block_of(negated), 0, tail, first, count);
  negate_in_place(block_of(negated));
  std::vector<Integer> coefficients = std::move(negated.to_rows().front());
  coefficients.emplace_back(1);
  return {negated.ring(), std::move(coefficients)};
}

}  // namespace exalin::detail
