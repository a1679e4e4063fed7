#include "dense/product/resumable_product.hpp"

#include <optional>

#include "core/step.hpp"
#include "dense/product/freivalds.hpp"
#include "dense/product/product.hpp"
#include "dense/product/resumable_executor.hpp"
#include "dense/storage/archiving.hpp"

namespace exalin::detail {

Matrix resumable_product(const ConstBlock& a, const ConstBlock& b, const Context& context) {
  if (context.checkpoint == nullptr) return product(a, b, context);
  const double nanoseconds = product_nanoseconds(*a.ring, a.rows, a.cols, b.cols, context);
  Step step(context, nanoseconds, "product", a, b);
  if (!step.is_active()) return product(a, b, context);
  Matrix c = zero_matrix(*a.ring, a.rows, b.cols);
  if (step.recall(c)) return c;
  std::optional<ResumableExecutor> pieces(std::in_place, step, *a.ring, nanoseconds, context);
  const bool resumes = step.resume(c, *pieces);
  add_product(block_of(c), a, b, pieces->context());
  if (resumes && !passes_as_product(block_of(c), a, b, context)) {
    set_zero(block_of(c));
    step.resume(c, pieces.emplace(step, *a.ring, nanoseconds, context));
    add_product(block_of(c), a, b, pieces->context());
  }
  step.finish(c);
  return c;
}

}  // namespace exalin::detail
