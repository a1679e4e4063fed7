#pragma once
#include <cstddef>

// How sparse elimination chooses its pivots, samples a Schur complement and turns dense. They may
// affect which basis is found where none is canonical.

namespace exalin::detail::tuning {

/// A stuck search for pivots gives up the columns of a row one by one, up to this many.
inline std::size_t patient_row_length = 8;
/// Over Q, only entries 1 and -1 become pivots if they have this share of all entries.
inline double sign_share = 0.75;
/// Other pivots bring long fractions, which up to this many cells cost more than they save.
inline double rational_dense_cells = 1 << 22;

/// From this many vectors on, sparse arithmetic is tried first on one in each so many.
inline std::size_t trial_columns = 4096;
inline unsigned trial_stride = 37;
/// An entry of a stored Schur complement costs the next round as much as this many products.
inline double stored_entry_products = 30;
/// Their number is estimated from about this many rows.
inline std::size_t fill_sample_rows = 256;
/// From this many panels of free columns on, the rank looks for pivots in a second order of the
/// rows, and takes them if they leave at most this share of those columns.
inline std::size_t second_search_panels = 128;
inline double second_search_share = 0.9;
/// The lanes of rings that have no kernel, and how many of them cost as much as a full set. The
/// first is a multiple of 64, as a panel of bits or trits must start on a word.
inline std::size_t general_lanes = 256;
inline std::size_t general_lanes_per_term_time = 2;
/// The steps between two polls, and so the residuals that are stored at once.
inline std::size_t steps_at_once = 2048;
/// Random combinations of rows draw their coefficients from a pool of this many vectors.
inline std::size_t coefficient_pool = 4096;
/// The fewest and the most such combinations at once. The latter is at least 256.
inline std::size_t smallest_sample = 64;
inline std::size_t largest_sample = 1024;
/// Random vectors beyond a dimension, so that they nearly always span it even over GF(2). With
/// very few, block Wiedemann fails its checks.
inline std::size_t spare_vectors = 20;
/// The echelon form reduces this many rows at once, and then inserts them.
inline std::size_t sweep_batch = 128;
/// Over a finite ring, the batches double from this size on.
inline std::size_t first_sweep_batch = 8;
/// It turns dense once reduced rows are this long and fill this share of the open columns, or once
/// integers have grown by this many words.
inline double sweep_dense_length = 24;
inline double sweep_dense_share = 0.05;
inline std::size_t sweep_growth_words = 8;

// In nanoseconds. An elimination in order takes one of the first two for a product, and the third
// for an entry of fill-in.
inline double word_term_time = 5;
inline double general_term_time = 60;
inline double filled_entry_time = 40;
/// It gives up between these shares of its rival's time, the earlier the fewer rows are done.
inline double least_race_share = 0.05;
inline double most_race_share = 0.5;
/// A form by structural pivots takes these for an entry of A and for a cell of the result, beside
/// the work on the Schur complement.
inline double pivot_route_time = 400;
inline double form_cell_time = 50;
/// With rows of this mean length, independent blocks that are full go to the dense code.
inline double full_block_length = 12;
/// An entry modulo one more prime.
inline double residue_time = 25;
/// A fraction is taken from its residue, pending the proof, if the modulus has these bits to spare.
inline std::size_t spare_fraction_bits = 16;

}  // namespace exalin::detail::tuning
