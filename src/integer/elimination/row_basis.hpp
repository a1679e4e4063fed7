#pragma once
#include <exalin/elimination.hpp>
#include <exalin/rational_matrix.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "integer/elimination/placed_blocks.hpp"
#include "integer/elimination/scaling.hpp"
#include "integer/elimination/square_costs.hpp"
#include "integer/lifting/lifted_system.hpp"

// Ranks and rank profiles over Q, proved from both sides. Rows that are independent modulo a prime
// are independent. Each other row is shown to depend on them by its coordinates. If that fails, the
// prime was unlucky, and the next one is tried.

namespace exalin::detail {

class FewRows;

/// The rank profile of an integer matrix modulo a prime, ready to express vectors in its rows: by
/// lifting, or without fractions if the rows are few. Several threads may use it at once.
class RowBasis {
 public:
  RowBasis(const IntegerMatrix& a, std::uint64_t prime, const Context& context);
  /// For a profile that is already known.
  RowBasis(const IntegerMatrix& a, std::uint64_t prime, RankProfile profile,
           const Context& context);

  [[nodiscard]] std::size_t size() const { return profile_.rows.size(); }
  [[nodiscard]] const std::vector<std::size_t>& rows() const { return profile_.rows; }

  /// The X with X A[rows()] = B, or nothing if there is none over Q.
  [[nodiscard]] std::optional<RationalMatrix> coordinates(const IntegerMatrix& b,
                                                          const Context& context) const;
  /// Whether there is one.
  [[nodiscard]] bool spans(const IntegerMatrix& b, const Context& context) const;

  /// Whether so many right sides take too little time for a search for short coordinates.
  [[nodiscard]] bool is_cheap(std::size_t sides) const;
  struct SomeCoordinates {
    std::vector<PlacedBlock> found;  ///< Rows of X.
    std::vector<std::size_t> other_rows;
  };
  /// Those of the rows of B that turn up in a small part of the time that long ones would take.
  [[nodiscard]] SomeCoordinates short_coordinates(const IntegerMatrix& b,
                                                  const Context& context) const;

  /// The coordinates of these rows of A, if each is a combination of basis rows before it.
  [[nodiscard]] std::optional<RationalMatrix> coordinates_in_earlier_rows(
      const IntegerMatrix& a, std::span<const std::size_t> rows, const Context& context) const;

  /// Whether `rows()` is the start of the row rank profile of A over Q.
  [[nodiscard]] bool starts_profile(const IntegerMatrix& a, const Context& context) const;
  /// Whether the rows of A after the last of `rows()` add nothing to the rank.
  [[nodiscard]] bool spans_later_rows(const IntegerMatrix& a, const Context& context) const;

 private:
  void prepare(const IntegerMatrix& a, std::uint64_t prime, std::optional<Matrix> inverse,
               const Context& context, std::shared_ptr<SharedLifter> begun = nullptr);

  [[nodiscard]] IntegerMatrix in_column_order(const IntegerMatrix& b) const;
  /// The columns of B are in that order.
  [[nodiscard]] std::optional<RationalMatrix> solve(const IntegerMatrix& b,
                                                    const Context& context) const;

  RankProfile profile_;
  std::vector<std::size_t> column_order_;  // Pivot columns first.
  std::optional<SquareCosts> costs_;       // Unless the basis is empty, as is one of the next two.
  std::optional<LiftedSystem> system_;
  std::shared_ptr<FewRows> few_rows_;
};

/// The rank profile modulo a prime.
[[nodiscard]] RankProfile profile_modulo(const IntegerMatrix& a, std::uint64_t prime,
                                         const Context& context);

/// A basis whose rows are the row rank profile over Q.
[[nodiscard]] RowBasis proved_row_basis(const IntegerMatrix& a, const Context& context);
[[nodiscard]] std::size_t proved_rank(const IntegerMatrix& a, const Context& context);
/// The row rank profile over Q.
[[nodiscard]] std::vector<std::size_t> independent_rows(const IntegerMatrix& a,
                                                        const Context& context);
/// All rows of a square matrix as a basis, or nothing if one relation shows that it is singular.
[[nodiscard]] std::optional<RowBasis> basis_if_invertible(const IntegerMatrix& a,
                                                          const Context& context);

/// A[dependent] = coordinates * A[independent], where `independent` is the row rank profile.
struct RowRelations {
  std::vector<std::size_t> independent;
  std::vector<std::size_t> dependent;
  RationalMatrix coordinates;
};

[[nodiscard]] RowRelations row_relations(const IntegerMatrix& a, const Context& context);

/// The relations among the rows of A, once each is divided by its factor.
struct ScaledRelations {
  RowRelations relations;
  LineFactors row_factors;
};
[[nodiscard]] ScaledRelations scaled_relations(const IntegerMatrix& a, const Context& context);

}  // namespace exalin::detail
