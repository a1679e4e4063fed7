#include "integer/product/product_parts.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/product/digits.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"

namespace exalin::detail {
namespace {

// The rows that have an entry in one of the other lines, which are columns; or the reverse.
std::vector<std::size_t> lines_met(const IntegerMatrix& a, const std::vector<std::size_t>& others,
                                   bool are_rows) {
  std::vector<std::size_t> lines = all_positions(are_rows ? a.rows() : a.cols());
  visit_entries(a, [&](const auto* all) {
    std::erase_if(lines, [&](std::size_t line) {
      return std::ranges::all_of(others, [&](std::size_t other) {
        return word_of(all[are_rows ? line * a.cols() + other : other * a.cols() + line]) == 0;
      });
    });
  });
  return lines;
}

bool is_worth_splitting(const std::vector<Lines>& parts, const IntegerMatrix& a) {
  std::size_t cells = 0;
  for (const Lines& part : parts) cells += part.rows.size() * part.cols.size();
  return 3 * cells <= 2 * a.rows() * a.cols();
}

std::optional<IntegerMatrix> product_by_blocks(const IntegerMatrix& a, const IntegerMatrix& b,
                                               const Context& context) {
  std::vector<Lines> parts = independent_parts(a);
  const bool are_of_a = is_worth_splitting(parts, a);
  if (!are_of_a) parts = independent_parts(b);
  if (!are_of_a && !is_worth_splitting(parts, b)) return std::nullopt;
  const Context quiet = saving_without_progress(context);
  std::vector<IntegerMatrix> products;
  std::size_t bytes = 1;
  for (Lines& part : parts) {
    report_progress(context, "product",
                    static_cast<double>(products.size()) / static_cast<double>(parts.size()));
    std::vector<std::size_t>& own = are_of_a ? part.cols : part.rows;
    const std::vector<std::size_t> inner =
        std::exchange(own, lines_met(are_of_a ? b : a, own, !are_of_a));
    products.push_back(
        multiply(submatrix(a, part.rows, inner), submatrix(b, inner, part.cols), quiet));
    bytes = std::max(bytes, entry_bytes(products.back()));
  }
  require_memory(context, static_cast<double>(a.rows()) * static_cast<double>(b.cols() * bytes),
                 "the product");
  IntegerMatrix c = IntegerMatrixAccess::zero(a.rows(), b.cols(), bytes);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    visit_entries(c, [&](auto* target) {
      visit_entries(products[k], [&](const auto* source) {
        for (const std::size_t i : parts[k].rows) {
          for (const std::size_t j : parts[k].cols) store(target[i * c.cols() + j], *source++);
        }
      });
    });
    products[k] = {};
  }
  return c;
}

// A's entries over the contents of its rows or columns, if that saves a third of their digits.
struct Primitive {
  Primitive(const IntegerMatrix& a, bool by_rows, const Context& context) {
    if (entry_bytes(a) == 1 || a.bit_length() <= single_digit_bits) return;
    contents = by_rows ? row_contents(a, context) : column_contents(a, context);
    if (are_all_one(contents)) return;
    matrix = by_rows ? divided_by(a, contents, {}, context) : divided_by(a, {}, contents, context);
    if (3 * BinaryDigits(matrix->bit_length()).count > 2 * BinaryDigits(a.bit_length()).count)
      matrix.reset();
  }

  std::vector<Integer> contents;
  std::optional<IntegerMatrix> matrix;
};

}  // namespace

std::optional<IntegerMatrix> product_by_parts(const IntegerMatrix& a, const IntegerMatrix& b,
                                              const Context& context) {
  if (std::min({a.rows(), a.cols(), b.cols()}) < tuning::split_product_size) return std::nullopt;
  if (auto c = product_by_blocks(a, b, context)) return c;
  const Primitive left(a, true, context);
  const Primitive right(b, false, context);
  if (!left.matrix && !right.matrix) return std::nullopt;
  IntegerMatrix c =
      multiply(left.matrix ? *left.matrix : a, right.matrix ? *right.matrix : b, context);
  if (left.matrix) c = scale_rows(c, left.contents, context);
  return right.matrix ? scale_columns(c, right.contents, context) : std::move(c);
}

}  // namespace exalin::detail
