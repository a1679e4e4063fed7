#pragma once
#include "backend/cpu/tuning.hpp"
#include "backend/requests.hpp"
#include "kernel/modulus_bounds.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail {

[[nodiscard]] inline ProductCosts cpu_costs(Layout layout) {
  const auto& tuned = tuning::of(layout);
  return {tuned.nanoseconds, tuned.packed_rows, tuned.strassen};
}

[[nodiscard]] inline PrimeRanges cpu_primes() {
  return {tuning::least_worthwhile_prime, largest_unsplit_modulus, largest_whole_modulus};
}

}  // namespace exalin::detail
