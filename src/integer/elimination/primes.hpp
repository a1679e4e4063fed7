#pragma once
#include <exalin/context.hpp>
#include <exalin/ring.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "backend/cheap_primes.hpp"
#include "core/step.hpp"
#include "dense/storage/archiving.hpp"

// Work over Z modulo many primes.

namespace exalin::detail {

[[nodiscard]] Ring prime_field(std::uint64_t prime);

/// Gives the residues of a list of integers modulo a prime, or nothing to pass that prime over.
/// Several threads may call it at once.
using ResidueFunction = std::function<std::optional<std::vector<Integer>>(std::uint64_t prime)>;

/// The integers of least size with those residues, modulo primes of at least `bits` > 0 in all.
[[nodiscard]] std::vector<Integer> remainder_until(double bits, const ResidueFunction& residues,
                                                   std::string_view phase, const Context& context);

/// The same, for a function that takes up to `batch` primes at once. A step gets the state.
using ResidueLists = std::vector<std::optional<std::vector<Integer>>>;
using BatchFunction = std::function<ResidueLists(std::span<const std::uint64_t> primes)>;
[[nodiscard]] std::vector<Integer> remainder_in_batches(double bits, std::size_t batch,
                                                        const BatchFunction& residues,
                                                        std::string_view phase,
                                                        const Context& context,
                                                        Step* step = nullptr);
/// The same, with the primes below 2^prime_bits, for methods that take those as fast as small ones.
[[nodiscard]] std::vector<Integer> remainder_by_long_primes(
    double bits, std::size_t prime_bits, std::size_t batch, const BatchFunction& residues,
    std::string_view phase, const Context& context, Step* step = nullptr);

}  // namespace exalin::detail
