#include "lattice/enumeration/found_vectors.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <span>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

std::vector<Integer> exact_candidate_norms(const DefiniteLattice& lattice, const VectorQuery& query,
                                           IntegerMatrix points, const Context& context) {
  for (std::size_t i = 0; query.centre && i < points.rows(); ++i) {
    std::vector<Integer> point = points.row(i);
    for (std::size_t j = 0; j < point.size(); ++j) {
      point[j] = point[j] * query.centre->denominator - query.centre->numerators[j];
    }
    points.set_row(i, point);
  }
  const IntegerMatrix images = multiply(points, lattice.gram, context);
  std::vector<Integer> norms(points.rows());
  for (std::size_t i = 0; i < points.rows(); ++i) {
    const std::vector<Integer> point = points.row(i);
    const std::vector<Integer> image = images.row(i);
    for (std::size_t j = 0; j < point.size(); ++j) {
      fmpz_addmul(raw(norms[i]), raw(point[j]), raw(image[j]));
    }
  }
  return norms;
}

template <class Condition>
void keep_vectors_if(IntegerMatrix& vectors, std::vector<Integer>& norms,
                     const Condition& is_kept) {
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < norms.size(); ++i) {
    if (is_kept(i)) kept.push_back(i);
  }
  if (kept.size() == norms.size()) return;
  vectors = select_rows(vectors, kept);
  for (std::size_t i = 0; i < kept.size(); ++i) std::swap(norms[i], norms[kept[i]]);
  norms.resize(kept.size());
}

// The entries fit the target's storage.
void copy_vectors_to(IntegerMatrix& target, std::size_t first_row, const IntegerMatrix& source) {
  const std::size_t count = source.rows() * source.cols();
  visit_entries(target, [&]<class Entry>(Entry* all) {
    Entry* to = all + first_row * target.cols();
    if (entry_bytes(source) == sizeof(Entry)) {
      std::copy_n(entries<Entry>(source), count, to);
      return;
    }
    visit_entries(source, [&](const auto* from) {
      for (std::size_t i = 0; i < count; ++i) store(to[i], from[i]);
    });
  });
}

IntegerMatrix with_positive_leads(const IntegerMatrix& vectors) {
  // This storage holds the negatives too.
  IntegerMatrix result = zero_matrix_for_bits(vectors.rows(), vectors.cols(), vectors.bit_length());
  copy_vectors_to(result, 0, vectors);
  visit_entries(result, [rows = result.rows(), cols = result.cols()]<class Entry>(Entry* row) {
    for (std::size_t i = 0; i < rows; ++i, row += cols) {
      Entry* lead = std::find_if(row, row + cols, [](const Entry& x) { return word_of(x) != 0; });
      if (*lead > 0) continue;
      for (; lead != row + cols; ++lead) *lead = static_cast<Entry>(-*lead);
    }
  });
  return result;
}

bool comes_before_in(const FoundVectors& found, std::size_t a, std::size_t b) {
  if (found.norms[a] != found.norms[b]) return found.norms[a] < found.norms[b];
  return visit_entries(found.vectors, [&, cols = found.vectors.cols()](const auto* all) {
    return std::lexicographical_compare(all + a * cols, all + (a + 1) * cols, all + b * cols,
                                        all + (b + 1) * cols);
  });
}

// Sorts by the norm, and then each run of ties by as many further entries as fit into a word.
class VectorSorter {
 public:
  struct Key {
    std::uint64_t digits;
    std::size_t position;
  };

  VectorSorter(const FoundVectors& found, const Context& context)
      : found_(found), context_(context), cols_(found.vectors.cols()) {}

  std::vector<Key> sorted() {
    std::vector<Key> keys(found_.norms.size());
    for (std::size_t i = 0; i < keys.size(); ++i) keys[i].position = i;
    const std::size_t norm_bits = std::ranges::max_element(found_.norms)->bit_length();
    if (norm_bits > 62 || entry_bytes(found_.vectors) == sizeof(Integer)) {
      sort(keys, [&](Key a, Key b) { return comes_before_in(found_, a.position, b.position); });
      return keys;
    }
    for (Key& key : keys) key.digits = to_word(found_.norms[key.position]);
    measure_columns();
    refine(keys, 0, norm_bits);
    return keys;
  }

 private:
  template <class Less>
  void sort(std::span<Key> keys, const Less& less) {
    std::uint16_t comparisons = 0;
    std::sort(keys.begin(), keys.end(), [&](Key a, Key b) {
      if (++comparisons == 0) poll(context_);
      return less(a, b);
    });
  }

