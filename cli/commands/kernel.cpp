#include <exalin/any_operations.hpp>
#include <exalin/sublattice.hpp>

#include <utility>

#include "command.hpp"
#include "distributed_operands.hpp"
#include "integer_operands.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

// Whichever vectors the sparse elimination finds first.
Report report_any_kernel(Session& session, std::optional<std::size_t> count) {
  if (session.settings.has("--reduced")) {
    throw UsageError("--reduced excludes --any-basis and --count");
  }
  const Context& context = session.context;
  const bool is_right = session.settings.has("--right");
  auto a =
      std::get<SparseMatrix>(change_storage(session.read_over_ring(), Storage::sparse, context));
  expect_matrix(session.settings, a.ring());
  if (is_right) a = transpose(a, context);
  a = count ? left_kernel_vectors(a, *count, context) : left_kernel_basis(a, context);
  return Report(is_right ? transpose(a, context) : std::move(a));
}

Report distributed_kernel(Session& session, DistributedOperands operands) {
  cluster::DistributedMatrix& a = operands.matrices[0];
  expect_matrix(session.settings, a.ring());
  return {session.settings.has("--right")
              ? session.cluster.right_kernel(std::move(a), session.context)
              : session.cluster.left_kernel(std::move(a), session.context),
          operands.storage};
}

Report run_kernel(Session& session) {
  const bool is_right = session.settings.has("--right");
  const bool is_reduced = session.settings.has("--reduced");
  if (!is_reduced) session.allow_sparse();
  if (const auto count = count_option(session.settings, "--count");
      count || session.settings.has("--any-basis")) {
    return report_any_kernel(session, count);
  }
  if (auto operands = is_reduced ? std::nullopt : distribute_operands(session, Need::field)) {
    return distributed_kernel(session, std::move(*operands));
  }
  const AnyMatrix a = session.read_over_ring();
  expect_matrix(session.settings, ring_of(a));
  check_reduced_option(session, a);
  const Context& context = session.context;
  if (!is_reduced) return Report(is_right ? right_kernel(a, context) : left_kernel(a, context));
  const auto& integers = std::get<IntegerMatrix>(a);
  return Report(is_right ? reduced_right_kernel(integers, context)
                         : reduced_left_kernel(integers, context));
}

const ListedCommand kernel_command({
    .place = 120,
    .name = "kernel",
    .operands = {"A"},
    .summary = "A basis X of the kernel: XA = 0",
    .example = "kernel examples/petersen.txt --ring QQ",
    .options = {right_option,
                reduced_option,
                {"--any-basis", "", "Not in echelon form, which for sparse input is faster"},
                {"--count", "N", "Over a field, only this many independent vectors"},
                checkpoint_option,
                checkpoint_every_option},
    .run = run_kernel,
    .function = "left_kernel",
    .uses_all_processes = true,
});

}  // namespace
}  // namespace exalin::cli
