#include "dense/pieces.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "dense/product_methods.hpp"
#include "dense/transfer.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail {

Pieces::Pieces(Step& step, const Context& context, double longest)
    : step_(step), context_(context), longest_(longest), is_inner_(true) {}

Pieces::Pieces(Step& step, double nanoseconds, const Context& context)
    : step_(step),
      context_(context),
      longest_(step.piece_nanoseconds(nanoseconds, thread_count(context))) {}

void Pieces::transfer(Archive& archive) {
  archive(longest_, done_);
  if (archive.number(inner_ != nullptr) == 0) return;
  if (archive.is_loading()) inner_ = std::make_unique<Pieces>(Pieces(step_, context_, longest_));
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
  const double nanoseconds = product_nanoseconds(*c.ring, c.rows, a.cols, c.cols);
  const std::size_t shortest = std::min({c.rows, a.cols, c.cols});
  const std::size_t longest = std::max({c.rows, a.cols, c.cols});
  if (!is_too_long(nanoseconds) || longest < 128) {
    return run([&] { detail::accumulate_product(c, sign, a, b, context_); });
  }
  if (shortest >= tuning::of(c.ring->layout).strassen && longest <= 3 * shortest) {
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
  if (!inner_) inner_ = std::make_unique<Pieces>(Pieces(step_, context_, longest_));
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
  if (is_too_long(product_nanoseconds(*c.ring, c.rows, a.cols, c.cols))) {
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
  Pieces pieces(step, nanoseconds, context);
  step.resume(c, pieces);
  pieces.accumulate_product(block_of(c), Sign::plus, a, b);
  step.finish(c);
  return c;
}

}  // namespace exalin::detail
