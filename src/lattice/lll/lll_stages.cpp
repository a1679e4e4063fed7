#include "lattice/lll/lll_stages.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "backend/cheap_primes.hpp"
#include "core/limits.hpp"
#include "core/positions.hpp"
#include "core/step.hpp"
#include "integer/elimination/row_basis.hpp"
#include "integer/storage/entries.hpp"
#include "lattice/lll/exact_lll.hpp"
#include "lattice/lll/fixed_cholesky.hpp"
#include "lattice/lll/gradual_lll.hpp"
#include "lattice/lll/lll_proof.hpp"
#include "lattice/lll/small_lll.hpp"
#include "lattice/lll/tuning.hpp"
#include "lattice/lll/window_lll.hpp"

namespace exalin::detail {
namespace {

using IntegerLll = LllResult<IntegerMatrix>;

// A lower bound that is nearly always the rank. It guides the choice of method, and so of the
// basis: the prime must not depend on the processor.
std::size_t likely_rank(const IntegerMatrix& a, const Context& context) {
  return profile_modulo(a, largest_digit_prime, without_progress(context)).rows.size();
}

void require_lll_memory(const IntegerMatrix& a, const Context& context) {
  const auto n = static_cast<double>(a.rows());
  const double doubles = n * (10 * n + static_cast<double>(a.cols()));
  require_memory(context, 4 * stored_bytes(a) + doubles * sizeof(double), "LLL");
}

// Generators on their way to a reduced basis. They are known by their Gram matrix.
class GeneratorSystem {
 public:
  GeneratorSystem(IntegerMatrix gram, const Rational& delta, const Context& context)
      : gram_(std::move(gram)),
        left_(IntegerMatrix::identity(gram_.rows())),
        relations_(0, gram_.rows()),
        delta_(delta),
        context_(context) {}

  // Nothing if the Gram matrix is indefinite.
  std::optional<IntegerLll> reduce(bool seems_independent, std::size_t window_rows) && {
    window_rows_ = window_rows;
    for (std::size_t gain = gram_.bit_length() + 64;; gain *= 2, seems_independent = true) {
      if (!remove_null_vectors()) return std::nullopt;
      if (gram_.rows() == 0 || (seems_independent && reduce_as_basis())) break;
      if (!seek_relations(gain)) return std::nullopt;
    }
    return IntegerLll{std::move(gram_), std::move(left_), std::move(relations_), std::nullopt};
  }

 private:
  void apply(const IntegerMatrix& transform) {
    gram_ = transformed_gram(transform, gram_, context_);
    left_ = multiply(transform, left_, without_progress(context_));
  }

  // False if the diagonal shows that the matrix is indefinite.
  bool remove_null_vectors() {
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < gram_.rows(); ++i) {
      if (gram_.at(i, i).sign() > 0) {
        kept.push_back(i);
      } else if (std::ranges::all_of(gram_.row(i), &Integer::is_zero)) {
        relations_.append_row(left_.row(i));
      } else {
        return false;
      }
    }
    gram_ = submatrix(gram_, kept, kept);
    left_ = select_rows(left_, kept);
    return true;
  }

  // False if the vectors may be dependent.
  bool reduce_as_basis() {
    constexpr std::size_t usual_accuracy = 48;
    for (const std::size_t extra_accuracy : {std::size_t{0}, gram_.bit_length() + 16}) {
      const std::optional<IntegerMatrix> transform =
          window_lll(gram_, delta_, usual_accuracy + extra_accuracy, window_rows_, context_);
      if (!transform) return false;
      apply(*transform);
      if (proves_reduced(gram_, delta_, context_)) return true;
    }
    std::optional<IntegralGramSchmidt> exact = IntegralGramSchmidt::if_definite(gram_, context_);
    if (exact) apply(exact->reduce(delta_, context_));
    return exact.has_value();
  }

  // For a high gain, the short vectors of 2^gain G + 1 are the relations. False if G is indefinite.
  bool seek_relations(std::size_t gain) {
    constexpr std::size_t accuracy = 24;
    const IntegerMatrix form = add(scale(gram_, Integer(1) << gain, context_),
                                   IntegerMatrix::identity(gram_.rows()), context_);
    const std::optional<IntegerMatrix> transform =
        window_lll(form, delta_, accuracy, window_rows_, context_);
    if (transform) apply(*transform);
    return transform || !shows_eigenvalue_below_one(form, context_);
  }

