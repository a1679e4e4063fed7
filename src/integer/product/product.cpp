#include <exalin/memory_budget.hpp>

#include "integer/product/product.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/step.hpp"
#include "integer/elimination/small_matrix.hpp"
#include "integer/product/costs.hpp"
#include "integer/product/digits.hpp"
#include "integer/product/outliers.hpp"
#include "integer/product/padded_rows.hpp"
#include "integer/product/product_parts.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"
#include "kernel/tuning.hpp"

namespace exalin {
namespace detail {
namespace {

void add_product_of(Integer& sum, const Integer& a, const Integer& b) {
  fmpz_addmul(raw(sum), raw(a), raw(b));
}

// Winograd's inner product: with (a + y)(b + x) = ax + by + ab + xy, half of the products depend on
// one row or one column only. That pays if products take far longer than sums.
bool is_worth_pairing(const IntegerFactors& factors) {
  const std::size_t shorter = std::min(factors.a_bits, factors.b_bits);
  const std::size_t longer = std::max(factors.a_bits, factors.b_bits);
  const std::size_t m = factors.a.rows();
  const std::size_t n = factors.b.cols();
  const auto is_full = [&](const IntegerMatrix& x) {
    return entry_bytes(x) == sizeof(Integer) &&
           LineLengths(x).mean > 0.85 * static_cast<double>(longer);
  };
  return shorter >= tuning::paired_product_bits && m * n > m + n && is_full(factors.a) &&
         is_full(factors.b);
}

// For each row or column, minus the sum of the products of its neighbours in pairs.
std::vector<Integer> minus_pair_products(const IntegerMatrix& a, bool by_rows,
                                         const Context& context) {
  std::vector<Integer> sums(by_rows ? a.rows() : a.cols());
  const std::size_t length = by_rows ? a.cols() : a.rows();
  const std::size_t stride = by_rows ? 1 : a.cols();
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const Integer* line = entries<Integer>(a) + i * (by_rows ? a.cols() : 1);
    for (std::size_t t = 0; t + 1 < length; t += 2) {
      poll(context);
      fmpz_submul(raw(sums[i]), raw(line[t * stride]), raw(line[(t + 1) * stride]));
    }
  }
  return sums;
}

IntegerMatrix dense_product(IntegerFactors factors, const Context& context) {
  using namespace tuning;
  const auto m = static_cast<double>(factors.a.rows());
  const auto k = static_cast<double>(factors.a.cols());
  const auto n = static_cast<double>(factors.b.cols());
  const auto a_digits = static_cast<double>(BinaryDigits(factors.a_bits).count);
  const auto b_digits = static_cast<double>(BinaryDigits(factors.b_bits).count);
  const double digits = m * k * a_digits + k * n * b_digits + m * n * (a_digits + b_digits);
  const double one_product = m * (k + 16) * (n + 16) * digit_product_nanoseconds;
  const double primes = static_cast<double>(factors.product_bits()) / 12 + 1;
  constexpr double never = std::numeric_limits<double>::infinity();

  const double by_entries =
      (is_worth_pairing(factors) ? (m * n + m + n) / 2 : m * n) * k *
      product_nanoseconds(static_cast<double>(factors.a_bits), static_cast<double>(factors.b_bits));
  const double by_digits = k * std::min(a_digits, b_digits) > most_digit_terms
                               ? never
                               : digit_setup_nanoseconds + digits * digit_move_nanoseconds +
                                     a_digits * b_digits * (one_product + 50);
  const double by_residues =
      k > most_digit_terms || factors.product_bits() > most_residue_bits
          ? never
          : digits * digit_move_nanoseconds +
                primes * (digit_setup_nanoseconds + one_product +
                          (m * k + k * n + m * n + 4 * primes) * digit_move_nanoseconds +
                          2 * digits * digit_product_nanoseconds);
  factors.nanoseconds = std::min({by_entries, by_digits, by_residues});
  if (by_entries == factors.nanoseconds) return product_by_entries(factors, context);
  return by_digits <= by_residues ? product_by_digits(factors, context)
                                  : product_by_residues(factors, context);
}

// C += (outliers of A) B + (bulk of A) (outliers of B).
void add_outlier_products(IntegerMatrix& c, const BulkAndOutliers& a, const IntegerMatrix& whole_b,
                          const BulkAndOutliers& b, const Context& context) {
  auto outlier = a.outliers().begin();
  for (std::size_t i = 0; i < c.rows(); ++i) {
    poll(context);
    std::vector<Integer> sums = c.row(i);
    for (; outlier != a.outliers().end() && outlier->row == i; ++outlier) {
      visit_entries(whole_b, [&](const auto* all) {
        const auto* row = all + outlier->col * c.cols();
        for (std::size_t j = 0; j < c.cols(); ++j) add_product_of(sums[j], outlier->value, row[j]);
      });
    }
    visit_entries(a.bulk(), [&](const auto* all) {
      const auto* row = all + i * whole_b.rows();
      for (const Outlier& entry : b.outliers()) {
        add_product_of(sums[entry.col], row[entry.row], entry.value);
      }
    });
    c.set_row(i, sums);
  }
}

// The same, if all sums fit a word.
void add_outlier_words(IntegerMatrix& c, const BulkAndOutliers& a, const IntegerMatrix& whole_b,
                       const BulkAndOutliers& b, const Context& context) {
  auto outlier = a.outliers().begin();
  std::vector<std::int64_t> sums(c.cols());
  for (std::size_t i = 0; i < c.rows(); ++i) {
    poll(context);
    c.get_row(i, sums);
    for (; outlier != a.outliers().end() && outlier->row == i; ++outlier) {
      visit_entries(whole_b, [&, factor = word_of(outlier->value)](const auto* all) {
        const auto* row = all + outlier->col * sums.size();
        for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += factor * word_of(row[j]);
      });
    }
    visit_entries(a.bulk(), [&](const auto* all) {
      const auto* row = all + i * whole_b.rows();
      for (const Outlier& entry : b.outliers())
        sums[entry.col] += word_of(row[entry.row]) * word_of(entry.value);
    });
    c.set_row(i, sums);
  }
}

double outlier_bytes(const BulkAndOutliers& factor, std::size_t copies) {
  double bytes = 0;
  for (const Outlier& entry : factor.outliers()) {
    bytes += integer_matrix_bytes(copies, 1, static_cast<double>(entry.value.bit_length()));
  }
  return bytes;
}

}  // namespace

IntegerMatrix product_by_entries(const IntegerFactors& factors, const Context& context) {
  const std::size_t k = factors.a.cols();
  const std::size_t n = factors.b.cols();
  IntegerMatrix c = IntegerMatrixAccess::zero(factors.a.rows(), n, sizeof(Integer));
  const std::size_t grain = rows_per_task(k * n, factors.product_bits());
  const std::size_t paired = is_worth_pairing(factors) ? k / 2 * 2 : 0;
  std::vector<Integer> of_rows;
  std::vector<Integer> of_columns;
  if (paired != 0) {
    of_rows = minus_pair_products(factors.a, true, context);
    of_columns = minus_pair_products(factors.b, false, context);
  }
  const auto add_pairs = [&](Integer* sums, std::size_t i) {
    const Integer* row = entries<Integer>(factors.a) + i * k;
    Integer left;
    Integer right;
    for (std::size_t j = 0; j < n; ++j) {
      poll(context);
      const Integer* column = entries<Integer>(factors.b) + j;
      fmpz_add(raw(sums[j]), raw(of_rows[i]), raw(of_columns[j]));
      for (std::size_t t = 0; t < paired; t += 2) {
        fmpz_add(raw(left), raw(row[t]), raw(column[(t + 1) * n]));
        fmpz_add(raw(right), raw(row[t + 1]), raw(column[t * n]));
        add_product_of(sums[j], left, right);
      }
    }
  };
  const auto multiply_rows = [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      Integer* sums = entries<Integer>(c) + i * n;
      if (paired != 0) add_pairs(sums, i);
      for (std::size_t t = paired; t < k; ++t) {
        const Integer factor = factors.a.at(i, t);
        if (factor.is_zero()) continue;
        if (is_long(factor)) poll(context);
        visit_entries(factors.b, [&](const auto* all) {
          for (std::size_t j = 0; j < n; ++j) add_product_of(sums[j], factor, all[t * n + j]);
        });
      }
    }
  };
  Step step(context, factors.nanoseconds, "product by entries", factors.a, factors.b);
  const unsigned threads = thread_count(context);
  const std::size_t round =
      std::max(grain * threads, step.piece_length(c.rows(), factors.nanoseconds, threads));
  const auto multiply_round = [&](std::size_t done, std::size_t count) {
    parallel_ranges(context, count, grain, [&](std::size_t first, std::size_t rows) {
      multiply_rows(done + first, rows);
    });
  };
  step.run_in_rounds(c.rows(), round, multiply_round, c);
  return narrowed(std::move(c));
}

