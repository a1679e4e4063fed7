#include "sparse/integer/kernel_basis.hpp"

#include <algorithm>
#include <utility>

#include "core/limits.hpp"
#include "core/positions.hpp"
#include "integer/elimination/row_basis.hpp"
#include "normal_form/hermite/congruences.hpp"
#include "normal_form/sublattice/integer_kernel.hpp"
#include "sparse/elimination/invariants.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

// The transpose, with column j of A as row places[j] of `count`.
Rows<Integer> columns_of_terms(forms::TermMatrix a, std::span<const Index> places,
                               std::size_t count) {
  Rows<Integer> rows(Ring::integers(), count);
  for (forms::TermRow& row : a.rows) {
    for (forms::Term& term : row) rows.push(places[term.col], std::move(term.value));
    rows.end_row();
    row = {};
  }
  return moved_to_transpose(std::move(rows));
}

// Cancels what a row shares with a short denominator, and returns the rows that keep one.
Indices fractional_rows(ScaledRows& x) {
  Rows<Integer>& a = x.numerators;
  Indices rows;
  for (Index i = 0; i < a.rows(); ++i) {
    Integer& denominator = x.denominators[i];
    const std::span values = std::span(a.values).subspan(a.starts[i], a.length(i));
    if (values.empty()) denominator = 1;
    if (denominator != 1 && (is_word(denominator) || values.size() > 1)) {
      Integer common = denominator;
      for (std::size_t k = 0; k < values.size() && common != 1; ++k) {
        common = gcd(common, values[k]);
      }
      denominator /= common;
      for (std::size_t k = 0; k < values.size() && common != 1; ++k) values[k] /= common;
    }
    if (denominator != 1) rows.push_back(i);
  }
  return rows;
}

// The listed rows over this multiple of their denominators.
Rows<Integer> numerators_over(const ScaledRows& x, const Indices& rows, const Integer& common,
                              const Context& context) {
  Rows<Integer> a = selected(x.numerators, rows, first_indices(x.numerators.cols));
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (x.denominators[rows[i]] == common) continue;
    poll(context);
    const Integer factor = common / x.denominators[rows[i]];
    for (std::size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) a.values[k] *= factor;
  }
  return a;
}

// The Hermite basis of the y with Ay = 0 modulo a number. A Howell form lifts to it, once the
// modulus fills the gaps in its diagonal.
Rows<Integer> congruence_basis(const Rows<Integer>& a, const Integer& modulus,
                               const Context& context) {
  const Rows<Integer> form = swept_form(
      kernel_of(*residues(a, Ring::integers_mod(modulus)), no_bound, context), 0, context);
  Rows<Integer> basis(a.ring, a.cols);
  for (std::size_t col = 0, next = 0; col < a.cols; ++col) {
    if (next < form.rows() && form.columns_of(next).front() == col) {
      basis.push_all(form.row(next++));
    } else {
      basis.push(col, modulus);
    }
    basis.end_row();
  }
  return basis;
}

Rows<Integer> saturated_by_howell_form(const ScaledRows& x, const Indices& fractional,
                                       const Integer& modulus, const Context& context) {
  Rows<Integer> basis =
      congruence_basis(numerators_over(x, fractional, modulus, context), modulus, context);
  Rows<Integer> result = product_of(x.numerators, moved_to_transpose(std::move(basis)), context);
  for (const Index i : fractional) {
    for (std::size_t k = result.starts[i]; k < result.starts[i + 1]; ++k) {
      result.values[k] /= x.denominators[i];
    }
  }
  return result;
}

