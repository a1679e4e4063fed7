#include <exalin/elimination.hpp>

#include "core/limits.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/elimination/rational_core.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

template <class Value>
Rows<Value> first_rows(Rows<Value> a, std::size_t count) {
  if (a.rows() <= count) return a;
  return selected(a, first_indices(count), first_indices(a.cols));
}

// The rows of the Howell form of [transpose | I] that are zero on the left.
Rows<Integer> kernel_by_sweep(const Rows<Integer>& a, const Context& context) {
  const Rows<Integer> columns = transposed(a, context);
  Rows<Integer> augmented(a.ring, a.rows() + a.cols);
  for (std::size_t j = 0; j < a.cols; ++j) {
    augmented.push_all(columns.row(j));
    augmented.push(a.rows() + j, 1);
    augmented.end_row();
  }
  const Rows<Integer> form = swept_form(std::move(augmented), 0, context);
  Indices rows = first_indices(form.rows());
  std::erase_if(rows, [&](Index i) { return form.columns_of(i).front() < a.rows(); });
  return selected(form, rows, unlisted(first_indices(a.rows()), form.cols));
}

Rows<Integer> core_kernel(Peeled<Integer>& a, std::size_t count, const Context& context) {
  const Ring& ring = a.matrix.ring;
  if (ring.is_field()) return field_core_kernel(a, count, context);
  if (a.pivots() == 0 && !suits_dense_code(a.matrix)) {
    a = unpeeled(std::move(a.matrix));
    return kernel_by_sweep(a.matrix, context);
  }
  const Matrix columns = SchurOperator(transposed(a, context), context).to_dense(context);
  return sparse_rows(block_of(left_kernel(columns, context)), context);
}

Rows<Rational> core_kernel(Peeled<Rational>& a, std::size_t count, const Context& context) {
  forgo_costly_pivots(a);
  return first_rows(rational_core_kernel(a, context), count);
}

template <class Value>
Rows<Value> kernel_without_zero_lines(Rows<Value> a, std::size_t count, const Context& context) {
  Peeled<Value> round = suits_dense_code(a) ? unpeeled(std::move(a)) : peel(std::move(a), context);
  std::optional<Rows<Value>> inner = sparse_complement(round, context);
  if (inner) {
    // This round stays in memory until its pivots are filled in.
    Context rest = context;
    require_memory(context, round.matrix.bytes() + 2 * inner->bytes(), "the sparse kernel");
    rest.memory_limit = static_cast<std::size_t>(allowed_memory(context) - round.matrix.bytes());
    inner = kernel_of(std::move(*inner), count, rest);
  } else if (auto blocks = independent_blocks(round.matrix); !blocks.empty()) {
    Rows<Value> kernel(round.matrix.ring, round.matrix.cols);
    for (Part<Value>& block : blocks) {
      Rows<Value> more = kernel_of(std::move(block.matrix), count - kernel.rows(), context);
      kernel.append_rows(spread(std::move(more), block.col_of, kernel.cols));
    }
    return kernel;
  } else {
    inner = core_kernel(round, count, context);
  }
  if (round.pivots() == 0) return spread(std::move(*inner), round.free_cols, round.matrix.cols);
  return images_of(round, *inner, Image::extension, context);
}

}  // namespace

template <class Value>
Rows<Value> kernel_of(Rows<Value> a, std::size_t count, const Context& context) {
  const Ring ring = a.ring;
  const std::size_t cols = a.cols;
  Part<Value> part = nonzero_part(std::move(a));
  Rows<Value> kernel = first_rows(unit_rows<Value>(ring, cols, unlisted(part.col_of, cols)), count);
  if (part.col_of.empty() || kernel.rows() == count) return kernel;
  narrow_to_prime_field(part.matrix);
  Rows<Value> more =
      spread(kernel_without_zero_lines(std::move(part.matrix), count - kernel.rows(), context),
             part.col_of, cols);
  more.ring = ring;
  more.append_rows(kernel);
  return more;
}

template Rows<Integer> kernel_of(Rows<Integer>, std::size_t, const Context&);
template Rows<Rational> kernel_of(Rows<Rational>, std::size_t, const Context&);

}  // namespace exalin::detail::sparse
