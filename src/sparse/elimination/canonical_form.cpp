#include "sparse/elimination/canonical_form.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "integer/elimination/primes.hpp"
#include "sparse/elimination/dense_route.hpp"
#include "sparse/elimination/form_by_primes.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/ordered_elimination.hpp"
#include "sparse/elimination/preparation.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/costs.hpp"
#include "sparse/storage/tuning.hpp"

namespace exalin::detail::sparse {
namespace {

// Filling the lanes with all columns of a Schur complement, twice.
double lanes_time(const Ring& ring, std::size_t nonzeros, std::size_t cols) {
  const RingData& data = RingData::of(ring);
  const double panels = static_cast<double>(cols) / static_cast<double>(lanes_over(ring));
  // Wide residues have no vector products, and other rings no kernel.
  const double slowness =
      ring_has_kernel(ring)
          ? (data.layout <= Layout::u16 ? 2 : 1.5 * static_cast<double>(data.unit_bytes))
          : 32.0 * static_cast<double>(data.degree * data.words_per_entry);
  return static_cast<double>(nonzeros) *
         (tuning::lane_setup_time + 2 * tuning::lane_term_time * slowness * panels);
}

double complement_time(const Ring& ring, std::size_t rows, std::size_t cols) {
  return 2 * dense_elimination_time(ring, std::min(rows, 2 * cols), cols);
}

// The rank of a complement is often low, which spares most of its dense elimination.
double hopeful_time(double lanes, double complement) { return lanes + std::min(complement, lanes); }

// The lifting of so many columns in a dense matrix of this rank.
double lifting_time(std::size_t rank, std::size_t cols, double bits) {
  const double digits = bits / 13;
  return digits * (2 * dense_product_time(Ring::integers(), rank, rank, cols + 2) -
                   2 * dense_product_time(Ring::integers(), rank, rank, 0));
}

template <class Value>
Rows<Value> form_of_kernel(Rows<Value> kernel, const Context& context);

// The routes that take structural pivots and then turn to their Schur complement, and their times.
template <class Value>
class PivotRoute {
 public:
  PivotRoute(Rows<Value> a, std::size_t first_wanted, ViaKernel via, const DenseRoute& dense,
             const Context& context)
      : a_(unpeeled(std::move(a))), first_wanted_(first_wanted), dense_(dense), context_(context) {
    const std::size_t cols = matrix().cols;
    if (via != ViaKernel::never && matrix().ring.is_field() && 2 * matrix().rows() > cols) {
      a_ = peel(std::move(a_.matrix), context);
      is_by_kernel_ = via == ViaKernel::unless_wide || a_.free_cols.size() <= a_.pivots();
    }
    pivots_ = is_by_kernel_ ? a_.pivots() : count_leading_units();
  }

  [[nodiscard]] const Rows<Value>& matrix() const { return a_.matrix; }
  [[nodiscard]] double share() const { return dense_.share; }
  [[nodiscard]] bool is_by_kernel() const { return is_by_kernel_; }
  [[nodiscard]] std::size_t most_rank() const { return std::min(matrix().rows(), matrix().cols); }
  [[nodiscard]] std::size_t least_nullity() const { return matrix().cols - most_rank(); }
  [[nodiscard]] std::size_t most_nullity() const { return matrix().cols - pivots_; }
  [[nodiscard]] std::size_t wanted(std::size_t nullity) const {
    return std::min(nullity, matrix().cols - first_wanted_);
  }

  /// Over a finite ring. The form is taken to be rather full, as else the elimination in order
  /// wins.
  [[nodiscard]] double time(const Ring& ring, std::size_t nullity, bool is_hopeful = false) const {
    const double lanes = lanes_time(ring, matrix().nonzeros(), most_nullity());
    const double complement = complement_time(ring, matrix().rows() - pivots_, most_nullity());
    const double cells = static_cast<double>(matrix().cols - nullity) *
                         static_cast<double>(is_by_kernel_ ? nullity : wanted(nullity));
    const double kernel =
        is_by_kernel_ ? 1.5 * dense_elimination_time(ring, nullity, matrix().cols) : 0;
    return tuning::pivot_route_time * static_cast<double>(matrix().nonzeros()) +
           (is_hopeful ? hopeful_time(lanes, complement)
                       : lanes + dense_.share * dense_.share * (complement + kernel)) +
           tuning::form_cell_time * dense_.share * cells;
  }

  [[nodiscard]] double dense_time() const {
    const double substitution =
        dense_product_time(matrix().ring, most_rank(), most_rank() / 2, wanted(least_nullity()));
    return dense_.time + dense_.share * dense_.share * substitution;
  }

  /// Over a finite ring: the faster of this route and the dense code.
  [[nodiscard]] double rival_time() const {
    return std::min(dense_time(), time(matrix().ring, least_nullity(), true));
  }

  /// Over a finite ring. Where it depends on the rank, that is worth computing.
  [[nodiscard]] bool loses_to_dense_code() const {
    const Ring& ring = matrix().ring;
    const double dense = dense_time();
    const double least = time(ring, least_nullity());
    if (dense < least) return true;
    if (dense >= time(ring, std::min(most_nullity(), matrix().cols / 2))) return false;
    if (dense < 2 * least || !ring.is_field()) return true;
    const std::size_t rank = rank_of(matrix(), no_bound, Proof::unwanted, context_).rank;
    return dense < time(ring, matrix().cols - rank);
  }

