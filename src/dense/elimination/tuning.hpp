#pragma once
#include <cstddef>

// How elimination over finite rings cuts its work into panels and shares it among threads.

namespace exalin::detail::tuning {

/// A thread takes at least this many panel widths of the columns of a triangular solve.
inline std::size_t panels_per_slab = 4;
/// Up to so many threads eliminate by slabs of columns, one thread ahead of the others. There are
/// about `look_ahead_slabs`, each of 1 to `look_ahead_reach` times `look_ahead_unit` panels.
inline unsigned look_ahead_threads = 4;
inline std::size_t look_ahead_slabs = 16;
inline std::size_t look_ahead_unit = 8;
inline std::size_t look_ahead_reach = 2;
/// Scattered pivot columns are copied for at least this many rows at a time.
inline std::size_t gathered_rows = 4096;
/// The vectors of a semi-echelon basis clean in panels of between these sizes.
inline std::size_t smallest_panel = 32;
inline std::size_t largest_panel = 512;

}  // namespace exalin::detail::tuning
