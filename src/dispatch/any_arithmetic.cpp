#include <exalin/any_operations.hpp>
#include <exalin/arithmetic.hpp>
#include <exalin/matrix_tools.hpp>
#include <exalin/memory_budget.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "dispatch/by_type.hpp"
#include "dispatch/storage_choice.hpp"
#include "dispatch/tuning.hpp"
#include "sparse/storage/costs.hpp"
#include "sparse/storage/product.hpp"

namespace exalin {

using namespace detail::dispatch;

namespace {

namespace sparse = detail::sparse;

double cells_of(AnyMatrixView a) {
  return static_cast<double>(a.rows()) * static_cast<double>(a.cols());
}

// An operand that is stored sparsely, or else has so few nonzeros that a copy is cheap.
class SparseOperand {
 public:
  SparseOperand(const AnyMatrix& a, double dense_time, const Context& context)
      : copy_(sparse_if_at_most(a, dense_time / detail::tuning::dense_time_per_factor_entry,
                                context)),
        matrix_(copy_ ? &*copy_ : std::get_if<SparseMatrix>(&a)) {}
  SparseOperand(const SparseOperand&) = delete;
  SparseOperand& operator=(const SparseOperand&) = delete;

  [[nodiscard]] const SparseMatrix* get() const { return matrix_; }

 private:
  std::optional<SparseMatrix> copy_;
  const SparseMatrix* matrix_;
};

// A product with a dense operand, in any storage, if the zeros of one or both make it faster.
std::optional<AnyMatrix> product_by_nonzeros(const AnyMatrix& a, const AnyMatrix& b,
                                             const Context& context) {
  const AnyMatrixView x(a);
  const AnyMatrixView y(b);
  if (std::max(cells_of(x), cells_of(y)) < detail::tuning::sparse_method_cells ||
      (x.sparse() != nullptr && y.sparse() != nullptr) || x.cols() != y.rows() || !x.ring() ||
      x.ring() != y.ring()) {
    return std::nullopt;
  }
  const Ring ring = *x.ring();
  const double dense_time = sparse::dense_product_time(ring, x.rows(), x.cols(), y.cols());
  const SparseOperand left(a, dense_time, context);
  if (left.get() == nullptr && !ring.is_finite()) return std::nullopt;
  const SparseOperand right(b, dense_time, context);
  if (left.get() != nullptr && right.get() != nullptr &&
      2 * sparse::time_in_sparse_rows(*left.get(), *right.get()) < dense_time) {
    return multiply(*left.get(), *right.get(), context);
  }
  if (!ring.is_finite() || !sparse::fits_densely(ring, x.rows(), y.cols(), context))
    return std::nullopt;
  const auto suits_rows = [&](const SparseMatrix* factor, std::size_t length) {
    return factor != nullptr &&
           2 * sparse::time_by_rows(ring, factor->count_nonzeros(), length) < dense_time;
  };
  if (y.finite() != nullptr && suits_rows(left.get(), y.cols())) {
    return sparse::product_by_rows(*left.get(), *y.finite(), context);
  }
  if (x.finite() != nullptr && suits_rows(right.get(), x.rows())) {
    return transpose(sparse::product_by_rows(transpose(*right.get(), context),
                                             transpose(*x.finite(), context), context),
                     context);
  }
  return std::nullopt;
}

Storage storage_of_larger(const AnyMatrix& a, const AnyMatrix& b) {
  return std::holds_alternative<SparseMatrix>(cells_of(a) > cells_of(b) ? a : b) ? Storage::sparse
                                                                                 : Storage::dense;
}

}  // namespace

void make_alike(AnyMatrix& a, AnyMatrix& b, const Context& context) {
  const MemoryBudget budget(context);
  const auto ring_of = [](const AnyMatrix& x) {
    const std::optional<Ring> ring = AnyMatrixView(x).ring();
    if (!ring) refuse_ring(x, "ZZ, QQ or a finite ring");
    return *ring;
  };
  const Ring first = ring_of(a);
  const Ring second = ring_of(b);
  if (first != second && (first.is_finite() || second.is_finite())) {
    throw InvalidArgument(
        fmt::format("the rings do not match: {} and {}", first.name(), second.name()));
  }
  const Storage storage = storage_of_larger(a, b);
  for (AnyMatrix* x : {&a, &b}) {
    *x = change_storage(std::move(*x), storage, context);
    if (first != second) *x = change_ring(std::move(*x), Ring::rationals(), context);
  }
}

AnyMatrix add(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<AnyMatrix>(*a, *b, context, [&](const auto&... x) { return add(x..., context); });
}

AnyMatrix subtract(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<AnyMatrix>(*a, *b, context,
                            [&](const auto&... x) { return subtract(x..., context); });
}

AnyMatrix multiply(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  if (auto product = product_by_nonzeros(*a, *b, context)) {
    return change_storage(std::move(*product), storage_of_larger(*a, *b), context);
  }
  return on_pair<AnyMatrix>(*a, *b, context,
                            [&](const auto&... x) { return multiply(x..., context); });
}

AnyMatrix kronecker(AnyOperand a, AnyOperand b, const Context& context) {
  const MemoryBudget budget(context);
  return on_pair<AnyMatrix>(*a, *b, context,
                            [&](const auto&... x) { return kronecker(x..., context); });
}

AnyMatrix transpose(AnyOperand a, const Context& context) {
  const MemoryBudget budget(context);
  return on_any<AnyMatrix>(*a, context, [&](const auto& x) { return transpose(x, context); });
}

}  // namespace exalin
