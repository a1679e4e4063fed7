#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

// Characteristic polynomials by arithmetic in Z itself. Coefficients are listed constant first.

namespace exalin::detail {

/// By the method of Berkowitz, "On computing the determinant in small parallel time using a small
/// number of processors". For few rows with long entries.
[[nodiscard]] std::vector<Integer> berkowitz_coefficients(const IntegerMatrix& a,
                                                          const Context& context);
[[nodiscard]] double berkowitz_nanoseconds(std::size_t size, double entry_bits);

/// Of det(x diag(denominators) - A), from all principal minors, for very few rows.
[[nodiscard]] std::vector<Integer> coefficients_by_minors(const IntegerMatrix& a,
                                                          std::span<const Integer> denominators,
                                                          const Context& context);

/// An order of the positions in which each row ends one place after the diagonal at the latest, if
/// a few walks find one. Tridiagonal and companion matrices, or their transposes, have one.
[[nodiscard]] std::optional<std::vector<std::size_t>> hessenberg_order(const IntegerMatrix& a);
/// The products that the next function takes for each coefficient.
[[nodiscard]] double hessenberg_terms(const IntegerMatrix& h);
/// Of det(x diag(denominators) - H), where H is in that order.
[[nodiscard]] std::vector<Integer> hessenberg_coefficients(const IntegerMatrix& h,
                                                           std::span<const Integer> denominators,
                                                           const Context& context);

}  // namespace exalin::detail
