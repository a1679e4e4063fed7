#include "backend/executor.hpp"

#include "backend/cpu/costs.hpp"
#include "backend/cpu/packed_factor.hpp"

namespace exalin::detail {

constinit Executor plain_executor;

bool Executor::try_product(const Operands& /*product*/, Sign /*sign*/, const Context& /*context*/) {
  return false;
}

std::optional<Pivots> Executor::try_elimination(const Block& /*a*/,
                                                const PanelRoom& /*next_inverse*/,
                                                const Context& /*context*/) {
  return std::nullopt;
}

std::unique_ptr<ResidentSquare> Executor::try_resident_square(const IntegerSquare& /*a*/) {
  return nullptr;
}

std::unique_ptr<ResidentFactor> Executor::resident_factor(std::size_t rows, std::size_t cols,
                                                          int largest) {
  return std::make_unique<PackedFactor>(rows, cols, largest);
}

ProductCosts Executor::costs(Layout layout) const { return cpu_costs(layout); }

PrimeRanges Executor::cheapest_primes() const { return cpu_primes(); }

}  // namespace exalin::detail
