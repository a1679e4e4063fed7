#include "integer/structure/contents.hpp"

#include <algorithm>
#include <numeric>
#include <type_traits>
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
Entry exact_quotient(const Entry& entry, const Integer& factor) {
  if (word_of(entry) == 0 || word_of(factor) == 1) return entry;
  if constexpr (std::is_same_v<Entry, Integer>) {
    Integer quotient;
    fmpz_divexact(raw(quotient), raw(entry), raw(factor));
    return quotient;
  } else {
    return static_cast<Entry>(entry / static_cast<std::int32_t>(word_of(factor)));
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

// The rows or the columns of a matrix.
template <class Entry>
class LineComparison {
 public:
  LineComparison(const Entry* all, std::size_t count, std::size_t length, bool are_rows)
      : all_(all),
        length_(length),
        line_stride_(are_rows ? length : 1),
        entry_stride_(are_rows ? 1 : count),
        first_(all_positions(count)),
        entries_(count) {
    std::vector<Prefix> open(count);
    for (std::size_t line = 0; line < count; ++line) open[line].line = line;
    for (std::size_t done = 0; done < length && !open.empty();) {
      const std::size_t end = std::min(length, 4 * done + first_prefix);
      for (; done < end; done = std::min(end, done + tile)) {
        for (Prefix& prefix : open) extend(prefix, done, std::min(end, done + tile));
      }
      open = undecided(std::move(open));
    }
    for (auto prefix = open.begin(); prefix != open.end(); ++prefix) {
      auto earlier = std::ranges::lower_bound(open, prefix->key(), {}, &Prefix::key);
      while (earlier != prefix && !are_equal_up_to_sign(earlier->line, prefix->line)) ++earlier;
      first_[prefix->line] = earlier->line;
    }
  }

  [[nodiscard]] bool has_lone_entry() const { return std::ranges::count(entries_, 1) != 0; }
  [[nodiscard]] std::vector<std::size_t> distinct() const {
    std::vector<std::size_t> lines = all_positions(first_.size());
    std::erase_if(lines, [&](std::size_t line) { return first_[line] != line || !entries_[line]; });
    return lines;
  }

 private:
  static constexpr std::size_t first_prefix = 12;
  static constexpr std::size_t tile = 64;

  struct Prefix {
    [[nodiscard]] std::uint64_t key() const { return std::min(hash, -hash); }

    std::size_t line = 0;
    std::uint64_t hash = 0;  // It changes sign with the line.
  };

  [[nodiscard]] const Entry& at(std::size_t line, std::size_t k) const {
    return all_[line * line_stride_ + k * entry_stride_];
  }

  void extend(Prefix& prefix, std::size_t first, std::size_t end) {
    std::uint64_t hash = prefix.hash;
    std::size_t count = 0;
    for (std::size_t k = first; k < end; ++k) {
      hash = hash * key_base + signed_key(at(prefix.line, k));
      count += word_of(at(prefix.line, k)) != 0 ? 1 : 0;
    }
    prefix.hash = hash;
    entries_[prefix.line] += count;
  }

  // Those that agree with another so far, or have fewer than two entries; by key and line.
  [[nodiscard]] std::vector<Prefix> undecided(std::vector<Prefix> open) const {
    std::ranges::sort(open, {}, [](const Prefix& x) { return std::pair(x.key(), x.line); });
    std::vector<Prefix> kept;
    for (std::size_t k = 0; k < open.size(); ++k) {
      if (entries_[open[k].line] < 2 || (k > 0 && open[k - 1].key() == open[k].key()) ||
          (k + 1 < open.size() && open[k + 1].key() == open[k].key())) {
        kept.push_back(open[k]);
      }
    }
    return kept;
  }

  [[nodiscard]] bool are_equal_up_to_sign(std::size_t one, std::size_t other) const {
    std::size_t k = 0;
    while (k < length_ && at(one, k) == at(other, k)) ++k;
    if (k == length_) return true;
    for (k = 0; k < length_ && at(one, k) == -at(other, k);) ++k;
    return k == length_;
  }

  const Entry* all_;
  std::size_t length_;
  std::size_t line_stride_;
  std::size_t entry_stride_;
  std::vector<std::size_t> first_;
  std::vector<std::size_t> entries_;  // Nonzero ones, as far as a line has been read.
};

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

IntegerMatrix divided_by(const IntegerMatrix& a, std::span<const Integer> row_factors,
                         std::span<const Integer> column_factors, const Context& context) {
  if (are_all_one(row_factors) && are_all_one(column_factors)) return a;
  IntegerMatrix result = IntegerMatrixAccess::zero(a.rows(), a.cols(), entry_bytes(a));
  const Integer one = 1;
  visit_entries(result, [&]<class Entry>(Entry* target) {
    const Entry* source = entries<Entry>(a);
    for (std::size_t i = 0; i < a.rows(); ++i) {
      poll(context);
      for (std::size_t j = 0; j < a.cols(); ++j, ++target, ++source) {
        const Integer& across = column_factors.empty() ? one : column_factors[j];
        *target = row_factors.empty()
                      ? exact_quotient(*source, across)
                      : exact_quotient(exact_quotient(*source, row_factors[i]), across);
      }
    }
  });
  return narrowed(std::move(result));
}

bool are_all_one(std::span<const Integer> factors) {
  return std::ranges::all_of(factors, [](const Integer& factor) { return factor == 1; });
}

std::vector<std::size_t> distinct_rows(const IntegerMatrix& a) {
  return visit_entries(
      a, [&](const auto* all) { return LineComparison(all, a.rows(), a.cols(), true).distinct(); });
}

DistinctLines distinct_lines(const IntegerMatrix& a) {
  return visit_entries(a, [&](const auto* all) {
    const LineComparison rows(all, a.rows(), a.cols(), true);
    const LineComparison cols(all, a.cols(), a.rows(), false);
    return DistinctLines{rows.distinct(), cols.distinct(),
                         rows.has_lone_entry() || cols.has_lone_entry()};
  });
}

}  // namespace exalin::detail
