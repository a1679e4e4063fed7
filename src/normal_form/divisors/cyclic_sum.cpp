#include "normal_form/divisors/cyclic_sum.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/limits.hpp"

namespace exalin::detail {
namespace {

void append_run(std::vector<DivisorRun>& runs, Integer value, std::size_t count) {
  if (runs.empty() || runs.back().value != value) runs.push_back({std::move(value), 0});
  runs.back().count += count;
}

// With t more summands of order v, divisor i becomes lcm(d_(i-t), gcd(d_i, v)), where divisors
// before the first are 1, and those after the last 0.
std::vector<DivisorRun> with_summands(std::vector<DivisorRun> later, const Integer& order,
                                      std::size_t count) {
  std::vector<DivisorRun> earlier = later;
  earlier.insert(earlier.begin(), {1, count});
  later.push_back({0, count});
  std::vector<DivisorRun> chain;
  for (auto e = earlier.begin(), l = later.begin(); e != earlier.end();) {
    const std::size_t length = std::min(e->count, l->count);
    append_run(chain, lcm(e->value, gcd(l->value, order)), length);
    if ((e->count -= length) == 0) ++e;
    if ((l->count -= length) == 0) ++l;
  }
  return chain;
}

}  // namespace

void CyclicSum::add(const ElementaryDivisors& divisors, const Integer& scale) {
  for (const auto& [value, count] : divisors.divisors) add(value * scale, count);
}

ElementaryDivisors CyclicSum::divisors(const Context& context) const {
  ElementaryDivisors chain;
  for (const auto& [order, count] : counts_) {
    poll(context);
    if (count == 0) continue;
    if (chain.rank == 0 || (order % chain.divisors.back().value).is_zero()) {
      append_run(chain.divisors, order, count);
    } else {
      chain.divisors = with_summands(std::move(chain.divisors), order, count);
    }
    chain.rank += count;
  }
  return chain;
}

ElementaryDivisors collect_runs(std::vector<Integer> list) {
  ElementaryDivisors result{list.size(), {}};
  for (Integer& value : list) append_run(result.divisors, std::move(value), 1);
  return result;
}

}  // namespace exalin::detail