  IntegerMatrix gram_;
  IntegerMatrix left_;
  IntegerMatrix relations_;
  const Rational& delta_;
  const Context& context_;
  std::size_t window_rows_ = 0;
};

IntegerLll reduce_rows_at_once(const IntegerMatrix& rows, const Rational& delta,
                               bool wants_transform, const Context& context) {
  const std::size_t m = rows.rows();
  require_lll_memory(rows, context);
  if (rows_are_reduced(rows, delta, context)) {
    return {rows, IntegerMatrix::identity(m), IntegerMatrix(0, m), std::nullopt};
  }
  const Context quiet = without_progress(context);
  const std::size_t rank = likely_rank(rows, context);
  GradualReduction rough =
      gradual_lll(rows, {delta_for_doubles(delta), wants_transform, rank == m}, context);
  const std::optional<bool> is_reduced =
      rough.is_complete && rank == m ? leading_bits_prove_reduced(rough.rows, delta, context)
                                     : false;
  IntegerMatrix gram = is_reduced == true ? IntegerMatrix() : gram_of_rows(rough.rows, context);
  if (is_reduced ? *is_reduced : proves_reduced(gram, delta, context)) {
    return {std::move(rough.rows), std::move(rough.transform), IntegerMatrix(0, m), std::nullopt};
  }
  // A matrix of scalar products is never indefinite.
  IntegerLll result = GeneratorSystem(std::move(gram), delta, context)
                          .reduce(rough.is_complete || rank == m,
                                  rough.is_complete ? m : std::min(m, tuning::lll_window_rows))
                          .value();
  result.matrix = multiply(*result.left, rough.rows, quiet);
  if (wants_transform) {
    result.left = multiply(*result.left, rough.transform, quiet);
    result.relations = multiply(*result.relations, rough.transform, quiet);
  }
  return result;
}

std::optional<IntegerLll> reduce_gram_at_once(const IntegerMatrix& gram, const Rational& delta,
                                              const Context& context) {
  const std::size_t m = gram.rows();
  require_lll_memory(gram, context);
  if (gram_is_reduced(gram, delta, context)) {
    return IntegerLll{gram, IntegerMatrix::identity(m), IntegerMatrix(0, m), std::nullopt};
  }
  return GeneratorSystem(gram, delta, context).reduce(likely_rank(gram, context) == m, m);
}

// The number of generators to take at a time. The cost of a batch is cubic in it.
std::size_t batch_size(const IntegerMatrix& a, const Context& context) {
  if (a.rows() <= 2 * tuning::lll_batch_rows) return a.rows();
  const std::size_t size = likely_rank(a, context) + tuning::lll_batch_rows;
  return a.rows() <= 2 * size ? a.rows() : size;
}

// The basis so far, then the generators from `first` to `end`, as combinations of all generators.
IntegerMatrix with_unit_rows(IntegerMatrix left, std::size_t first, std::size_t end) {
  const std::size_t rank = left.rows();
  left.resize_rows(rank + end - first);
  for (std::size_t i = first; i < end; ++i) left.set(rank + i - first, i, 1);
  return left;
}

// Takes over the transform of a batch, which refers to these combinations of the generators.
void record_batch(IntegerLll& result, const IntegerLll& batch, const IntegerMatrix& combinations,
                  const Context& context) {
  result.left = multiply(*batch.left, combinations, context);
  result.relations =
      stacked(std::move(*result.relations), multiply(*batch.relations, combinations, context));
}

// The transform that reduces a few short and independent vectors; nothing for any others.
std::optional<IntegerMatrix> tiny_reduction(const IntegerMatrix& gram, const Rational& delta,
                                            const Context& context) {
  if (gram.bit_length() > tuning::lll_exact_bits) return std::nullopt;
  auto data = IntegralGramSchmidt::if_definite(gram, without_progress(context));
  if (!data) return std::nullopt;
  return data->reduce(delta, context);
}

template <class Check>
bool leading_parts_are_reduced(std::size_t n, const Check& are_reduced) {
  for (std::size_t size = 3; size <= n / 2; size *= 4) {
    if (!are_reduced(all_positions(size))) return false;
  }
  return n == 0 || are_reduced(all_positions(n));
}

}  // namespace

IntegerMatrix gram_of_rows(const IntegerMatrix& rows, const Context& context) {
  const Context quiet = without_progress(context);
  return multiply(rows, transpose(rows, quiet), quiet);
}

