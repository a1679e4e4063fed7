#pragma once
#include <exalin/divisors.hpp>

#include <optional>
#include <set>
#include <vector>

#include "sparse/elimination/peeling.hpp"

namespace exalin::detail::sparse {

/// The primes of the numbers that an elimination has divided by. At all others it has kept the
/// elementary divisors.
class InvertedPrimes {
 public:
  explicit InvertedPrimes(const Context& context) : context_(context) {}

  void add(const Integer& value);
  /// Says whether any is not 1.
  bool add_all(const std::vector<Integer>& values);

  /// A number with all those primes, and no others.
  [[nodiscard]] const Integer& product();

  /// The divisors of A at the primes of `primes_of`, from those that are right but for the inverted
  /// ones. Nothing if the dense code is faster than an elimination for each.
  [[nodiscard]] std::optional<ElementaryDivisors> correct(const Peeled<Integer>& round,
                                                          const ElementaryDivisors& found,
                                                          const Integer& primes_of);

 private:
  const Context& context_;
  std::set<Integer> pending_;
  Integer product_ = 1;
  std::vector<Integer> factors_;  // Of the product: coprime, and no longer than what was added.
};

}  // namespace exalin::detail::sparse
