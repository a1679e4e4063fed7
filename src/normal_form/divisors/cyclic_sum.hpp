#pragma once
#include <exalin/divisors.hpp>

#include <cstddef>
#include <map>

namespace exalin::detail {

/// A direct sum of cyclic groups, Z/1 included, on its way to the Smith form.
class CyclicSum {
 public:
  /// The order is positive.
  void add(const Integer& order, std::size_t count = 1) { counts_[order] += count; }
  void add(const ElementaryDivisors& divisors, const Integer& scale = 1);

  [[nodiscard]] ElementaryDivisors divisors(const Context& context) const;

 private:
  std::map<Integer, std::size_t> counts_;
};

/// For a list in which each entry divides the next.
[[nodiscard]] ElementaryDivisors collect_runs(std::vector<Integer> list);

}  // namespace exalin::detail
