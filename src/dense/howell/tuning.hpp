#pragma once
#include <cstddef>

// The block sizes of elimination over Z/n.

namespace exalin::detail::tuning {

/// The columns that the Howell form eliminates at once: the inner dimension of its large products.
inline std::size_t howell_panel = 256;
/// The rows that are reduced together by a Howell basis.
inline std::size_t howell_reduction_rows = 512;
/// A matrix with this many rows more than twice its columns is first cut down to rows that span
/// the same, since a transform on all rows would cost the cube of their number.
inline std::size_t howell_spare_rows = 32;

}  // namespace exalin::detail::tuning
