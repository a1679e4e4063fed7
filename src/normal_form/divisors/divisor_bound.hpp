#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>

#include "dense/storage/archiving.hpp"

namespace exalin::detail {

/// What is proved about the elementary divisors of A before any prime is looked at.
struct DivisorBound {
  enum class Kind {
    largest,              ///< `value` is d_r.
    multiple_of_largest,  ///< It is a multiple of d_r.
    product,              ///< It is d_1 ... d_r, and `guess` divides d_r.
  };

  void transfer(Archive& archive) { archive(rank, kind, value, guess); }

  std::size_t rank;
  Kind kind;
  Integer value;
  Integer guess;  ///< Likely to be a multiple of d_r, but for a small factor.
};

[[nodiscard]] DivisorBound bound_divisors(const IntegerMatrix& a, const Context& context);

}  // namespace exalin::detail
