#pragma once
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "sparse/storage/rows.hpp"

// The reduced echelon form over Q from those modulo primes. The number of primes follows the length
// of the result, however long the numbers of an exact elimination would grow.

namespace exalin::detail::sparse {

/// The primes descend from here. It is not near 2^62, lest powers of 2 have small residues.
inline constexpr std::uint64_t primes_start = 0x3c6ef372fe94f82b;

struct PrimesJob {
  /// The order of the columns, as for `eliminate_in_order`.
  std::span<const Index> keys;
  /// The time of another method, if numerator and denominator have so many bits together.
  std::function<double(double bits)> rival_time;
  /// If the elimination in order loses, this gives the form modulo a prime below 2^31 in about
  /// `other_time`. It may be missing, or give nothing.
  std::function<std::optional<Rows<Integer>>(Rows<Integer>, const Context&)> other_form = nullptr;
  double other_time = 0;
};

/// Of a matrix over Z, with sorted rows if the keys ascend, and else with the pivots first. It is
/// proved. Nothing if the rival is likely to be faster.
[[nodiscard]] std::optional<Rows<Rational>> form_by_primes(const Rows<Integer>& a,
                                                           const PrimesJob& job,
                                                           const Context& context);

/// The same bits for any entry of the form, roughly, by Hadamard's bound.
[[nodiscard]] double most_fraction_bits(const Rows<Integer>& a);

/// One operation on such a fraction.
[[nodiscard]] double fraction_time(double bits);

}  // namespace exalin::detail::sparse
