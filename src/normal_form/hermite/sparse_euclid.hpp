#pragma once
#include <cstddef>
#include <optional>
#include <vector>

#include "normal_form/hermite/term_matrix.hpp"

// Euclid's algorithm on listed rows. Nothing beats it on a matrix that is nearly triangular or very
// sparse, and on any other its entries explode. So it runs on a budget, of a few operations for
// each entry of the dense matrix.

namespace exalin::detail::forms {

/// The rows of both parts generate the lattice of A.
struct PartialEchelon {
  EchelonBasis top;  ///< With its pivots before `next_col`.
  std::size_t next_col = 0;
  TermMatrix rest;  ///< Nonzero rows, given from `next_col` on. They are hardly longer than in A.
};

/// As many leading columns as are cheap; nothing if those have less than this share of the pivots.
[[nodiscard]] std::optional<PartialEchelon> cheap_echelon(const IntegerMatrix& a,
                                                          double least_share,
                                                          const Context& context);

/// An echelon basis, unless that takes more than about `most_work` multiply-adds.
[[nodiscard]] std::optional<EchelonBasis> echelon_within(TermMatrix a, std::size_t most_work,
                                                         const Context& context);

/// The positive entries of an equivalent diagonal matrix, if that is cheap.
[[nodiscard]] std::optional<std::vector<Integer>> cheap_diagonal(TermMatrix a,
                                                                 const Context& context);

}  // namespace exalin::detail::forms
