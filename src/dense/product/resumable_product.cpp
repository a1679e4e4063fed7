#include "dense/product/resumable_product.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "core/pinned.hpp"
#include "dense/product/freivalds.hpp"
#include "dense/product/product_methods.hpp"
#include "dense/storage/archiving.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail {

tuning::LayoutTuning pinned_tuning(const RingData& ring, const Context& context) {
  constexpr std::array<const char*, tuning::by_layout.size()> layouts{
      "bits", "trits", "u8", "u16", "u32", "u64", "words"};
  const std::string layout = layouts[static_cast<std::size_t>(ring.layout)];
  tuning::LayoutTuning tuned = tuning::of(ring.layout);
  tuned.nanoseconds = pinned(context, layout + " nanoseconds", tuned.nanoseconds);
  tuned.packed_rows = pinned(context, layout + " packed rows", tuned.packed_rows);
  tuned.strassen = pinned(context, layout + " Strassen size", tuned.strassen);
  tuned.panel = pinned(context, layout + " panel", tuned.panel);
  return tuned;
}

Pieces::Pieces(Step& step, const RingData& ring, double nanoseconds, const Context& context)
    : step_(step),
      ring_(ring),
      context_(context),
      tuned_(pinned_tuning(ring, context)),
      longest_(step.piece_nanoseconds(nanoseconds, thread_count(context))) {}

std::unique_ptr<Pieces> Pieces::make_inner() const {
  auto inner = std::make_unique<Pieces>(step_, ring_, 0, context_);
  inner->longest_ = longest_;
  inner->is_inner_ = true;
  return inner;
}

bool Pieces::is_too_long(std::size_t rows, std::size_t depth, std::size_t cols) const {
  return product_nanoseconds(tuned_, ring_, rows, depth, cols) > longest_;
}

void Pieces::transfer(Archive& archive) {
  archive(longest_, done_);
  if (archive.number(inner_ != nullptr) == 0) return;
  if (archive.is_loading()) inner_ = make_inner();
  archive(level_.carry(), *inner_);
}

void Pieces::run(const std::function<void()>& piece) {
  if (seen_++ < done_) return;
  piece();
  done_ = seen_;
  step_.reach();
}

void Pieces::accumulate_product(const Block& c, Sign sign, const ConstBlock& a,
                                const ConstBlock& b) {
  if (c.empty() || a.cols == 0) return;
  const std::size_t shortest = std::min({c.rows, a.cols, c.cols});
  const std::size_t longest = std::max({c.rows, a.cols, c.cols});
  if (!is_too_long(c.rows, a.cols, c.cols) || longest < 128) {
    return run([&] { detail::accumulate_product(c, sign, a, b, context_); });
  }
  if (shortest >= tuned_.strassen && longest <= 3 * shortest) {
    accumulate_terms({c, a, b}, sign);
    for (const Operands& edge : StrassenLevel::edges({c, a, b})) {
      accumulate_product(edge.c, sign, edge.a, edge.b);
    }
    return;
  }
  const std::size_t cut = longest / 128 * 64;
  if (c.rows == longest) {
    accumulate_product(c.row_range(0, cut), sign, a.row_range(0, cut), b);
    accumulate_product(c.rows_from(cut), sign, a.rows_from(cut), b);
  } else if (c.cols == longest) {
    accumulate_product(column_range(c, 0, cut), sign, a, column_range(b, 0, cut));
    accumulate_product(columns_from(c, cut), sign, a, columns_from(b, cut));
  } else {
    accumulate_product(c, sign, column_range(a, 0, cut), b.row_range(0, cut));
    accumulate_product(c, sign, columns_from(a, cut), b.rows_from(cut));
  }
}

void Pieces::accumulate_terms(const Operands& whole, Sign sign) {
  if (seen_ + StrassenLevel::term_count <= done_) {
    // The carry may belong to a later product.
    seen_ += StrassenLevel::term_count;
    return;
  }
  if (!inner_) inner_ = make_inner();
  level_.for_each_term(whole, context_, [&](const Operands& term, const auto& pass_on) {
    run([&] {
      accumulate_term(term, sign);
      pass_on();
    });
  });
  if (is_inner_) return;  // The next term of the outer product has the same shape.
  level_ = {};
  inner_.reset();
}

void Pieces::accumulate_term(const Operands& term, Sign sign) {
  const auto& [c, a, b] = term;
  if (is_too_long(c.rows, a.cols, c.cols)) {
    inner_->accumulate_product(c, sign, a, b);
    inner_->restart();
  } else if (c.ring->degree == 1 && thread_count(context_) == 1) {
    level_.accumulate_term(term, sign, context_);
  } else {
    detail::accumulate_product(c, sign, a, b, context_);
  }
}

Matrix resumable_product(const ConstBlock& a, const ConstBlock& b, const Context& context) {
  const double nanoseconds = product_nanoseconds(*a.ring, a.rows, a.cols, b.cols);
  Step step(context, nanoseconds, "product", a, b);
  if (!step.is_active()) return product(a, b, context);
  Matrix c = zero_matrix(*a.ring, a.rows, b.cols);
  if (step.recall(c)) return c;
  std::optional<Pieces> pieces(std::in_place, step, *a.ring, nanoseconds, context);
  const bool resumes = step.resume(c, *pieces);
  pieces->accumulate_product(block_of(c), Sign::plus, a, b);
  if (resumes && !passes_as_product(block_of(c), a, b, context)) {
    set_zero(block_of(c));
    step.resume(c, pieces.emplace(step, *a.ring, nanoseconds, context));
    pieces->accumulate_product(block_of(c), Sign::plus, a, b);
  }
  step.finish(c);
  return c;
}

}  // namespace exalin::detail