  void measure_columns() {
    std::vector<std::uint32_t> digits(cols_);  // Those that differ from the sign bit.
    visit_entries(found_.vectors, [&](const auto* row) {
      for (std::size_t i = 0; i < found_.norms.size(); ++i, row += cols_) {
        if (i % 65536 == 0) poll(context_);
        for (std::size_t j = 0; j < digits.size(); ++j) {
          digits[j] |= static_cast<std::uint32_t>(word_of(row[j]) ^ (word_of(row[j]) >> 63));
        }
      }
    });
    for (const std::uint32_t column : digits) widths_.push_back(std::bit_width(column) + 1);
  }

  // The vectors agree before the column `first`, and their keys have `used` bits so far.
  void refine(std::span<Key> keys, std::size_t first, std::size_t used) {
    std::size_t end = first;
    while (end < cols_ && (used += widths_[end]) <= 64) ++end;
    visit_entries(found_.vectors, [&](const auto* all) {
      for (Key& key : keys) {
        std::uint64_t digits = key.digits;
        for (std::size_t j = first; j < end; ++j) {
          // The 1 is half the range, which makes the entry non-negative.
          digits = ((2 * digits + 1) << (widths_[j] - 1)) +
                   static_cast<std::uint64_t>(word_of(all[key.position * cols_ + j]));
        }
        key.digits = digits;
      }
    });
    sort(keys, [](Key a, Key b) { return a.digits < b.digits; });
    for (std::size_t start = 0, stop = 1; start < keys.size(); start = stop++) {
      while (stop < keys.size() && keys[stop].digits == keys[start].digits) ++stop;
      if (start % 4096 == 4095) poll(context_);
      if (stop - start == 1 || end == cols_) continue;
      const std::span<Key> ties = keys.subspan(start, stop - start);
      for (Key& key : ties) key.digits = 0;
      refine(ties, end, 0);
    }
  }

  const FoundVectors& found_;
  const Context& context_;
  std::size_t cols_;
  std::vector<std::size_t> widths_;  // In bits, with the sign.
};

}  // namespace

void admit_candidates(const DefiniteLattice& lattice, const VectorQuery& query,
                      IntegerMatrix candidates, std::vector<Integer> norms, FoundVectors& found,
                      const Context& context) {
  if (norms.empty()) norms = exact_candidate_norms(lattice, query, candidates, context);
  keep_vectors_if(candidates, norms, [&](std::size_t i) { return norms[i] <= query.bound; });
  if (query.wanted == VectorQuery::Wanted::vectors || query.nonnegative) {
    found.vectors = multiply(candidates, lattice.basis, context);
    if (!query.centre) found.vectors = with_positive_leads(found.vectors);
  }
  if (query.nonnegative) {
    keep_vectors_if(found.vectors, norms, [&, cols = lattice.rank()](std::size_t i) {
      return visit_entries(found.vectors, [&](const auto* all) {
        return std::none_of(all + i * cols, all + (i + 1) * cols,
                            [](const auto& x) { return x < 0; });
      });
    });
  }
  found.norms = std::move(norms);
}

void require_room_to_grow(const Context& context, double bytes, std::size_t count,
                          std::string_view items) {
  try {
    require_memory(context, bytes, items);
  } catch (const MemoryLimitExceeded&) {
    throw MemoryLimitExceeded(
        fmt::format("the memory limit was reached after {} {}", count, items));
  }
}

std::size_t first_found(const FoundVectors& found) {
  std::size_t first = 0;
  for (std::size_t i = 1; i < found.norms.size(); ++i) {
    if (comes_before_in(found, i, first)) first = i;
  }
  return first;
}

FoundVectors merge_and_sort_found(std::vector<FoundVectors> parts, std::size_t cols,
                                  std::size_t bits, const Context& context) {
  std::size_t count = 0;
  for (const FoundVectors& part : parts) count += part.norms.size();
  FoundVectors all;
  all.vectors = zero_matrix_for_bits(count, cols, bits);
  if (count == 0) return all;
  all.norms.reserve(count);
  for (FoundVectors& part : parts) {
    poll(context);
    copy_vectors_to(all.vectors, all.norms.size(), part.vectors);
    std::ranges::move(part.norms, std::back_inserter(all.norms));
    part = {};
  }

  const std::vector<VectorSorter::Key> keys = VectorSorter(all, context).sorted();
  FoundVectors sorted;
  sorted.vectors = zero_matrix_for_bits(count, cols, bits);
  sorted.norms.reserve(count);
  visit_entries(sorted.vectors, [&]<class Entry>(Entry* target) {
    for (const VectorSorter::Key& key : keys) {
      if (sorted.norms.size() % 65536 == 0) poll(context);
      Entry* source = entries<Entry>(all.vectors) + key.position * cols;
      target = std::move(source, source + cols, target);
      sorted.norms.push_back(std::move(all.norms[key.position]));
    }
  });
  return sorted;
}

}  // namespace exalin::detail
