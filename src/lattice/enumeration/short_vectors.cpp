#include <exalin/memory_budget.hpp>
#include <exalin/short_vectors.hpp>

#include <algorithm>
#include <map>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/enumeration/enumeration.hpp"
#include "lattice/enumeration/found_vectors.hpp"

namespace exalin {
namespace detail {
namespace {

// A search up to a bound of the caller's.
class BoundedSearch {
 public:
  BoundedSearch(const RationalMatrix& gram, const Rational& bound,
                const ShortVectorOptions& options, const Context& context)
      : lattice_(gram, context), nonnegative_(options.nonnegative), context_(context) {
    if (bound.sign() < 0) throw InvalidArgument("the bound on the norm is negative");
    const Rational scaled = bound / lattice_.unit;
    scaled_bound_ = scaled.numerator() / scaled.denominator();
  }

  [[nodiscard]] const DefiniteLattice& lattice() const { return lattice_; }
  /// What one norm takes, as an Integer and then as a Rational.
  [[nodiscard]] double norm_bytes() const {
    const std::size_t bits =
        std::max(scaled_bound_.bit_length() + lattice_.unit.numerator().bit_length(),
                 lattice_.unit.denominator().bit_length());
    return 3 * integer_matrix_bytes(1, 1, std::max(static_cast<double>(bits), 32.0));
  }

  /// Returns a lower bound on the number of vectors, negative entries included.
  double require_countable() const {
    if (scaled_bound_.is_zero()) return 0;
    SearchTree tree;
    for (const Rational& weight : lattice_.weights) {
      tree.weights.push_back(nearby_double(weight / scaled_bound_));
    }
    const double fewest = tree.fewest_leaves();
    if (fewest > 0x1p62) throw LimitExceeded("there are more than 2^62 vectors within the bound");
    return fewest;
  }

  void run(VectorQuery::Wanted wanted, const std::function<bool(FoundVectors&)>& take) const {
    enumerate_vectors(lattice_, {scaled_bound_, wanted, nonnegative_}, take, context_);
  }

 private:
  DefiniteLattice lattice_;
  Integer scaled_bound_;
  bool nonnegative_;
  const Context& context_;
};

}  // namespace
}  // namespace detail

ShortVectors short_vectors(const RationalMatrix& gram, const Rational& bound,
                           const ShortVectorOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  const detail::BoundedSearch search(gram, bound, options, context);
  std::size_t bits = 0;
  // Sorting takes a second copy, and a key of two words.
  const auto bytes_for = [&](double count) {
    const double vector_bytes =
        detail::integer_matrix_bytes(1, gram.cols(), static_cast<double>(bits));
    return count * (2 * vector_bytes + search.norm_bytes() + 16);
  };
  const double fewest = search.require_countable();
  if (!options.nonnegative) {
    detail::require_memory(context, bytes_for(fewest), "even a part of the list of short vectors");
  }

  std::vector<detail::FoundVectors> parts;
  std::size_t count = 0;
  search.run(detail::VectorQuery::Wanted::vectors, [&](detail::FoundVectors& found) {
    count += found.norms.size();
    const std::size_t width = detail::entry_bytes(found.vectors);
    bits = std::max(bits, width < sizeof(Integer) ? 8 * width - 1 : found.vectors.bit_length());
    detail::require_room_to_grow(context, bytes_for(static_cast<double>(count)), count, "vectors");
    found.norms.shrink_to_fit();
    parts.push_back(std::move(found));
    return true;
  });

  detail::FoundVectors all = merge_and_sort_found(std::move(parts), gram.cols(), bits, context);
  ShortVectors result{std::move(all.vectors), {}};
  result.norms.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (i % 65536 == 0) detail::poll(context);
    const bool repeats = i > 0 && all.norms[i] == all.norms[i - 1];
    result.norms.push_back(repeats ? result.norms.back()
                                   : search.lattice().given_norm(all.norms[i]));
  }
  return result;
}

std::uint64_t count_short_vectors(const RationalMatrix& gram, const Rational& bound,
                                  const ShortVectorOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  const detail::BoundedSearch search(gram, bound, options, context);
  search.require_countable();
  std::uint64_t count = 0;
  search.run(detail::VectorQuery::Wanted::count, [&](const detail::FoundVectors& found) {
    count += found.norms.size() + found.others;
    return true;
  });
  return count;
}

std::vector<NormCount> count_short_vectors_by_norm(const RationalMatrix& gram,
                                                   const Rational& bound,
                                                   const ShortVectorOptions& options,
                                                   const Context& context) {
  const MemoryBudget budget(context);
  constexpr double bytes_beside_a_norm = 64;
  const detail::BoundedSearch search(gram, bound, options, context);
  search.require_countable();
  std::map<Integer, std::uint64_t> counts;
  search.run(detail::VectorQuery::Wanted::norms, [&](const detail::FoundVectors& found) {
    for (const Integer& norm : found.norms) ++counts[norm];
    for (std::size_t norm = 0; norm < found.tally.size(); ++norm) {
      if (found.tally[norm] > 0) counts[norm] += found.tally[norm];
    }
    detail::require_room_to_grow(
        context, static_cast<double>(counts.size()) * (search.norm_bytes() + bytes_beside_a_norm),
        counts.size(), "different norms");
    return true;
  });
  std::vector<NormCount> result;
  result.reserve(counts.size());
  for (const auto& [norm, count] : counts) {
    result.push_back({search.lattice().given_norm(norm), count});
  }
  return result;
}

void for_each_short_vector(const RationalMatrix& gram, const Rational& bound,
                           const ShortVectorVisitor& visit, const ShortVectorOptions& options,
                           const Context& context) {
  const MemoryBudget budget(context);
  if (!visit) throw InvalidArgument("the function to call for each short vector is empty");
  const detail::BoundedSearch search(gram, bound, options, context);
  std::vector<Integer> vector(gram.cols());
  search.run(detail::VectorQuery::Wanted::vectors, [&](const detail::FoundVectors& found) {
    for (std::size_t i = 0; i < found.norms.size(); ++i) {
      if (i % 16 == 0) detail::poll(context);
      detail::visit_entries(found.vectors, [&](const auto* all) {
        std::copy_n(all + i * vector.size(), vector.size(), vector.begin());
      });
      if (!visit(vector, search.lattice().given_norm(found.norms[i]))) return false;
    }
    return true;
  });
}

ShortVectors short_vectors(const IntegerMatrix& gram, const Rational& bound,
                           const ShortVectorOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  return short_vectors(RationalMatrix(gram), bound, options, context);
}

std::uint64_t count_short_vectors(const IntegerMatrix& gram, const Rational& bound,
                                  const ShortVectorOptions& options, const Context& context) {
  const MemoryBudget budget(context);
  return count_short_vectors(RationalMatrix(gram), bound, options, context);
}

std::vector<NormCount> count_short_vectors_by_norm(const IntegerMatrix& gram, const Rational& bound,
                                                   const ShortVectorOptions& options,
                                                   const Context& context) {
  const MemoryBudget budget(context);
  return count_short_vectors_by_norm(RationalMatrix(gram), bound, options, context);
}

void for_each_short_vector(const IntegerMatrix& gram, const Rational& bound,
                           const ShortVectorVisitor& visit, const ShortVectorOptions& options,
                           const Context& context) {
  const MemoryBudget budget(context);
  for_each_short_vector(RationalMatrix(gram), bound, visit, options, context);
}

}  // namespace exalin
