#include <exalin/elimination.hpp>

#include <bit>
#include <cmath>

#include "core/limits.hpp"
#include "core/pinned.hpp"
#include "core/positions.hpp"
#include "core/random_streams.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/linear_combinations.hpp"
#include "sparse/elimination/field_core.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/storage/archiving.hpp"
#include "sparse/wiedemann/tuning.hpp"

// Coppersmith's block Wiedemann method, arranged so that its outcome can be checked.
//
// Let B = PS be square, for a sparse random P and some zero columns added to S. Let V be w random
// columns. From the sequence U B^(i+1) V, a minimal approximant basis gives w polynomial vectors g
// with S g(B) V = 0, which is checked. If their leading coefficients are independent, the Krylov
// space K of V has at most d dimensions modulo the kernel of S, for d the sum of their degrees. If
// the rest of the basis has higher degrees, no shorter relations exist, and so rank S >= d.
//
// Further random columns z ride along, and each is written as an element of K plus a checked kernel
// vector. Were the rank above d, that would be possible with a probability of at most 1/q each.
// Nothing here rests on the quality of P: a bad one fails a check, and another is drawn.

namespace exalin::detail::sparse {
namespace {

constexpr std::size_t most_attempts = 16;

std::size_t spare_vectors(const Context& context) {
  return pinned(context, "spare vectors", tuning::spare_vectors);
}

// Random signs, `weight` of them for each row and as many for each column.
Peeled<Integer> random_mixer(const Ring& field, std::size_t rows, std::size_t cols,
                             std::size_t weight, Random& random, const Context& context) {
  const Integer minus_one = field.negate(1);
  const auto scattered = [&](std::size_t count, std::size_t width) {
    Rows<Integer> result(field, width);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < weight; ++k) {
        result.push(random.below(width), random.next() % 2 == 0 ? 1 : minus_one);
      }
      result.end_row();
    }
    return result;
  };
  const Rows<Integer> by_row = scattered(rows, cols);
  const Rows<Integer> by_column = transposed(scattered(cols, rows), context);
  Rows<Integer> both(field, cols);
  for (std::size_t i = 0; i < rows; ++i) {
    both.push_all(by_row.row(i));
    both.append_row(by_column.row(i));
  }
  return unpeeled(std::move(both));
}

// Polynomial vectors as rows: coefficient j is in the columns from j * w on. Each annuls the
// sequence from its degree up to the order reached. There are 2w of them, and then one for each z.
struct Approximants {
  void transfer(Archive& archive) { archive(coefficients, degrees); }

  Matrix coefficients;
  std::vector<std::size_t> degrees;  // Of the first 2w.
};

// The quadratic algorithm of Coppersmith, "Solving homogeneous linear equations over GF(2) via
// block Wiedemann algorithm". `terms` has the transposed terms of the sequence from the last to the
// first, and `z_terms` the first `degree` terms for the z, in their order.
Approximants approximate(const Matrix& terms, const Matrix& z_terms, std::size_t degree,
                         const Context& context) {
  const Context quiet = without_progress(context);
  const Ring& field = terms.ring();
  const std::size_t w = terms.cols();
  const std::size_t extra = z_terms.rows() / degree;
  const std::size_t length = 2 * degree;
  Approximants basis{{field, 2 * w + extra, (length + 2) * w}, std::vector<std::size_t>(2 * w, 0)};
  const Block g = block_of(basis.coefficients);
  // The first w rows were multiplied by x in the last step, and so have kept their error.
  Matrix errors(field, g.rows, w);
  for (std::size_t i = 0; i < w; ++i) {
    set(block_of(errors), i, i, 1);
    basis.degrees[i] = 1;
    set(g, w + i, i, 1);
  }
  Step step(context, long_step, "Wiedemann's generator", terms, z_terms, degree);
  std::size_t order = 0;
  step.resume(basis, errors, order);
  for (; order < length; ++order, step.reach()) {
    report_progress(context, "Wiedemann's generator", static_cast<double>(order) / length);
    const std::size_t active = order < degree ? 2 * w : g.rows;
    const std::size_t used = (std::ranges::max(basis.degrees) + 1) * w;
    const std::size_t reach = std::min(used, (order + 1) * w);
    const Block fresh = block_of(errors).row_range(w, active - w);
    set_zero(fresh);
    if (order >= degree) {
      copy(fresh.rows_from(w), block_of(z_terms).row_range((order - degree) * extra, extra));
    }
    add_product(fresh, column_range(g.row_range(w, active - w), 0, reach),
                block_of(terms).row_range((length - 1 - order) * w, reach), quiet);

    std::vector<std::size_t> by_degree = all_positions(2 * w);
    std::ranges::sort(by_degree, {}, [&](std::size_t i) { return std::pair(basis.degrees[i], i); });
    std::vector<std::size_t> pivots =
        rank_profile(select_rows(block_of(errors), by_degree), quiet).rows;
    for (std::size_t& row : pivots) row = by_degree[row];
    std::sort(pivots.begin(), pivots.end());
    const std::vector<std::size_t> others = complement(pivots, active);
    const Matrix pivot_errors = select_rows(block_of(errors), pivots);
    const Matrix factors = *solve(pivot_errors, select_rows(block_of(errors), others), quiet);

    const Matrix pivot_rows = select_rows(column_range(g, 0, used), pivots);
    Matrix other_rows = select_rows(column_range(g, 0, used), others);
    subtract_product(block_of(other_rows), block_of(factors), block_of(pivot_rows), quiet);
    set_zero(column_range(g.row_range(0, w), 0, w));
    copy(column_range(g.row_range(0, w), w, used), block_of(pivot_rows));
    copy(column_range(g.row_range(w, active - w), 0, used), block_of(other_rows));
    copy(block_of(errors).row_range(0, w), block_of(pivot_errors));
    const std::vector<std::size_t> old_degrees = basis.degrees;
    for (std::size_t i = 0; i < w; ++i) {
      basis.degrees[i] = old_degrees[pivots[i]] + 1;
      basis.degrees[w + i] = old_degrees[others[i]];
    }
  }
  return basis;
}

