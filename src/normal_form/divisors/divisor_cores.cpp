#include "normal_form/divisors/divisor_cores.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"
#include "integer/structure/contents.hpp"
#include "integer/structure/parts.hpp"
#include "integer/structure/tuning.hpp"
#include "normal_form/divisors/cyclic_sum.hpp"

namespace exalin::detail {
namespace {

// Such an entry clears the line across without changing any other.
template <class Entry>
class LoneEntries {
 public:
  LoneEntries(const Entry* all, std::size_t rows, std::size_t cols)
      : all_(all), strides_{cols, 1}, counts_{Counts(rows), Counts(cols)} {
    for (std::size_t i = 0; i < rows; ++i) {
      for (std::size_t j = 0; j < cols; ++j) {
        if (word_of(at(0, i, j)) == 0) continue;
        ++counts_[0][i];
        ++counts_[1][j];
      }
    }
    for (const std::size_t side : {0, 1}) {
      for (const std::size_t line : open_lines(side)) note_if_lone(side, line);
    }
  }

  /// Returns the sizes of those that it has taken out.
  std::vector<Integer> take_out(const Context& context) {
    std::vector<Integer> sizes;
    while (!lone_.empty()) {
      poll(context);
      const std::size_t side = lone_.back().first;
      const std::size_t line = lone_.back().second;
      lone_.pop_back();
      if (counts_[side][line] != 1) continue;
      const std::size_t across = entries_of(side, line).front();
      const Integer size = abs(Integer(at(side, line, across)));
      const std::vector<std::size_t> others = entries_of(1 - side, across);
      const auto is_multiple = [&](std::size_t other) {
        return (at(side, other, across) % size).is_zero();
      };
      if (size != 1 && !std::ranges::all_of(others, is_multiple)) continue;
      sizes.push_back(size);
      counts_[1 - side][across] = 0;
      for (const std::size_t other : others) {
        --counts_[side][other];
        note_if_lone(side, other);
      }
    }
    return sizes;
  }

  /// Side 0 is the rows, and side 1 the columns.
  [[nodiscard]] std::vector<std::size_t> open_lines(std::size_t side) const {
    std::vector<std::size_t> lines = all_positions(counts_[side].size());
    std::erase_if(lines, [&](std::size_t line) { return counts_[side][line] == 0; });
    return lines;
  }

 private:
  using Counts = std::vector<std::size_t>;

  [[nodiscard]] const Entry& at(std::size_t side, std::size_t line, std::size_t across) const {
    return all_[line * strides_[side] + across * strides_[1 - side]];
  }

  [[nodiscard]] std::vector<std::size_t> entries_of(std::size_t side, std::size_t line) const {
    std::vector<std::size_t> found;
    for (std::size_t k = 0; found.size() < counts_[side][line]; ++k) {
      if (counts_[1 - side][k] != 0 && word_of(at(side, line, k)) != 0) found.push_back(k);
    }
    return found;
  }

  void note_if_lone(std::size_t side, std::size_t line) {
    if (counts_[side][line] == 1) lone_.emplace_back(side, line);
  }

  const Entry* all_;
  std::array<std::size_t, 2> strides_;
  std::array<Counts, 2> counts_;  // Of the entries in lines that are still there.
  std::vector<std::pair<std::size_t, std::size_t>> lone_;
};

class CoreSearch {
 public:
  CoreSearch(const DivisorMethod& method, const Context& context)
      : method_(method), context_(context) {}

  enum class Lone { sought, gone };

  void add(const IntegerMatrix& a, Lone lone) {
    poll(context_);
    if (a.rows() == 0 || a.cols() == 0) return;
    if (std::min(a.rows(), a.cols()) < tuning::least_searched_size) return add_core(a, 1);
    const DistinctLines lines = distinct_lines(a);
    if (lines.rows.size() < a.rows() || lines.cols.size() < a.cols()) {
      return add(narrowed(submatrix(a, lines.rows, lines.cols)), lone);
    }
    if (lone == Lone::sought && lines.has_lone_entry && add_without_lone_entries(a)) return;
    if (const std::vector<Lines> parts = independent_parts(a); parts.size() > 1) {
      for (const Lines& part : parts) add(narrowed(submatrix(a, part.rows, part.cols)), Lone::gone);
      return;
    }
    Integer content = content_of(rows_between(a, 0, 1), context_);
    if (content.bit_length() > method_.harmless_content_bits) content = content_of(a, context_);
    if (content.bit_length() <= method_.harmless_content_bits) return add_core(a, 1);
    add_core(divided_by(a, std::vector(a.rows(), content), {}, context_), content);
  }

  [[nodiscard]] ElementaryDivisors result() const { return sum_.divisors(context_); }

 private:
  bool add_without_lone_entries(const IntegerMatrix& a) {
    Lines rest;
    const std::vector<Integer> sizes = visit_entries(a, [&](const auto* all) {
      LoneEntries lone(all, a.rows(), a.cols());
      std::vector<Integer> found = lone.take_out(context_);
      rest = {lone.open_lines(0), lone.open_lines(1)};
      return found;
    });
    if (sizes.empty()) return false;
    for (const Integer& size : sizes) sum_.add(method_.part_of(size));
    add(narrowed(submatrix(a, rest.rows, rest.cols)), Lone::gone);
    return true;
  }

  void add_core(const IntegerMatrix& a, const Integer& scale) {
    for (const auto& [value, count] : method_.of_core(a).divisors) {
      sum_.add(scale == 1 ? value : method_.part_of(value * scale), count);
    }
  }

  const DivisorMethod& method_;
  const Context& context_;
  CyclicSum sum_;
};

}  // namespace

ElementaryDivisors divisors_by_cores(const IntegerMatrix& a, const DivisorMethod& method,
                                     const Context& context) {
  CoreSearch search(method, context);
  search.add(a, CoreSearch::Lone::sought);
  return search.result();
}

}  // namespace exalin::detail
