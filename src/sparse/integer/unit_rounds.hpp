#pragma once
#include <optional>
#include <vector>

#include "sparse/elimination/peeling.hpp"

namespace exalin::detail::sparse {

/// The nonzero rows of the Hermite form, where no minor has more bits than `minor_bits`.
[[nodiscard]] Rows<Integer> hermite_of_core(Rows<Integer> a, double minor_bits,
                                            const Context& context);

/// Rounds of unit pivots. The integer vectors modulo the rows of A are those in the columns of the
/// core that is left, modulo its rows.
class UnitRounds {
 public:
  /// Pivots are taken in the allowed columns; an empty list allows all.
  UnitRounds(Rows<Integer> a, std::vector<bool> is_allowed, const Context& context);

  /// Ascending.
  [[nodiscard]] const Indices& core_cols() const { return core_cols_; }
  /// Its Hermite basis.
  [[nodiscard]] const Rows<Integer>& core_form() const { return core_; }

  /// A homomorphism to the quotient by a Hermite basis, from its values on the core's columns to
  /// those on all: a row for each. They are not reduced.
  [[nodiscard]] Rows<Integer> extended(Rows<Integer> values, const Rows<Integer>& basis) const;

 private:
  enum class Outcome { smaller_core, stuck, hermite_form };

  Outcome take_round();
  Outcome accept(Peeled<Integer> round, Rows<Integer> complement);
  [[nodiscard]] bool is_worthwhile(const Peeled<Integer>& round) const;

  const Context& context_;
  double minor_bits_;
  Rows<Integer> core_;
  Indices core_cols_;
  std::vector<bool> is_allowed_;  // For the columns of the core.
  std::vector<Peeled<Integer>> rounds_;
  std::optional<std::size_t> first_euclid_round_;
};

}  // namespace exalin::detail::sparse
