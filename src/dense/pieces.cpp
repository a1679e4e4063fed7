#include "dense/pieces.hpp"

#include <algorithm>
#include <array>

#include "core/parallel.hpp"
#include "dense/product_methods.hpp"
#include "dense/row_bands.hpp"
#include "dense/transfer.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail {
namespace {

// A quarter of a matrix, numbered row by row, alone or plus or minus another.
struct QuarterSum {
  int first;
  int second = -1;
  Sign sign = Sign::plus;
};

// left * right goes into both quarters of `target`. Unlike in Winograd's form, no term needs
// anything from another.
struct StrassenTerm {
  QuarterSum left;
  QuarterSum right;
  QuarterSum target;
};

constexpr std::array<StrassenTerm, 7> strassen_table{{
    {{0, 3}, {0, 3}, {0, 3}},
    {{2, 3}, {0}, {2, 3, Sign::minus}},
    {{0}, {1, 3, Sign::minus}, {1, 3}},
    {{3}, {2, 0, Sign::minus}, {0, 2}},
    {{0, 1}, {3}, {1, 0, Sign::minus}},
    {{2, 0, Sign::minus}, {0, 1}, {3}},
    {{1, 3, Sign::minus}, {2, 3}, {0}},
}};

template <class Byte>
BasicBlock<Byte> quarter_of(const BasicBlock<Byte>& a, int index) {
  const std::size_t rows = a.rows / 2;
  const std::size_t cols = a.cols / 2;
  return column_range(a.row_range(index / 2 * rows, rows), index % 2 * cols, cols);
}

void combine_in_bands(const Block& target, const ConstBlock& a, Sign sign, const ConstBlock& b,
                      const Context& context) {
  for_row_bands(target, context, [&](std::size_t first, std::size_t count) {
    combine(target.row_range(first, count), a.row_range(first, count), sign,
            b.row_range(first, count));
  });
}

ConstBlock evaluate_sum(const QuarterSum& sum, const ConstBlock& a, Matrix& room,
                        const Context& context) {
  if (sum.second < 0) return quarter_of(a, sum.first);
  combine_in_bands(block_of(room), quarter_of(a, sum.first), sum.sign, quarter_of(a, sum.second),
                   context);
  return block_of(room);
}

}  // namespace

Pieces::Pieces(Step& step, const Context& context, double longest)
    : step_(step), context_(context), longest_(longest), term_(residue_ring(2, true), 0, 0) {}

Pieces::Pieces(Step& step, double nanoseconds, const Context& context)
    : Pieces(step, context, step.piece_nanoseconds(nanoseconds, thread_count(context))) {}

void Pieces::transfer(Archive& archive) {
  archive(longest_, done_);
  if (archive.number(inner_ != nullptr) == 0) return;
  if (archive.is_loading()) inner_ = std::make_unique<Pieces>(Pieces(step_, context_, longest_));
  archive(term_, *inner_);
}

void Pieces::inner_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  if (!is_too_long(product_nanoseconds(*c.ring, c.rows, a.cols, c.cols))) {
    return detail::accumulate_product(c, sign, a, b, context_);
  }
  if (!inner_) inner_ = std::make_unique<Pieces>(Pieces(step_, context_, longest_));
  inner_->accumulate_product(c, sign, a, b);
  inner_.reset();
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
    return strassen_terms(c, sign, a, b);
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

void Pieces::strassen_terms(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  const std::size_t unit = 2 * c.ring->column_alignment();
  const std::size_t rows = c.rows / 2 * 2;
  const std::size_t depth = a.cols / unit * unit;
  const std::size_t cols = c.cols / unit * unit;
  const Block even_c = column_range(c.row_range(0, rows), 0, cols);
  const ConstBlock even_a = column_range(a.row_range(0, rows), 0, depth);
  const ConstBlock even_b = column_range(b.row_range(0, depth), 0, cols);
  Matrix left = zero_matrix(*c.ring, rows / 2, depth / 2);
  Matrix right = zero_matrix(*c.ring, depth / 2, cols / 2);
  for (const StrassenTerm& term : strassen_table) {
    run([&] {
      const ConstBlock x = evaluate_sum(term.left, even_a, left, context_);
      const ConstBlock y = evaluate_sum(term.right, even_b, right, context_);
      const Block first = quarter_of(even_c, term.target.first);
      if (term.target.second < 0) return inner_product(first, sign, x, y);
      const Block second = quarter_of(even_c, term.target.second);
      if (!inner_) {
        if (term_.rows() == 0) term_ = zero_matrix(*c.ring, rows / 2, cols / 2);
        set_zero(block_of(term_));
      }
      inner_product(block_of(term_), sign, x, y);
      combine_in_bands(first, first, Sign::plus, block_of(term_), context_);
      combine_in_bands(second, second, term.target.sign, block_of(term_), context_);
    });
  }
  if (!inner_) term_ = zero_matrix(*c.ring, 0, 0);
  accumulate_product(even_c, sign, columns_from(a.row_range(0, rows), depth),
                     column_range(b.rows_from(depth), 0, cols));
  accumulate_product(columns_from(c.row_range(0, rows), cols), sign, a.row_range(0, rows),
                     columns_from(b, cols));
  accumulate_product(c.rows_from(rows), sign, a.rows_from(rows), b);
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
