#include "normal_form/divisors/bound_migration.hpp"

#include <cstddef>
#include <vector>

#include "core/step.hpp"
#include "integer/local/prime_exponents.hpp"
#include "integer/storage/archiving.hpp"

namespace exalin::detail {

std::optional<DivisorBound> bound_of_version_one(const IntegerMatrix& a, const Context& context) {
  if (context.checkpoint == nullptr) return std::nullopt;
  // What `value` is. With the product of all divisors, `guess` divides the last.
  enum class Kind { largest, multiple_of_largest, product };
  std::size_t rank = 0;
  Kind kind = Kind::largest;
  Integer value;
  Integer guess;
  Step step(context, elimination_nanoseconds(a, context), "bound of the divisors", a);
  if (!step.recall(rank, kind, value, guess)) return std::nullopt;
  DivisorBound bound{std::vector<Integer>(rank, 1), value, guess, 0};
  if (kind == Kind::product) {
    bound.known.back() = guess;
    bound.slack = value / guess;
    bound.product = value;
  }
  return bound;
}

}  // namespace exalin::detail
