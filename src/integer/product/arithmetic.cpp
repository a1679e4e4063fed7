#include <exalin/memory_budget.hpp>

#include "integer/product/arithmetic.hpp"

#include <algorithm>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/storage/entries.hpp"

namespace exalin {
namespace detail {
namespace {

// The matrix whose row i is make_row(i), with entries of at most `bits`.
IntegerMatrix from_row_function(std::size_t rows, std::size_t cols, std::size_t bits,
                                const std::function<std::vector<Integer>(std::size_t)>& make_row,
                                const Context& context) {
  IntegerMatrix result = zero_matrix_for_bits(rows, cols, bits);
  parallel_ranges(context, rows, rows_per_task(cols, bits), [&](auto first, auto count) {
    for (std::size_t i = first; i < first + count; ++i) {
      std::vector<Integer> row = make_row(i);
      if (entry_bytes(result) == sizeof(Integer)) {
        std::ranges::move(row, entries<Integer>(result) + i * cols);
      } else {
        result.set_row(i, row);
      }
    }
  });
  return result;
}

IntegerMatrix sum_or_difference(const IntegerMatrix& a, const IntegerMatrix& b, bool is_sum,
                                const Context& context) {
  const std::string_view job = is_sum ? "the sum" : "the difference";
  require_shapes(a, b, a.rows() == b.rows() && a.cols() == b.cols(), job, "equal shapes");
  require_memory(context, 2 * (stored_bytes(a) + stored_bytes(b)), job);
  const auto make_row = [&](std::size_t i) {
    std::vector<Integer> row = a.row(i);
    visit_entries(b, [&](const auto* all) {
      const auto* other = all + i * b.cols();
      for (std::size_t j = 0; j < row.size(); ++j) {
        if (!is_long(row[j]) && !is_long(other[j])) {
          row[j] = word_of(row[j]) + (is_sum ? word_of(other[j]) : -word_of(other[j]));
        } else if (is_sum) {
          row[j] += other[j];
        } else {
          row[j] -= other[j];
        }
      }
    });
    return row;
  };
  return from_row_function(a.rows(), a.cols(), std::max(a.bit_length(), b.bit_length()) + 1,
                           make_row, context);
}

IntegerMatrix scale_lines(const IntegerMatrix& a, std::span<const Integer> factors, bool by_rows,
                          const Context& context) {
  std::size_t longest = 0;
  double total_bits = 0;
  for (const Integer& factor : factors) {
    longest = std::max(longest, factor.bit_length());
    total_bits += static_cast<double>(factor.bit_length());
  }
  const double mean_bits =
      total_bits / static_cast<double>(std::max<std::size_t>(1, factors.size()));
  require_memory(context,
                 2 * stored_bytes(a) + integer_matrix_bytes(a.count_nonzeros(), 1, mean_bits),
                 "scaling a matrix");
  if (std::ranges::all_of(factors, [](const Integer& factor) { return factor == 1; })) return a;
  const auto make_row = [&](std::size_t i) {
    std::vector<Integer> row = a.row(i);
    for (std::size_t j = 0; j < row.size(); ++j) row[j] *= factors[by_rows ? i : j];
    return row;
  };
  return from_row_function(a.rows(), a.cols(), a.bit_length() + longest, make_row, context);
}

}  // namespace

IntegerMatrix scale_rows(const IntegerMatrix& a, std::span<const Integer> factors,
                         const Context& context) {
  return scale_lines(a, factors, true, context);
}

IntegerMatrix scale_columns(const IntegerMatrix& a, std::span<const Integer> factors,
                            const Context& context) {
  return scale_lines(a, factors, false, context);
}

IntegerMatrix spread_columns(const IntegerMatrix& a, std::span<const std::size_t> positions,
                             std::size_t cols, const Context& context) {
  const double zeros = static_cast<double>(a.rows()) * static_cast<double>(cols * entry_bytes(a));
  require_memory(context, 2 * stored_bytes(a) + zeros, "the result");
  IntegerMatrix result = IntegerMatrixAccess::zero(a.rows(), cols, entry_bytes(a));
  visit_entries(result, [&]<class Entry>(Entry* target) {
    const Entry* source = entries<Entry>(a);
    for (std::size_t i = 0; i < a.rows(); ++i) {
      poll(context);
      for (const std::size_t col : positions) target[i * cols + col] = *source++;
    }
  });
  return result;
}

void append_spread(IntegerMatrix& all, const IntegerMatrix& a,
                   std::span<const std::size_t> positions, const Context& context) {
  const IntegerMatrix rows = spread_columns(a, positions, all.cols(), context);
  for (std::size_t i = 0; i < rows.rows(); ++i) all.append_row(rows.row(i));
}

std::vector<Integer> squared_row_lengths(const IntegerMatrix& a, const Context& context) {
  std::vector<Integer> lengths(a.rows());
  visit_entries(a, [&]<class Entry>(const Entry* all) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      poll(context);
      const std::span row(all + i * a.cols(), a.cols());
      if constexpr (std::is_same_v<Entry, Integer>) {
        for (const Integer& entry : row) fmpz_addmul(raw(lengths[i]), raw(entry), raw(entry));
      } else {
        __uint128_t sum = 0;
        for (const std::int64_t entry : row) sum += static_cast<std::uint64_t>(entry * entry);
        fmpz_set_uiui(raw(lengths[i]), static_cast<ulong>(sum >> 64), static_cast<ulong>(sum));
      }
    }
  });
  return lengths;
}

