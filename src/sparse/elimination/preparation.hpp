#pragma once
#include <algorithm>

#include "sparse/elimination/peeling.hpp"
#include "sparse/elimination/tuning.hpp"

// What rank, determinant, divisors and kernel do to a matrix before they eliminate it.

namespace exalin::detail::sparse {

/// Without zero lines, and with the fewer of them as columns: a pass costs a lane for each of
/// those.
template <class Value>
Rows<Value> tall_form(Rows<Value> a, const Context& context) {
  a = nonzero_part(std::move(a)).matrix;
  return a.cols > a.rows() ? transposed(a, context) : std::move(a);
}

/// Entries from the prime field keep the whole elimination there.
inline void narrow_to_prime_field(Rows<Integer>& a) {
  const Integer& prime = a.ring.characteristic();
  if (a.ring.degree() > 1 && std::ranges::all_of(a.values, [&](auto& x) { return x < prime; })) {
    a.ring = a.ring.base_ring();
  }
}
inline void narrow_to_prime_field(Rows<Rational>& /*a*/) {}

/// Over Q, pivots other than 1 and -1 bring long fractions, which a small matrix does not repay.
inline void forgo_costly_pivots(Peeled<Rational>& a) {
  const double cells = static_cast<double>(a.matrix.rows()) * static_cast<double>(a.matrix.cols);
  if (cells <= tuning::rational_dense_cells && !has_mostly_signs(a.matrix)) {
    a = unpeeled(std::move(a.matrix));
  }
}

}  // namespace exalin::detail::sparse
