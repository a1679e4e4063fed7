#pragma once
#include <cstddef>
#include <optional>

#include "sparse/elimination/peeling.hpp"

// The choice among the methods for echelon forms over finite rings and Q.

namespace exalin::detail::sparse {

/// A form can be read off the kernel, for which any pivots will do. That pays if the kernel is
/// smaller than the row space, or is itself the goal.
enum class ViaKernel { if_small, unless_wide, never };

/// As `swept_form`, or nothing if the dense code is likely to be faster.
[[nodiscard]] std::optional<Rows<Integer>> form_unless_dense(Rows<Integer> a,
                                                             std::size_t first_wanted,
                                                             ViaKernel via, const Context& context);
[[nodiscard]] std::optional<Rows<Rational>> form_unless_dense(Rows<Rational> a,
                                                              std::size_t first_wanted,
                                                              ViaKernel via,
                                                              const Context& context);

/// What is cheap to learn over Z/n.
struct UnitForm {
  /// The Howell form, if elimination in order finds that all its pivots are 1.
  std::optional<Rows<Integer>> form;
  bool suits_dense_code = false;
};
[[nodiscard]] UnitForm unit_form(Rows<Integer> a, const Context& context);

/// The time to apply the Schur complement in lanes and eliminate it, as a rival for an elimination
/// in order. Over Z and Q, it is that modulo a prime.
template <class Value>
[[nodiscard]] double complement_rival_time(const Peeled<Value>& a);

/// Over Q: a reduced echelon form in the order of `keys_of_peeling`, if that is cheap.
[[nodiscard]] std::optional<Rows<Rational>> form_in_peeled_order(const Peeled<Rational>& a,
                                                                 const Context& context);

}  // namespace exalin::detail::sparse