Integer product_of(std::span<const Integer> factors) {
  if (factors.size() <= 1) return factors.empty() ? 1 : factors.front();
  const std::size_t half = factors.size() / 2;
  return product_of(factors.first(half)) * product_of(factors.subspan(half));
}

}  // namespace detail

using namespace detail;

IntegerMatrix add(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  return sum_or_difference(a, b, true, context);
}

IntegerMatrix subtract(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  return sum_or_difference(a, b, false, context);
}

IntegerMatrix scale(const IntegerMatrix& a, const Integer& scalar, const Context& context) {
  const MemoryBudget budget(context);
  require_memory(context,
                 integer_matrix_bytes(a.rows(), 1, static_cast<double>(scalar.bit_length())),
                 "scaling a matrix");
  return scale_rows(a, std::vector<Integer>(a.rows(), scalar), context);
}

IntegerMatrix operator+(const IntegerMatrix& a, const IntegerMatrix& b) { return add(a, b); }
IntegerMatrix operator-(const IntegerMatrix& a, const IntegerMatrix& b) { return subtract(a, b); }
IntegerMatrix operator-(const IntegerMatrix& a) { return scale(a, -1); }

IntegerMatrix transpose(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  constexpr std::size_t tile = 64;
  require_memory(context, 2 * stored_bytes(a), "the transpose");
  const std::size_t m = a.rows();
  const std::size_t n = a.cols();
  IntegerMatrix result = IntegerMatrixAccess::zero(n, m, entry_bytes(a));
  visit_entries(result, [&]<class Entry>(Entry* target) {
    const Entry* source = entries<Entry>(a);
    parallel_ranges(context, n, tile, [&](std::size_t first, std::size_t count) {
      for (std::size_t top = 0; top < m; top += tile) {
        const std::size_t bottom = std::min(m, top + tile);
        for (std::size_t j = first; j < first + count; ++j) {
          for (std::size_t i = top; i < bottom; ++i) target[j * m + i] = source[i * n + j];
        }
      }
    });
  });
  return result;
}

IntegerMatrix kronecker(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  std::size_t rows = 0;
  std::size_t cols = 0;
  if (__builtin_mul_overflow(a.rows(), b.rows(), &rows) ||
      __builtin_mul_overflow(a.cols(), b.cols(), &cols)) {
    throw MemoryLimitExceeded("the Kronecker product has more rows or columns than can be counted");
  }
  require_memory(context,
                 std::max(stored_bytes(a) * static_cast<double>(b.rows() * b.cols()),
                          stored_bytes(b) * static_cast<double>(a.rows() * a.cols())),
                 "the Kronecker product");
  const auto make_row = [&](std::size_t i) {
    const std::vector<Integer> right = b.row(i % b.rows());
    std::vector<Integer> row;
    row.reserve(cols);
    for (const Integer& x : a.row(i / b.rows())) {
      for (const Integer& y : right) row.push_back(x * y);
    }
    return row;
  };
  return from_row_function(rows, cols, a.bit_length() + b.bit_length(), make_row, context);
}

IntegerMatrix random_integer_matrix(std::size_t rows, std::size_t cols, std::size_t bits,
                                    const Context& context) {
  const MemoryBudget budget(context);
  require_memory(context, integer_matrix_bytes(rows, cols, static_cast<double>(bits) + 1),
                 "a random matrix");
  const Integer bound = Integer(1) << bits;
  const Integer choices = 2 * bound + 1;
  const auto make_row = [&](std::size_t i) {
    Random random(context.seed, i);
    std::vector<Integer> row(cols);
    for (Integer& entry : row) entry = random_below(random, choices) - bound;
    return row;
  };
  return from_row_function(rows, cols, bits + 1, make_row, context);
}

Integer hadamard_bound(const IntegerMatrix& a, const Context& context) {
  const MemoryBudget budget(context);
  std::vector<Integer> lengths = squared_row_lengths(a, context);
  std::erase(lengths, 0);
  Integer bound = product_of(lengths);
  fmpz_sqrt(raw(bound), raw(bound));
  return bound;
}

}  // namespace exalin
