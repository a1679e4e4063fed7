#include "integer/elimination/cofactors.hpp"

#include <array>
#include <bit>

#include "core/limits.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

// A set of columns is the sum of their bits.
using MinorsByColumns = std::array<Integer, 1U << tuning::cofactor_capacity>;

std::size_t size_of_set(unsigned set) { return static_cast<std::size_t>(std::popcount(set)); }

// Whether an odd number of pairs from the two sets is out of order.
bool are_crossed(unsigned first, unsigned second) {
  std::size_t pairs = 0;
  for (; second != 0; second &= second - 1) pairs += size_of_set(first >> std::countr_zero(second));
  return pairs % 2 != 0;
}

void add_signed_product(Integer& sum, bool is_negative, const Integer& x, const Integer& y,
                        const Context& context) {
  if (is_long(x)) poll(context);
  (is_negative ? fmpz_submul : fmpz_addmul)(raw(sum), raw(x), raw(y));
}

// For k up to `most`, the k x k minors of the first k rows, or of the last.
MinorsByColumns minors_from_edge(const IntegerMatrix& a, bool from_top, std::size_t most,
                                 const Context& context) {
  const std::size_t n = a.rows();
  MinorsByColumns minors{1};
  visit_entries(a, [&](const auto* all) {
    for (unsigned set = 1; set < 1U << n; ++set) {
      const std::size_t k = size_of_set(set);
      if (k > most) continue;
      const auto* row = all + (from_top ? k - 1 : n - k) * n;
      bool is_negative = from_top && k % 2 == 0;
      for (unsigned rest = set; rest != 0; rest &= rest - 1, is_negative = !is_negative) {
        const int col = std::countr_zero(rest);
        add_signed_product(minors[set], is_negative, row[col], minors[set ^ 1U << col], context);
      }
    }
  });
  return minors;
}

// The minor in `columns` of the first `upper` rows, and as many of the last as make a square.
Integer joined_minor(const MinorsByColumns& top, const MinorsByColumns& bottom, unsigned columns,
                     std::size_t upper, const Context& context) {
  Integer sum;
  for (unsigned set = columns;; set = (set - 1) & columns) {
    if (size_of_set(set) == upper) {
      add_signed_product(sum, are_crossed(set, columns ^ set), top[set], bottom[columns ^ set],
                         context);
    }
    if (set == 0) return sum;
  }
}

}  // namespace

Integer determinant_by_minors(const IntegerMatrix& a, const Context& context) {
  const std::size_t n = a.rows();
  return joined_minor(minors_from_edge(a, true, n / 2, context),
                      minors_from_edge(a, false, n - n / 2, context), (1U << n) - 1, n / 2,
                      context);
}

ScaledInverse adjugate_by_minors(const IntegerMatrix& a, const Context& context) {
  const std::size_t n = a.rows();
  const MinorsByColumns top = minors_from_edge(a, true, n - 1, context);
  const MinorsByColumns bottom = minors_from_edge(a, false, n - 1, context);
  ScaledInverse result{IntegerMatrixAccess::zero(n, n, sizeof(Integer)), 0};
  Integer* entry = entries<Integer>(result.numerators);
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i < n; ++i, ++entry) {
      *entry = joined_minor(top, bottom, ((1U << n) - 1) ^ 1U << j, i, context);
      if ((i + j) % 2 != 0) fmpz_neg(raw(*entry), raw(*entry));
      if (i == 0) add_signed_product(result.denominator, false, *entry, a.at(0, j), context);
    }
  }
  return result;
}

}  // namespace exalin::detail
