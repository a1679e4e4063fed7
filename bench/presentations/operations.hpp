#pragma once
#include <exalin/elimination.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "presentations/families.hpp"

namespace presentations {

struct Problem {
  AnyMatrix a;
  /// The rows to solve for, or to reduce.
  std::optional<AnyMatrix> b = std::nullopt;
  /// Vectors are columns: kernels and solutions are those on the right.
  bool is_transposed = false;
};

Problem stored(const Problem& problem, Storage storage);

/// What an answer says, and so how it changes with the presentation.
enum class Meaning {
  rank,              ///< One number.
  determinant,       ///< One number.
  inverse,           ///< One matrix, or none.
  square,            ///< One matrix.
  echelon,           ///< The form; then, if asked for, `left` and `relations`.
  hermite,           ///< The form.
  basis,             ///< Any basis of the lattice.
  kernel,            ///< The canonical one.
  solution,          ///< One matrix, or none.
  remainder,         ///< One matrix.
  membership,        ///< One number, 0 or 1.
  divisors,          ///< The nonzero ones; and, if asked for, the Smith form, `left` and `right`.
  group,             ///< The same divisors; the generators and the coordinates.
  largest_divisor,   ///< One number.
  ranks_modulo_six,  ///< Modulo 2, and modulo 3.
  two_parts,         ///< The power of 2 in each nonzero divisor.
  characteristic_polynomial,  ///< The coefficients, constant first.
  minimal_polynomial,         ///< Likewise.
};

struct Answer {
  std::vector<Rational> numbers = {};
  std::vector<AnyMatrix> matrices = {};
  std::optional<exalin::RankProfile> profile = std::nullopt;
};

struct Operation {
  std::string_view name;
  Meaning meaning;
  Answer (*run)(const Problem&, const exalin::Context&);
  bool has_transforms = false;

  [[nodiscard]] bool is_for(const Ring& ring, const Family& family) const;
  /// Rows and columns stand for the same basis.
  [[nodiscard]] bool is_on_endomorphisms() const;
  [[nodiscard]] bool needs_square() const;
};

std::span<const Operation> all_operations();

/// A matrix of the family, in a shape for which the operation has something to find.
Problem plain_problem(const Operation& operation, const Family& family, const Ring& ring,
                      std::size_t size, std::uint64_t seed);

}  // namespace presentations
