#include "integer/structure/contents.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <type_traits>
#include <unordered_map>
#include <utility>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

// Of `count` entries, `stride` apart. The shortest comes first, as it makes all other gcds cheap.
template <class Entry>
Integer content_along(const Entry* first, std::size_t count, std::size_t stride,
                      const Context& context) {
  if constexpr (std::is_same_v<Entry, Integer>) {
    const Integer* shortest = nullptr;
    for (std::size_t k = 0; k < count && (!shortest || is_long(*shortest)); ++k) {
      const Integer& entry = first[k * stride];
      if (entry.is_zero()) continue;
      if (!shortest || bit_length_of(entry) < bit_length_of(*shortest)) shortest = &entry;
    }
    Integer common = shortest ? abs(*shortest) : 1;
    for (std::size_t k = 0; k < count && common != 1; ++k) {
      if (is_long(common)) poll(context);
      const Integer& entry = first[k * stride];
      if (fmpz_divisible(raw(entry), raw(common)) == 0) common = gcd(common, entry);
    }
    return common;
  } else {
    std::uint32_t common = 0;
    for (std::size_t k = 0; k < count && common != 1; ++k) {
      const auto size = static_cast<std::uint32_t>(std::abs(word_of(first[k * stride])));
      if (size != 0 && (common == 0 || size % common != 0)) common = std::gcd(common, size);
    }
    return std::max<std::uint32_t>(common, 1);
  }
}

template <class Entry>
void divide_entry(Entry& entry, const Integer& factor) {
  if (word_of(entry) == 0 || word_of(factor) == 1) return;
  if constexpr (std::is_same_v<Entry, Integer>) {
    fmpz_divexact(raw(entry), raw(entry), raw(factor));
  } else {
    entry = static_cast<Entry>(entry / word_of(factor));
  }
}

constexpr std::uint64_t key_base = 0x9e3779b97f4a7c15;

// Short entries stand for themselves, and long ones for a remainder.
template <class Entry>
std::uint64_t signed_key(const Entry& entry) {
  if constexpr (std::is_same_v<Entry, Integer>) {
    if (is_long(entry)) {
      const std::uint64_t residue = fmpz_tdiv_ui(raw(entry), key_base);
      return entry.sign() < 0 ? -residue : residue;
    }
  }
  return word_of(entry);
}

template <class Entry>
bool are_equal_up_to_sign(std::span<const Entry> a, std::span<const Entry> b) {
  return std::ranges::equal(a, b) || std::ranges::equal(a, b, [](const Entry& x, const Entry& y) {
           return Integer(x) == -Integer(y);
         });
}

}  // namespace

Integer content_of(const IntegerMatrix& a, const Context& context) {
  return visit_entries(
      a, [&](const auto* all) { return content_along(all, a.rows() * a.cols(), 1, context); });
}

std::vector<Integer> row_contents(const IntegerMatrix& a, const Context& context) {
  std::vector<Integer> contents(a.rows());
  visit_entries(a, [&](const auto* all) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      contents[i] = content_along(all + i * a.cols(), a.cols(), 1, context);
    }
  });
  return contents;
}

std::vector<Integer> column_contents(const IntegerMatrix& a, const Context& context) {
  std::vector<Integer> contents(a.cols(), 1);
  visit_entries(a, [&](const auto* all) {
    for (std::size_t j = 0; j < a.cols() && a.rows() != 0; ++j) {
      contents[j] = content_along(all + j, a.rows(), a.cols(), context);
    }
  });
  return contents;
}

IntegerMatrix divided_by(IntegerMatrix a, std::span<const Integer> row_factors,
                         std::span<const Integer> column_factors, const Context& context) {
  if (are_all_one(row_factors) && are_all_one(column_factors)) return a;
  visit_entries(a, [&](auto* entry) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      poll(context);
      for (std::size_t j = 0; j < a.cols(); ++j, ++entry) {
        if (!row_factors.empty()) divide_entry(*entry, row_factors[i]);
        if (!column_factors.empty()) divide_entry(*entry, column_factors[j]);
      }
    }
  });
  return narrowed(std::move(a));
}

PrimitiveForm primitive_form(IntegerMatrix a, const Context& context) {
  PrimitiveForm form;
  form.row_factors = row_contents(a, context);
  a = divided_by(std::move(a), form.row_factors, {}, context);
  form.column_factors = column_contents(a, context);
  form.matrix = divided_by(std::move(a), {}, form.column_factors, context);
  return form;
}

bool are_all_one(std::span<const Integer> factors) {
  return std::ranges::all_of(factors, [](const Integer& factor) { return factor == 1; });
}

std::vector<std::size_t> first_equal_rows(const IntegerMatrix& a) {
  std::vector<std::size_t> first = all_positions(a.rows());
  std::unordered_multimap<std::uint64_t, std::size_t> seen;
  visit_entries(a, [&]<class Entry>(const Entry* all) {
    const auto row = [&](std::size_t i) { return std::span(all + i * a.cols(), a.cols()); };
    for (std::size_t i = 0; i < a.rows(); ++i) {
      std::uint64_t key = 0;
      for (const Entry& entry : row(i)) key = key * key_base + signed_key(entry);
      key = std::min(key, -key);
      const auto [begin, end] = seen.equal_range(key);
      const auto equal = std::find_if(begin, end, [&](const auto& other) {
        return are_equal_up_to_sign(row(other.second), row(i));
      });
      if (equal == end) {
        seen.emplace(key, i);
      } else {
        first[i] = equal->second;
      }
    }
  });
  return first;
}

std::vector<std::size_t> distinct_rows(const IntegerMatrix& a) {
  const std::vector<std::size_t> first = first_equal_rows(a);
  std::vector<std::size_t> rows;
  visit_entries(a, [&](const auto* all) {
    const auto is_nonzero = [](const auto& entry) { return word_of(entry) != 0; };
    for (std::size_t i = 0; i < a.rows(); ++i) {
      const std::span row(all + i * a.cols(), a.cols());
      if (first[i] == i && std::ranges::any_of(row, is_nonzero)) rows.push_back(i);
    }
  });
  return rows;
}

}  // namespace exalin::detail
