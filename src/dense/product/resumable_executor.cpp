#include "dense/product/resumable_executor.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/archiving.hpp"

namespace exalin::detail {
namespace {

ProductCosts pinned_costs(Layout layout, const Context& context) {
  const ProductCosts own = executor_of(context).costs(layout);
  return {pinned_for(layout, "nanoseconds", own.multiply_add, context),
          pinned_for(layout, "packed rows", own.short_length, context),
          pinned_for(layout, "Strassen size", own.strassen_size, context)};
}

}  // namespace

ResumableExecutor::ResumableExecutor(Step& step, const RingData& ring, double nanoseconds,
                                     const Context& context)
    : ForwardingExecutor(executor_of(context)),
      ProductDriver(context),
      step_(step),
      ring_(ring),
      cutting_(context),
      costs_(pinned_costs(ring.layout, context)),
      longest_(step.piece_nanoseconds(nanoseconds, thread_count(context))) {
  cutting_.executor = this;
}

std::unique_ptr<ResumableExecutor> ResumableExecutor::make_inner() const {
  auto inner = std::make_unique<ResumableExecutor>(step_, ring_, 0, context_);
  inner->longest_ = longest_;
  inner->is_inner_ = true;
  return inner;
}

void ResumableExecutor::transfer(Archive& archive) {
  archive(longest_, done_);
  if (archive.number(inner_ != nullptr) == 0) return;
  if (archive.is_loading()) inner_ = make_inner();
  archive(level_.carry(), *inner_);
}

bool ResumableExecutor::try_product(const Operands& product, Sign sign,
                                    const Context& /*context*/) {
  accumulate(product, sign);
  return true;
}

bool ResumableExecutor::is_too_long(std::size_t rows, std::size_t depth, std::size_t cols) const {
  return costs_.nanoseconds(ring_, rows, depth, cols) > longest_;
}

void ResumableExecutor::end_piece() {
  done_ = seen_;
  step_.reach();
}

bool ResumableExecutor::begin_stage(std::size_t position) {
  if (position > stage_) {
    stage_ = position;
    restart();
  }
  return position == stage_;
}

// Saved states rest on these cuts.
std::optional<Halves> ResumableExecutor::halves(const Operands& whole) const {
  const std::size_t cut = std::max({whole.c.rows, whole.a.cols, whole.c.cols}) / 128 * 64;
  return halves_at(whole, cut, cut);
}

void ResumableExecutor::accumulate(const Operands& part, Sign sign) {
  if (std::max({part.c.rows, part.a.cols, part.c.cols}) >= 128 &&
      is_too_long(part.c.rows, part.a.cols, part.c.cols)) {
    divide(part, sign, costs_.strassen_size);
    return;
  }
  run_piece(cutting_,
            [&](const Context& whole) { accumulate_product(part.c, sign, part.a, part.b, whole); });
}

bool ResumableExecutor::begin_terms() {
  if (seen_ + StrassenLevel::term_count <= done_) {
    // The carry may belong to a later product.
    seen_ += StrassenLevel::term_count;
    return false;
  }
  if (!inner_) inner_ = make_inner();
  return true;
}

void ResumableExecutor::accumulate_term(const Operands& term, Sign sign,
                                        const std::function<void()>& pass_on) {
  run_piece(cutting_, [&](const Context& whole) {
    if (is_too_long(term.c.rows, term.a.cols, term.c.cols)) {
      inner_->accumulate(term, sign);
      inner_->restart();
    } else if (ring_.degree > 1 || thread_count(whole) > 1) {
      accumulate_product(term.c, sign, term.a, term.b, whole);
    } else if (!executor_of(whole).try_product(term, sign, whole)) {
      if (!whole_terms_) whole_terms_ = std::make_unique<SerialDriver>(whole);
      whole_terms_->accumulate_next(term, sign);
    }
    pass_on();
  });
}

void ResumableExecutor::end_terms() {
  if (is_inner_) return;  // The next term of the outer product has the same shape.
  level_ = {};
  inner_.reset();
  whole_terms_.reset();
}

}  // namespace exalin::detail