IntegerMatrix product_by_digits(const IntegerFactors& factors, const Context& context) {
  const std::size_t k = factors.a.cols();
  const std::size_t n = factors.b.cols();
  const BinaryDigits a_digits(factors.a_bits);
  const BinaryDigits b_digits(factors.b_bits);
  const std::size_t planes = a_digits.count + b_digits.count - 1;
  IntegerMatrix c = zero_matrix_for_bits(factors.a.rows(), n, factors.product_bits());

  std::vector<std::unique_ptr<ResidentFactor>> right(b_digits.count);
  for (auto& plane : right) plane = executor_of(context).resident_factor(k, n, b_digits.largest);
  parallel_ranges(context, k, 2 * rows_per_task(n, factors.b_bits), [&](auto first, auto count) {
    const DigitRows digits(b_digits.count, n);
    for (std::size_t i = first; i < first + count; ++i) {
      b_digits.split(digits.row(0), digits.stride(), factors.b, i * n, n);
      for (std::size_t t = 0; t < b_digits.count; ++t) right[t]->set_row(i, digits.row(t));
    }
  });

  const std::size_t fitting_rows = tuning::digit_task_bytes / (planes * (n + 1) * sizeof(double));
  const std::size_t grain =
      std::clamp<std::size_t>(fitting_rows / 6 * 6, 6, 2 * tuning::digit_task_rows);
  const auto multiply_rows = [&](std::size_t first, std::size_t rows) {
    const DigitRows left(a_digits.count * rows, k);
    for (std::size_t i = 0; i < rows; ++i) {
      a_digits.split(left.row(i), rows * left.stride(), factors.a, (first + i) * k, k);
    }
    const SumRows sums(planes * rows, n);
    for (std::size_t t = 0; t < b_digits.count; ++t) {
      poll(context);
      right[t]->add_product(sums.row(t * rows), sums.stride(),
                            {left.row(0), left.stride(), a_digits.count * rows, a_digits.largest},
                            context);
    }
    visit_entries(c, [&](auto* all) {
      Integer value;
      for (std::size_t i = 0; i < rows; ++i) {
        auto* target = all + (first + i) * n;
        const double* source = sums.row(i);
        if (planes == 1) {
          for (std::size_t j = 0; j < n; ++j)
            store(target[j], static_cast<std::int64_t>(source[j]));
          continue;
        }
        for (std::size_t j = 0; j < n; ++j) {
          join_binary_digits(value, source + j, rows * sums.stride(), planes);
          store(target[j], value);
        }
      }
    });
  };
  // In rounds, as only this thread may report.
  const auto multiply_round = [&](std::size_t done, std::size_t count) {
    report_progress(context, "product", static_cast<double>(done) / static_cast<double>(c.rows()));
    request_ranges(context, count, grain,
                   [&](std::size_t first, std::size_t rows) { multiply_rows(done + first, rows); });
  };
  Step step(context, factors.nanoseconds, "product by digits", factors.a, factors.b);
  step.run_in_rounds(c.rows(), 8 * grain * thread_count(context), multiply_round, c);
  return c;
}

}  // namespace detail