bool rows_are_reduced(const IntegerMatrix& rows, const Rational& delta, const Context& context) {
  return rows.rows() <= rows.cols() &&
         leading_parts_are_reduced(rows.rows(), [&](const auto& first) {
           const IntegerMatrix part = select_rows(rows, first);
           const std::optional<bool> verdict = leading_bits_prove_reduced(part, delta, context);
           return verdict ? *verdict : proves_reduced(gram_of_rows(part, context), delta, context);
         });
}

bool gram_is_reduced(const IntegerMatrix& gram, const Rational& delta, const Context& context) {
  return leading_parts_are_reduced(gram.rows(), [&](const auto& first) {
    return proves_reduced(submatrix(gram, first, first), delta, context);
  });
}

IntegerLll lll_of_rows(const IntegerMatrix& rows, const Rational& delta, bool wants_transform,
                       const Context& context) {
  if (auto small = small_lll(rows, delta, wants_transform, context)) return std::move(*small);
  const std::size_t m = rows.rows();
  if (m <= tuning::lll_exact_rows && 2 * rows.bit_length() <= tuning::lll_exact_bits) {
    if (auto left = tiny_reduction(gram_of_rows(rows, context), delta, context)) {
      IntegerMatrix basis = multiply(*left, rows, without_progress(context));
      if (!wants_transform) return {std::move(basis), {}, {}, {}};
      return {std::move(basis), std::move(left), IntegerMatrix(0, m), {}};
    }
  }
  const std::size_t size = batch_size(rows, context);
  IntegerLll result{IntegerMatrix(0, rows.cols()), IntegerMatrix(0, m), IntegerMatrix(0, m), {}};
  if (size == m) {
    result = reduce_rows_at_once(rows, delta, wants_transform, context);
  } else {
    if (wants_transform) require_memory(context, integer_matrix_bytes(m, m, 16), "the relations");
    const Context quiet = without_progress(context);
    Step step(context, long_step, "LLL batches", rows, delta, wants_transform);
    std::size_t first = 0;
    step.resume(result.matrix, result.left, result.relations, first);
    while (first < m) {
      report_progress(context, "LLL", static_cast<double>(first) / static_cast<double>(m));
      const std::size_t end = std::min(m, first + size);
      IntegerLll batch =
          reduce_rows_at_once(stacked(result.matrix, rows_between(rows, first, end)), delta,
                              wants_transform, saving_without_progress(context));
      if (wants_transform) {
        record_batch(result, batch, with_unit_rows(*result.left, first, end), quiet);
      }
      result.matrix = std::move(batch.matrix);
      first = end;
      step.reach();
    }
  }
  if (!wants_transform) result.left = result.relations = std::nullopt;
  return result;
}

std::optional<IntegerLll> lll_of_gram(const IntegerMatrix& gram, const Rational& delta,
                                      const Context& context) {
  const std::size_t m = gram.rows();
  if (auto left =
          m <= tuning::lll_exact_rows ? tiny_reduction(gram, delta, context) : std::nullopt) {
    IntegerMatrix reduced = transformed_gram(*left, gram, context);
    return IntegerLll{std::move(reduced), std::move(left), IntegerMatrix(0, m), {}};
  }
  const std::size_t size = batch_size(gram, context);
  if (size == m) return reduce_gram_at_once(gram, delta, context);
  const Context quiet = without_progress(context);
  IntegerLll result{IntegerMatrix(), IntegerMatrix(0, m), IntegerMatrix(0, m), {}};
  Step step(context, long_step, "LLL batches of a Gram matrix", gram, delta);
  std::size_t first = 0;
  step.resume(result.matrix, result.left, result.relations, first);
  while (first < m) {
    report_progress(context, "LLL", static_cast<double>(first) / static_cast<double>(m));
    const IntegerMatrix combinations =
        with_unit_rows(*result.left, first, std::min(m, first + size));
    std::optional<IntegerLll> batch = reduce_gram_at_once(
        transformed_gram(combinations, gram, quiet), delta, saving_without_progress(context));
    if (!batch) return std::nullopt;
    record_batch(result, *batch, combinations, quiet);
    result.matrix = std::move(batch->matrix);
    first += size;
    step.reach();
  }
  // A vector of norm zero is orthogonal to those of other batches too, unless G is indefinite.
  if (!multiply(*result.relations, gram, quiet).is_zero()) return std::nullopt;
  return result;
}

}  // namespace exalin::detail