struct Outcome {
  std::size_t rank;
  Matrix kernel;
};

class WiedemannRun {
 public:
  WiedemannRun(SchurOperator& schur, std::size_t block, std::size_t extra, std::size_t attempt,
               const Context& context)
      : schur_(schur),
        field_(schur.program().ring),
        size_(schur.cols() + spare_vectors(context)),
        attempt_(attempt),
        w_(block),
        extra_(extra),
        context_(context),
        quiet_(without_progress(context)),
        random_(random_stream(context.seed, RandomUse::wiedemann, attempt)),
        mixer_(random_mixer(field_, size_, schur.rows(), std::bit_width(size_) / 4 + 1 + attempt,
                            random_, context),
               context),
        start_(field_, size_, w_ + extra),
        image_(field_, schur.rows(), w_ + extra) {
    set_random(block_of(start_), random_);
  }

  std::optional<Outcome> run() {
    const std::size_t degree = (std::min(schur_.rows(), schur_.cols()) + w_ - 1) / w_ + 2;
    std::size_t rank = 0;
    const std::optional<Matrix> relations = relations_of(approximants(degree), degree, rank);
    if (!relations) return std::nullopt;
    const ConstBlock v = column_range(block_of(start_), 0, w_);
    Matrix sum(field_, size_, w_ + extra_);
    Step step(context_, long_step, "Wiedemann's check", key(), *relations);
    std::size_t j = 0;
    if (step.recall(sum)) j = degree + 1;
    step.resume(sum, j);
    for (; j <= degree; ++j, step.reach()) {
      report_progress(context_, "Wiedemann's check", static_cast<double>(j) / (degree + 1));
      if (!sum.is_zero()) multiply_by_b(sum);
      add_product(block_of(sum), v, block_of(*relations).row_range(j * w_, w_), quiet_);
    }
    step.finish(sum);
    add_to(columns_from(block_of(sum), w_), columns_from(block_of(start_), w_));
    const ConstBlock vectors = block_of(sum).row_range(0, schur_.cols());
    schur_.multiply(block_of(image_), vectors, quiet_);
    if (!image_.is_zero()) return std::nullopt;
    return Outcome{rank,
                   echelon(detail::transposed(columns_from(vectors, w_), quiet_), quiet_).matrix};
  }

 private:
  [[nodiscard]] Digest key() const {
    return digest_of("Wiedemann", schur_.key(), w_, extra_, attempt_, context_.seed);
  }

  void multiply_by_b(Matrix& x) {
    schur_.multiply(block_of(image_), block_of(x).row_range(0, schur_.cols()), quiet_);
    mixer_.multiply(block_of(x), block_of(image_), quiet_);
  }

