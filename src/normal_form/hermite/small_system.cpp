#include "normal_form/hermite/small_system.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "dense/storage/block.hpp"
#include "integer/elimination/fraction_free.hpp"
#include "integer/elimination/result_bounds.hpp"
#include "integer/elimination/square_costs.hpp"
#include "normal_form/hermite/tuning.hpp"
#include "ring/chinese_remainder.hpp"
#include "ring/modulus.hpp"
#include "ring/primes.hpp"

namespace exalin::detail::forms {
namespace {

// The primes lie just below this power of 2, so that 256 products can be summed in two words.
constexpr std::size_t long_prime_bits = 60;

std::vector<std::uint64_t> word_residues(const IntegerMatrix& a, const Modulus& modulus) {
  std::vector<std::uint64_t> residues(a.rows() * a.cols());
  visit_entries(a, [&](const auto* entry) {
    for (std::uint64_t& residue : residues) {
      if (bit_length_of(*entry) >= long_prime_bits) {
        residue = fmpz_fdiv_ui(raw(Integer(*entry)), modulus.value);
      } else {
        const std::int64_t word = word_of(*entry);
        residue = static_cast<std::uint64_t>(word) + (word < 0 ? modulus.value : 0);
      }
      ++entry;
    }
  });
  return residues;
}

// det(B) X row by row, and then det B; nothing if that is zero. Crout's order of elimination makes
// each entry one dot product, with one reduction.
std::optional<std::vector<std::uint64_t>> cramer_modulo(const IntegerMatrix& a,
                                                        const Modulus& modulus) {
  const std::size_t size = a.rows();
  const std::size_t cols = a.cols();
  std::vector<std::uint64_t> x = word_residues(a, modulus);
  std::vector<std::uint64_t> column(size);
  std::vector<std::uint64_t> inverses(size);
  std::vector<std::uint64_t> result(size * (cols - size) + 1);
  const auto minus_dot = [&](std::uint64_t value, std::size_t i, std::size_t k, std::size_t end) {
    __uint128_t sum = 0;
    for (; k < end; ++k) sum += static_cast<__uint128_t>(x[i * cols + k]) * column[k];
    return modulus.subtract(value, modulus.reduce(static_cast<std::uint64_t>(sum >> 64),
                                                  static_cast<std::uint64_t>(sum)));
  };
  std::uint64_t determinant = 1;
  for (std::size_t j = 0; j < cols; ++j) {
    for (std::size_t i = 0; i < size; ++i) {
      x[i * cols + j] = column[i] = minus_dot(x[i * cols + j], i, 0, std::min(i, j));
    }
    if (j >= size) {
      for (std::size_t i = size; i-- > 0;) {
        column[i] = modulus.multiply(minus_dot(column[i], i, i + 1, size), inverses[i]);
        result[i * (cols - size) + j - size] = modulus.multiply(column[i], determinant);
      }
      continue;
    }
    std::size_t row = j;
    while (row < size && column[row] == 0) ++row;
    if (row == size) return std::nullopt;
    if (row != j) {
      std::ranges::swap_ranges(std::span(x).subspan(j * cols, cols),
                               std::span(x).subspan(row * cols, cols));
      determinant = modulus.negate(determinant);
    }
    determinant = modulus.multiply(determinant, column[row]);
    inverses[j] = modulus.inverse(column[row]);
    for (std::size_t i = j + 1; i < size; ++i) {
      x[i * cols + j] = modulus.multiply(x[i * cols + j], inverses[j]);
    }
  }
  result.back() = determinant;
  return result;
}

bool has_short_minors(const IntegerMatrix& a, std::size_t size, const Context& context) {
  return size * (a.bit_length() + 3) <= tuning::small_system_bits ||
         minor_bound_bits(a, context) <= tuning::small_system_bits;
}

bool has_few_long_rows(const IntegerMatrix& a) {
  return entry_bytes(a) == sizeof(Integer) && SquareCosts(a).prefers_fraction_free(1);
}

// det(B) X row by row, and then det B.
std::vector<Integer> cramer_by_primes(const IntegerMatrix& augmented, const Context& context) {
  const double needed = minor_bound_bits(augmented, context) + 2;
  Remainders remainders;
  for (std::size_t k = 0; remainders.bits() < needed; ++k) {
    poll(context);
    const std::uint64_t prime = long_prime(long_prime_bits, k);
    if (auto residues = cramer_modulo(augmented, Modulus(prime))) {
      remainders.add(prime, std::move(*residues));
    }
  }
  return std::move(remainders).values();
}

std::vector<Integer> cramer_without_fractions(const IntegerMatrix& augmented,
                                              const Context& context) {
  const IntegerMatrix columns = transpose(augmented, context);
  const FractionFreeSquare square(rows_between(columns, 0, columns.cols()), context);
  const IntegerMatrix sides = rows_between(columns, columns.cols(), columns.rows());
  IntegerMatrix x = widened(transpose(square.times_adjugate(sides, context), context));
  std::vector<Integer> values(x.rows() * x.cols());
  std::ranges::move(std::span(entries<Integer>(x), values.size()), values.begin());
  values.push_back(square.determinant());
  return values;
}

}  // namespace

bool suits_small_system(const IntegerMatrix& a, std::size_t size, const Context& context) {
  static_assert(tuning::small_system_capacity <= 256);
  return size <= tuning::small_system_size &&
         (has_few_long_rows(a) || has_short_minors(a, size, context));
}

CommonFractions solve_small_system(const IntegerMatrix& augmented, const Context& context) {
  const bool is_long = augmented.rows() * augmented.bit_length() > tuning::small_system_bits / 4;
  std::vector<Integer> values = is_long && has_few_long_rows(augmented)
                                    ? cramer_without_fractions(augmented, context)
                                    : cramer_by_primes(augmented, context);
  if (values.back() < 0) std::ranges::for_each(values, flip_sign);
  CommonFractions x{wide_zero(augmented.rows(), augmented.cols() - augmented.rows()),
                    std::move(values.back())};
  std::move(values.begin(), values.end() - 1, entries<Integer>(x.numerators));
  return x;
}

Integer gcd_of_some_minors(const IntegerMatrix& a, std::span<const std::size_t> rows,
                           const Context& context) {
  if (!suits_small_system(a, a.cols(), context)) return 0;
  const std::vector<std::size_t> others = complement(rows, a.rows());
  std::vector<std::size_t> some(rows.begin(), rows.end());
  const std::size_t more = has_few_long_rows(a) ? 1 : tuning::rows_for_minors;
  std::copy_n(others.rbegin(), std::min(others.size(), more), std::back_inserter(some));
  CommonFractions minors = solve_small_system(transpose(select_rows(a, some), context), context);
  Integer common = minors.denominator;
  for (std::size_t i = 0; i < a.cols() && common != 1; ++i) {
    for (const Integer& value : wide_row(minors.numerators, i)) common = gcd(common, value);
  }
  return common;
}

}  // namespace exalin::detail::forms
