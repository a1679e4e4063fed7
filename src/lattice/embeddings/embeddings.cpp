#include <exalin/embeddings.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/rational_elimination.hpp>
#include <exalin/short_vectors.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/embeddings/embedding_search.hpp"
#include "lattice/enumeration/definite_lattice.hpp"

namespace exalin {
namespace detail {
namespace {

OrthogonalEmbeddings by_falling_norm(const ShortVectors& found) {
  std::vector<std::size_t> order;
  for (std::size_t end = found.norms.size(); end > 0;) {
    std::size_t first = end - 1;
    while (first > 0 && found.norms[first - 1] == found.norms[first]) --first;
    for (std::size_t i = first; i < end; ++i) order.push_back(i);
    end = first;
  }
  OrthogonalEmbeddings result{select_rows(found.vectors, order), {}, {}};
  for (const std::size_t i : order) result.norms.push_back(found.norms[i]);
  return result;
}

}  // namespace
}  // namespace detail

OrthogonalEmbeddings orthogonal_embeddings(const IntegerMatrix& gram,
                                           const EmbeddingOptions& options,
                                           const Context& context) {
  const MemoryBudget budget(context);
  const detail::DefiniteLattice lattice(RationalMatrix(gram), context);
  RationalMatrix dual = inverse(gram, context).value();
  OrthogonalEmbeddings result = detail::by_falling_norm(
      short_vectors(dual, 1, {.nonnegative = options.nonnegative}, context));
  detail::require_memory(context,
                         detail::integer_matrix_bytes(result.norms.size(), 2 * gram.cols() + 8, 62),
                         "the search for embeddings");

  detail::EmbeddingProblem problem;
  problem.nonnegative = options.nonnegative;
  problem.most_rows = options.max_dimension.value_or(std::numeric_limits<std::size_t>::max());
  if (options.nonnegative) {
    problem.gram = gram;
    problem.vectors = result.vectors;
  } else {
    // Where signs do not matter, a reduced basis is better: few rows fill each of its columns.
    problem.gram = scale(lattice.gram, lattice.unit.numerator(), context);
    problem.vectors = multiply(result.vectors, transpose(lattice.basis, context), context);
    dual = inverse(problem.gram, context).value();
  }
  problem.determinant = determinant(problem.gram, context);
  problem.adjugate = to_integers(scale(dual, problem.determinant, context));
  for (const Rational& norm : result.norms) {
    problem.norms.push_back(problem.determinant / norm.denominator() * norm.numerator());
  }

  result.solutions = detail::search_embeddings(problem, context);
  std::uint16_t comparisons = 0;
  std::ranges::sort(result.solutions, [&](const auto& a, const auto& b) {
    if (++comparisons == 0) detail::poll(context);
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  return result;
}

}  // namespace exalin