  Approximants approximants(std::size_t degree) {
    Step whole(context_, long_step, "Wiedemann's approximants", key());
    Approximants basis{{field_, 0, 0}, {}};
    if (whole.recall(basis)) return basis;
    const std::size_t length = 2 * degree;
    Matrix terms(field_, length * w_, w_);
    Matrix z_terms(field_, degree * extra_, w_);
    if (Step step(context_, long_step, "Wiedemann's sequence", key());
        !step.recall(terms, z_terms)) {
      Matrix projection(field_, w_, size_);
      set_random(block_of(projection), random_);
      Matrix power = start_;
      std::size_t i = 0;
      step.resume(terms, z_terms, power, i);
      for (; i < length; ++i, step.reach()) {
        report_progress(context_, "Wiedemann's sequence", static_cast<double>(i) / length);
        if (i == degree) power = Matrix(view_of(column_range(block_of(power), 0, w_)));
        if (image_.cols() != power.cols()) image_ = Matrix(field_, schur_.rows(), w_);
        multiply_by_b(power);
        const Matrix term = detail::transposed(
            block_of(product(block_of(projection), block_of(power), quiet_)), quiet_);
        copy(block_of(terms).row_range((length - 1 - i) * w_, w_), block_of(term).row_range(0, w_));
        if (i >= degree) continue;
        copy(block_of(z_terms).row_range(i * extra_, extra_), block_of(term).rows_from(w_));
      }
      step.finish(terms, z_terms);
    }
    image_ = Matrix(field_, schur_.rows(), w_ + extra_);
    basis = approximate(terms, z_terms, degree, context_);
    whole.finish(basis);
    return basis;
  }

  // The generator and the solutions for the z as columns, from the coefficient of B^degree down.
  std::optional<Matrix> relations_of(const Approximants& basis, std::size_t degree,
                                     std::size_t& degree_sum) const {
    std::vector<std::size_t> sorted = basis.degrees;
    std::sort(sorted.begin(), sorted.end());
    const std::size_t highest = sorted[w_ - 1];
    if (highest > degree || highest == sorted[w_]) return std::nullopt;
    const ConstBlock g = column_range(block_of(basis.coefficients), 0, (degree + 1) * w_);
    Matrix aligned(field_, w_ + extra_, g.cols);
    Matrix leading(field_, w_, w_);
    for (std::size_t i = 0, row = 0; i < 2 * w_; ++i) {
      const std::size_t own = basis.degrees[i];
      if (own > highest) continue;
      degree_sum += own;
      copy(block_of(leading).row(row), column_range(g.row(i), 0, w_));
      copy(columns_from(block_of(aligned).row(row++), (degree - own) * w_),
           column_range(g.row(i), 0, (own + 1) * w_));
    }
    if (rank(leading, quiet_) < w_) return std::nullopt;
    copy(block_of(aligned).rows_from(w_), g.rows_from(2 * w_));
    return detail::transposed(block_of(aligned), quiet_);
  }

  SchurOperator& schur_;
  Ring field_;
  std::size_t size_;
  std::size_t attempt_;
  std::size_t w_;
  std::size_t extra_;
  const Context& context_;
  Context quiet_;
  Random random_;
  SchurOperator mixer_;
  Matrix start_;  // V, and then the z.
  Matrix image_;
};

}  // namespace

WiedemannResult block_wiedemann(const Peeled<Integer>& a, std::size_t count, std::size_t bound,
                                const Context& context) {
  const RingData& field = RingData::of(a.matrix.ring);
  SchurOperator schur(a, context);
  const std::size_t block =
      field.layout <= Layout::trits
          ? pinned(context, "Wiedemann sliced block", tuning::wiedemann_sliced_block)
          : pinned(context, "Wiedemann block", tuning::wiedemann_block);
  const std::size_t most_rank = std::min(schur.rows(), schur.cols());
  const auto with_spares = [&](std::size_t vectors) {
    return (vectors + spare_vectors(context) + 63) / 64 * 64;
  };
  std::size_t extra = with_spares(std::min(count, schur.cols() - most_rank));
  for (std::size_t attempt = 0; attempt < most_attempts; ++attempt) {
    const std::size_t vectors = schur.rows() + 7 * (schur.cols() + 4 * block);
    require_memory(context,
                   a.matrix.bytes() + 2 * schur.program().bytes() + 200.0 * schur.rows() +
                       packed_bytes(field, block + extra, vectors),
                   extra == with_spares(0) ? "block Wiedemann"
                                           : "block Wiedemann, with the kernel that proves it,");
    std::optional<Outcome> found = WiedemannRun(schur, block, extra, attempt, context).run();
    if (!found) continue;
    const std::size_t nullity = schur.cols() - found->rank;
    const std::size_t vectors_found = found->kernel.rows();
    if (found->rank >= bound || vectors_found >= std::min(count, nullity)) {
      const bool is_proved = found->rank >= std::min(bound, most_rank) || vectors_found == nullity;
      // Each attempt has at least 64 columns z.
      const double error_bound = is_proved ? 0 : std::ldexp(most_attempts, -64);
      return {{found->rank, error_bound}, std::move(found->kernel)};
    }
    extra = with_spares(std::min(count, nullity));
  }
  throw LimitExceeded(fmt::format(
      "block Wiedemann failed its checks {} times; another seed or more memory may help",
      most_attempts));
}

}  // namespace exalin::detail::sparse
