#pragma once
#include <cstddef>

// The cutoffs of this folder. The truth of no answer depends on them.

namespace exalin::detail::tuning {

/// The columns that the Howell form eliminates at once: the inner dimension of its large products.
inline constexpr std::size_t howell_panel = 256;
/// The rows that are reduced together by a Howell basis.
inline constexpr std::size_t howell_reduction_rows = 512;
/// A matrix with this many rows more than twice its columns is first cut down to rows that span
/// the same, since a transform on all rows would cost the cube of their number.
inline constexpr std::size_t howell_spare_rows = 32;

}  // namespace exalin::detail::tuning
