#pragma once
#include <exalin/integer_matrix.hpp>

#include <cstddef>
#include <vector>

namespace exalin::detail {

/// To write a positive definite G as a sum of matrices x^T x, for rows x from a list.
struct EmbeddingProblem {
  IntegerMatrix gram;
  IntegerMatrix adjugate;
  Integer determinant;
  IntegerMatrix vectors;
  std::vector<Integer> norms;  ///< x * adjugate * x^T, which is at most the determinant.
  std::size_t most_rows = 0;
  bool nonnegative = false;  ///< Whether all vectors are.
};

/// Each such multiset of rows once, as ascending positions. The solutions are in no special order.
[[nodiscard]] std::vector<std::vector<std::size_t>> search_embeddings(
    const EmbeddingProblem& problem, const Context& context);

}  // namespace exalin::detail