IntegerMatrix multiply(const IntegerMatrix& a, const IntegerMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  using namespace detail;
  require_shapes(a, b, a.cols() == b.rows(), "the product",
                 "as many columns on the left as rows on the right");
  poll(context);
  if (auto c = product_in_words(a, b)) return std::move(*c);
  if (auto c = product_by_parts(a, b, context)) return std::move(*c);
  const std::size_t word_bits = (62 - std::bit_width(a.cols())) / 2;
  const auto is_short = [&](const IntegerMatrix& x) {
    return 8 * entry_bytes(x) <= word_bits || x.bit_length() <= word_bits;
  };
  const bool fits_words = is_short(a) && is_short(b);
  const BulkAndOutliers left(a, fits_words ? word_bits : 0);
  const BulkAndOutliers right(b, fits_words ? word_bits : 0);
  const IntegerFactors bulk{left.bulk(), left.bulk_bits(), right.bulk(), right.bulk_bits()};
  const double result_bytes =
      integer_matrix_bytes(a.rows(), b.cols(), static_cast<double>(bulk.product_bits()));
  require_memory(context,
                 stored_bytes(a) + 3 * stored_bytes(b) + result_bytes +
                     outlier_bytes(left, b.cols()) + outlier_bytes(right, a.rows()),
                 "the product");
  const bool is_zero = bulk.a_bits == 0 || bulk.b_bits == 0;
  IntegerMatrix c = is_zero ? IntegerMatrix(a.rows(), b.cols()) : dense_product(bulk, context);
  if (!left.outliers().empty() || !right.outliers().empty()) {
    (fits_words ? add_outlier_words : add_outlier_products)(c, left, b, right, context);
  }
  return c;
}

IntegerMatrix operator*(const IntegerMatrix& a, const IntegerMatrix& b) { return multiply(a, b); }

}  // namespace exalin
