#include <exalin/elimination.hpp>
#include <exalin/matrix_polynomial.hpp>
#include <exalin/memory_budget.hpp>
#include <exalin/prepared_matrix.hpp>
#include <exalin/semi_echelon.hpp>

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/random_streams.hpp"
#include "dense/elimination/tuning.hpp"
#include "dense/storage/checks.hpp"
#include "dense/storage/vector_access.hpp"
#include "module/chain_form.hpp"

namespace exalin {

CompanionBasis companion_basis(ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  using detail::block_of;
  constexpr std::string_view job = "the companion basis";
  detail::require_square(block_of(a), job);
  detail::require_field(block_of(a), job);
  detail::require_memory(context, 10 * detail::packed_bytes(block_of(a)), job);
  const std::size_t n = a.rows();
  const Context inner = detail::without_progress(context);
  const PreparedMatrix map(a, inner);
  detail::Random random = detail::random_stream(context.seed, detail::RandomUse::companion_basis);

  SemiEchelonBasis span(a.ring(), n);
  Matrix basis(a.ring(), 0, n);
  Matrix tails(a.ring(), 0, n);
  std::vector<std::size_t> lengths;
  while (span.size() < n) {
    const std::size_t first = span.size();
    Vector next(a.ring(), n);
    detail::set_random(block_of(next), random);
    // Runs of doubling length are tested together. Once a vector of a chain depends on those
    // before it, so do all later ones.
    for (std::size_t length = 2;; length = std::min(2 * length, detail::tuning::largest_panel)) {
      detail::report_progress(context, job,
                              static_cast<double>(span.size()) / static_cast<double>(n));
      Matrix run(a.ring(), 0, n);
      while (run.rows() < std::min(length, n + 1 - span.size())) {
        run.append_row(next);
        next = multiply(next, map, inner);
      }
      const std::size_t found = span.extend_by_rows(run, inner).size();
      basis.append_rows(run.row_range(0, found));
      if (found == run.rows()) continue;
      if (span.size() > first) {
        tails.append_row(run.row(found));
        lengths.push_back(span.size() - first);
      }
      break;
    }
  }

  const Matrix coordinates = solve(basis, tails, inner).value();
  std::vector<Polynomial> blocks;
  for (std::size_t k = 0, first = 0; k < lengths.size(); first += lengths[k++]) {
    blocks.push_back(detail::companion_polynomial(block_of(coordinates).row(k), first, lengths[k]));
  }
  return {std::move(basis), std::move(blocks)};
}

}  // namespace exalin
