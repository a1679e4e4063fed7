#pragma once
#include <cstddef>

// The choice among the methods for Hermite forms, and their budgets and block sizes. They may
// affect which transform is found, but not the form.

namespace exalin::detail::tuning {

/// A basis among the rows is chosen again if its squared lengths have so many needless bits.
inline double excess_bits_per_row = 0.5;
/// A bit of the entries of an inverse costs as much as this many bits of a determinant.
inline std::size_t inverse_cost_in_determinants = 10;
/// A divisor with less than this share of Hadamard's bits is of little help for the determinant.
inline double known_determinant_share = 0.15;
/// Up to so many columns without a pivot are always found as combinations of the others.
inline std::size_t few_free_columns = 8;

/// Moving an entry into or out of a dense product costs as much as this many multiply-adds.
inline std::size_t entry_move_cost = 6;
/// Division by an echelon basis goes entry by entry for up to this many pivots.
inline std::size_t division_leaf_pivots = 8;
/// The rows that are divided together.
inline std::size_t division_rows = 256;
/// The rows of a basis that are reduced together, once a row takes more than
/// `reduction_work_per_term` multiply-adds for each of its entries.
inline std::size_t reduction_rows = 48;
inline std::size_t reduction_work_per_term = 32;
/// A row joins such a block only if its quotients there have at most this many bits.
inline std::size_t reduction_quotient_bits = 32;
/// Euclid's algorithm on listed rows may spend this many multiply-adds, and these for each entry.
inline std::size_t euclid_base_work = 4000;
inline std::size_t euclid_work_per_entry = 4;
/// A column is begun only if this many rounds of Euclid's algorithm on it are within that budget.
inline std::size_t euclid_rounds = 8;
/// After each so many columns, their work shows whether the budget can last.
inline std::size_t euclid_forecast_cols = 8;
/// Rows that have grown by more bits than this are not handed on to the dense method.
inline std::size_t euclid_growth_bits = 4;
/// Nor are they, unless this share of the pivots has been found.
inline double euclid_least_share = 0.125;
/// A Howell form is cheaper than further congruences if its modulus has at most this many bits,
/// and these for each congruence so far.
inline std::size_t howell_base_bits = 48;
inline std::size_t howell_bits_per_congruence = 6;
/// About so many products of words are one task when a congruence is imposed.
inline std::size_t congruence_task_work = 1 << 16;
/// With this many rows for each column, congruences are always imposed one by one.
inline std::size_t thin_rows_per_column = 128;
/// Systems with up to this many unknowns, and bits in a minor, are solved by Cramer's rule.
inline constexpr std::size_t small_system_capacity = 40;
inline std::size_t small_system_size = small_system_capacity;
inline std::size_t small_system_bits = 8192;
/// But not for more right sides than this: lifting is faster then.
inline std::size_t small_system_sides = 48;
/// The further rows of a small, tall matrix whose minors may give a short modulus at once.
inline std::size_t rows_for_minors = 3;

}  // namespace exalin::detail::tuning