  Rows<Value> run() && {
    Rows<Value> a = std::move(a_.matrix);
    a_ = unpeeled(Rows<Value>(a.ring, 0));
    if (!is_by_kernel_) return swept_form(std::move(a), first_wanted_, context_);
    // The echelon form of the kernel, read from the right, has its pivots in the free columns.
    const std::size_t cols = a.cols;
    Indices mirror = first_indices(cols);
    std::reverse(mirror.begin(), mirror.end());
    Rows<Value> kernel = spread(kernel_of(std::move(a), no_bound, context_), mirror, cols);
    kernel = spread(form_of_kernel(std::move(kernel), context_), mirror, cols);
    Rows<Value> form = kernel_from_form(kernel, context_);
    for (std::size_t i = 0; i < form.rows(); ++i) {
      std::reverse(form.columns.begin() + form.starts[i],
                   form.columns.begin() + form.starts[i + 1]);
      std::reverse(form.values.begin() + form.starts[i], form.values.begin() + form.starts[i + 1]);
    }
    return form;
  }

 private:
  [[nodiscard]] std::size_t count_leading_units() const {
    const Scalars<Value> scalars(matrix().ring);
    std::vector<bool> is_lead(matrix().cols);
    for (std::size_t i = 0; i < matrix().rows(); ++i) {
      const RowView<Value> row = matrix().row(i);
      const auto lead = std::ranges::min_element(row.columns);
      if (lead == row.columns.end() || is_lead[*lead]) continue;
      is_lead[*lead] = scalars.is_unit(row.values[lead - row.columns.begin()]);
    }
    return static_cast<std::size_t>(std::ranges::count(is_lead, true));
  }