Rows<Integer> saturated_densely(KernelBasis basis, const Integer& modulus, const Context& context) {
  const std::size_t unknowns = basis.vectors.numerators.rows();
  const std::size_t count = basis.leads.size();
  Indices others = unlisted(basis.leads, unknowns);
  std::erase_if(others, [&](Index i) { return basis.vectors.numerators.length(i) == 0; });
  Rows<Integer> tails = numerators_over(basis.vectors, others, modulus, context);
  basis.vectors = {{tails.ring, 0}, {}};
  Integer common = modulus;
  for (std::size_t k = 0; k < tails.nonzeros() && common != 1; ++k) {
    if (k % 256 == 0) poll(context);
    common = gcd(common, tails.values[k]);
  }
  for (std::size_t k = 0; k < tails.nonzeros() && common != 1; ++k) {
    forms::divide_exactly(tails.values[k], common);
  }
  forms::CommonFractions x{
      forms::widened(dense_integers(moved_to_transpose(std::move(tails)), context)),
      modulus / common};
  auto [form, values] = forms::integral_combinations(std::move(x), context);
  form.cols = count + others.size();
  forms::insert_columns(form, std::move(values), positions_between(count, form.cols));
  forms::reduce_above_pivots(form, forms::Remainder::nonnegative, context);
  others.insert(others.begin(), basis.leads.begin(), basis.leads.end());
  return columns_of_terms(std::move(form), others, unknowns);
}

// The leads are the columns that depend on later ones.
KernelBasis dense_rational_kernel(const Rows<Integer>& a, const Context& context) {
  Indices mirror = first_indices(a.cols);
  std::ranges::reverse(mirror);
  const RowRelations found = row_relations(
      dense_integers(transposed(spread(a, mirror, a.cols), context), context), context);
  const std::size_t count = found.dependent.size();
  forms::CommonFractions x = forms::over_common_denominator(found.coordinates, context);
  KernelBasis basis{{{a.ring, 0}, {}}, {}};
  Rows<Integer> vectors(a.ring, a.cols);
  for (std::size_t j = 0; j < count; ++j) {
    basis.leads.push_back(mirror[found.dependent[j]]);
    vectors.push(basis.leads.back(), 1);
    const std::span<Integer> row = forms::wide_row(x.numerators, j);
    for (std::size_t k = 0; k < row.size(); ++k) {
      forms::flip_sign(row[k]);
      if (!row[k].is_zero()) vectors.push(mirror[found.independent[k]], std::move(row[k]));
    }
    vectors.end_row();
  }
  basis.vectors.numerators = moved_to_transpose(std::move(vectors));
  if (x.denominator == 1) return basis;
  basis.vectors.denominators.assign(a.cols, 1);
  for (const std::size_t k : found.independent) {
    basis.vectors.denominators[mirror[k]] = x.denominator;
  }
  return basis;
}

}  // namespace

KernelBasis sorted_by_lead(KernelBasis basis, std::size_t end) {
  Indices order = first_indices(basis.leads.size());
  std::erase_if(order, [&](Index j) { return basis.leads[j] >= end; });
  std::ranges::sort(order, {}, [&](Index j) { return basis.leads[j]; });
  Rows<Integer>& a = basis.vectors.numerators;
  if (order.size() < a.cols) {
    a = selected(a, first_indices(a.rows()), order);
  } else {
    a = spread(std::move(a), positions_in(order, order.size()), order.size());
  }
  basis.leads = composed(basis.leads, order);
  return basis;
}

KernelBasis saturated(KernelBasis basis, const Context& context) {
  if (basis.vectors.denominators.empty()) return basis;
  basis = sorted_by_lead(std::move(basis), no_bound);
  const Indices fractional = fractional_rows(basis.vectors);
  if (fractional.empty()) return {{std::move(basis.vectors.numerators), {}}, basis.leads};
  Integer modulus = 1;
  for (const Index i : fractional) {
    poll(context);
    modulus = lcm(modulus, basis.vectors.denominators[i]);
  }
  Indices leads = basis.leads;
  const bool is_sparse = modulus.bit_length() <= tuning::howell_modulus_bits &&
                         !suits_dense_code(basis.vectors.numerators);
  return {{is_sparse ? saturated_by_howell_form(basis.vectors, fractional, modulus, context)
                     : saturated_densely(std::move(basis), modulus, context),
           {}},
          std::move(leads)};
}

KernelBasis dense_kernel(const Rows<Integer>& a, bool is_integral, const Context& context) {
  if (!is_integral) return dense_rational_kernel(a, context);
  forms::EchelonBasis basis = forms::kernel_basis(dense_integers(transposed(a, context), context),
                                                  forms::Remainder::nonnegative, context);
  const std::vector<std::size_t> leads = forms::pivot_columns(basis);
  return {{columns_of_terms(std::move(basis), first_indices(a.cols), a.cols), {}},
          {leads.begin(), leads.end()}};
}

}  // namespace exalin::detail::sparse