  Peeled<Value> a_;
  std::size_t first_wanted_;
  DenseRoute dense_;
  const Context& context_;
  bool is_by_kernel_ = false;
  std::size_t pivots_ = 0;
};

using FiniteRoute = PivotRoute<Integer>;

// With more columns to pass over than rows, most of a whole form would be wasted.
bool suits_elimination_by_columns(const Pattern& a, std::size_t first_wanted) {
  return first_wanted > a.rows();
}

std::optional<Rows<Integer>> form_in_own_order(const FiniteRoute& route, std::size_t first_wanted,
                                               const Context& context) {
  const Rows<Integer>& a = route.matrix();
  const double rival = route.rival_time();
  if (a.ring.is_field() && suits_elimination_by_columns(a, first_wanted)) {
    if (auto form = eliminate_by_columns(a, first_wanted, rival, context)) return form;
  }
  const Indices keys = first_indices(a.cols);
  std::optional<OrderedForm> found = eliminate_in_order(a, {keys, rival, first_wanted}, context);
  if (!found) return std::nullopt;
  if (found->rest.nonzeros() == 0) {
    sort_rows(found->form);
    return std::move(found->form);
  }
  // A pivot that is no unit leaves its column full.
  const double cells = static_cast<double>(found->form.rows() + found->rest.rows()) *
                       static_cast<double>(a.cols - found->form.rows());
  if (route.dense_time() < tuning::form_cell_time * route.share() * cells) return std::nullopt;
  found->form.append_rows(found->rest);
  return swept_form(std::move(found->form), 0, context);
}

std::optional<Rows<Integer>> finite_form(Rows<Integer> a, std::size_t first_wanted, ViaKernel via,
                                         const Context& context) {
  const Ring ring = a.ring;
  if (suits_dense_code(a)) return std::nullopt;
  const DenseRoute dense(a, context);
  if (dense.has_full_blocks) return std::nullopt;
  narrow_to_prime_field(a);
  FiniteRoute route(std::move(a), first_wanted, via, dense, context);
  std::optional<Rows<Integer>> form = form_in_own_order(route, first_wanted, context);
  if (!form && !route.loses_to_dense_code()) form = std::move(route).run();
  if (form) form->ring = ring;
  return form;
}

template <class Value>
Rows<Value> form_of_kernel(Rows<Value> kernel, const Context& context) {
  if constexpr (std::is_same_v<Value, Integer>) {
    if (kernel.nonzeros() != 0 && !suits_dense_code(kernel)) {
      auto form = finite_form(kernel, 0, ViaKernel::never, context);
      return form ? std::move(*form) : dense_form(kernel, context);
    }
  }
  return swept_form(std::move(kernel), 0, context);
}

Ring half_word_field() { return prime_field((std::uint64_t{1} << 31) - 1); }

}  // namespace

std::optional<Rows<Integer>> form_unless_dense(Rows<Integer> a, std::size_t first_wanted,
                                               ViaKernel via, const Context& context) {
  if (a.nonzeros() == 0) return Rows<Integer>(a.ring, a.cols);
  return finite_form(std::move(a), first_wanted, via, context);
}

std::optional<Rows<Rational>> form_unless_dense(Rows<Rational> a, std::size_t first_wanted,
                                                ViaKernel via, const Context& context) {
  if (a.nonzeros() == 0) return Rows<Rational>(a.ring, a.cols);
  if (suits_dense_code(a)) return std::nullopt;
  const DenseRoute dense(a, context);
  if (dense.has_full_blocks) return std::nullopt;
  const Rows<Integer> whole = integral_rows(a);
  const FiniteRoute pattern(*residues(whole, half_word_field()), first_wanted, via, dense, context);
  const std::size_t nullity = std::max<std::size_t>(pattern.least_nullity(), 1);
  const double modular_time = pattern.time(half_word_field(), pattern.least_nullity());
  const auto dense_time = [&](double bits) {
    return dense.time +
           dense.share * lifting_time(pattern.most_rank(), pattern.wanted(nullity), bits);
  };
  // A few kernel vectors are lifted on the complement, and extended in fractions.
  const auto exact_time = [&](double bits) {
    const auto vectors = static_cast<double>(nullity);
    const double products =
        vectors * (static_cast<double>(a.nonzeros()) + vectors * static_cast<double>(a.cols));
    return !pattern.is_by_kernel() ? HUGE_VAL
                                   : 4 * modular_time + products * fraction_time(bits) +
                                         4 * lifting_time(pattern.most_nullity(), nullity, bits);
  };
  if (suits_elimination_by_columns(a, first_wanted)) {
    const double rival = std::min(dense_time(0), 4 * modular_time);
    if (auto form = eliminate_by_columns(a, first_wanted, rival, context)) return form;
  }
  const Indices keys = first_indices(a.cols);
  const auto other_form = [via](Rows<Integer> image, const Context& inner) {
    const DenseRoute modular(image, inner);
    FiniteRoute route(std::move(image), 0, via, modular, inner);
    return route.loses_to_dense_code() ? std::nullopt : std::optional(std::move(route).run());
  };
  const auto rival = [&](double bits) { return std::min(dense_time(bits), exact_time(bits)); };
  if (auto form = form_by_primes(whole, {keys, rival, other_form, modular_time}, context))
    return form;
  const double bits = most_fraction_bits(whole);
  if (std::isfinite(dense.time) && dense_time(bits) <= exact_time(bits)) return std::nullopt;
  using Route = PivotRoute<Rational>;
  return Route(std::move(a), first_wanted, via, dense, context).run();
}

UnitForm unit_form(Rows<Integer> a, const Context& context) {
  if (suits_dense_code(a)) return {std::nullopt, true};
  const Peeled<Integer> peeled = peel(std::move(a), context);
  const Rows<Integer>& matrix = peeled.matrix;
  const std::size_t rank = std::min(matrix.rows(), matrix.cols);
  const double own = tuning::pivot_route_time * static_cast<double>(matrix.nonzeros()) +
                     complement_rival_time(peeled) +
                     tuning::form_cell_time * static_cast<double>(rank * (matrix.cols - rank));
  // The dense method works on an identity matrix beside A.
  const std::size_t cols = matrix.rows() + matrix.cols;
  const double dense = fits_densely(matrix.ring, matrix.cols, cols, context)
                           ? dense_elimination_time(matrix.ring, matrix.cols, cols)
                           : HUGE_VAL;
  const Indices keys = first_indices(matrix.cols);
  auto found = eliminate_in_order(matrix, {keys, std::min(own, dense)}, context);
  if (!found || found->rest.nonzeros() != 0) return {std::nullopt, dense < own};
  sort_rows(found->form);
  return {std::move(found->form)};
}

template <class Value>
double complement_rival_time(const Peeled<Value>& a) {
  const Ring ring = a.matrix.ring.is_finite() ? a.matrix.ring : prime_field(65521);
  const std::size_t cols = a.free_cols.size();
  return hopeful_time(
      lanes_time(ring, a.matrix.nonzeros(), std::min(cols, 2 * a.other_rows.size())),
      complement_time(ring, a.other_rows.size(), cols));
}

std::optional<Rows<Rational>> form_in_peeled_order(const Peeled<Rational>& a,
                                                   const Context& context) {
  const Indices keys = keys_of_peeling(a, a.matrix);
  const auto entries = static_cast<double>(a.matrix.nonzeros());
  // Without signs for pivots, the complement is applied in fractions.
  const double products =
      has_mostly_signs(a.matrix) ? 0 : entries * std::sqrt(static_cast<double>(a.free_cols.size()));
  const auto rival = [&, modular = 2 * complement_rival_time(a)](double bits) {
    const double exact = modular + (entries + products) * fraction_time(bits);
    if (!fits_densely(a.matrix.ring, a.matrix.rows(), a.matrix.cols, context)) return exact;
    return std::min(exact, dense_elimination_time(a.matrix.ring, a.matrix.rows(), a.matrix.cols) +
                               lifting_time(a.matrix.cols, 1, bits));
  };
  return form_by_primes(integral_rows(a.matrix), {keys, rival}, context);
}

template double complement_rival_time(const Peeled<Integer>&);
template double complement_rival_time(const Peeled<Rational>&);

}  // namespace exalin::detail::sparse
