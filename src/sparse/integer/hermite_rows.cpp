// Unit pivots write the vector of each of their columns in the columns of a core, modulo the
// lattice. Those relations and the core's Hermite form are the Hermite form for an order of the
// columns in which the core's come last. Few rows differ from that for the given order, and a few
// exchanges mend them.
#include <algorithm>
#include <cmath>
#include <utility>

#include "backend/cheap_primes.hpp"
#include "core/limits.hpp"
#include "normal_form/hermite/echelon_division.hpp"
#include "sparse/elimination/lattice_jobs.hpp"
#include "sparse/elimination/sweep.hpp"
#include "sparse/integer/contents.hpp"
#include "sparse/integer/modular_profile.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/integer/unit_rounds.hpp"
#include "sparse/storage/conversion.hpp"

namespace exalin::detail::sparse {
namespace {

// The remainders by a Hermite basis, with sorted rows.
Rows<Integer> remainders_by(Rows<Integer> a, const Rows<Integer>& basis, const Context& context) {
  if (basis.rows() != 0 && suits_dense_code(a)) {
    const forms::EchelonBasis terms = forms::to_terms(dense_integers(basis, context));
    return sparse_rows(forms::divide_rows(dense_integers(a, context), terms,
                                          forms::Remainder::nonnegative, context)
                           .remainders,
                       context);
  }
  if (basis.rows() != 0) a = reduced_by(a, basis, false, context);
  a.cols = basis.cols;
  sort_rows(a);
  return a;
}

// The lattice of a Hermite basis in some columns, and for each other column its unit vector plus a
// remainder in those. It is a Hermite basis if each remainder lies to the right of its column.
class MendedForm {
 public:
  MendedForm(const UnitRounds& rounds, const Context& context)
      : context_(context), basis_(Ring::integers(), 0), remainders_(basis_) {
    const Rows<Integer>& form = rounds.core_form();
    Indices unit_pivots;
    Indices other_rows;
    for (Index i = 0; i < form.rows(); ++i) {
      form.row(i).values[0] == 1 ? unit_pivots.push_back(form.columns_of(i)[0])
                                 : other_rows.push_back(i);
    }
    const Indices kept = unlisted(unit_pivots, form.cols);
    const Indices places = positions_in(kept, form.cols);
    basis_ = selected(form, other_rows, kept);
    Rows<Integer> values(form.ring, kept.size());
    for (std::size_t col = 0, i = 0; col < form.cols; ++col) {
      const bool is_pivot = i < form.rows() && form.columns_of(i)[0] == col;
      if (places[col] != no_index) {
        values.push(places[col], -1);
      } else {
        const RowView<Integer> row = form.row(i);
        for (std::size_t k = 1; k < row.size(); ++k) {
          values.push(places[row.columns[k]], row.values[k]);
        }
      }
      values.end_row();
      if (is_pivot) ++i;
    }
    kept_ = composed(rounds.core_cols(), kept);
    remainders_ = remainders_by(rounds.extended(std::move(values), basis_), basis_, context);
  }

  /// The kept columns generate the quotient, and the basis has their relations.
  [[nodiscard]] AbelianGroup quotient() const {
    AbelianGroup group = abelian_group(dense_integers(basis_, context_), context_);
    group.generators = dense_integers(
        spread(sparse_rows(group.generators, context_), kept_, remainders_.rows()), context_);
    // A unit vector is minus its remainder.
    Rows<Integer> coordinates =
        product_of(remainders_, sparse_rows(group.coordinates, context_), context_);
    for (std::size_t k = 0; k < coordinates.nonzeros(); ++k) {
      Integer& value = coordinates.values[k];
      const Integer& order = group.orders[coordinates.columns[k]];
      value = order.is_zero() ? -value : mod(-value, order);
    }
    group.coordinates = dense_integers(coordinates, context_);
    return group;
  }

  Rows<Integer> finish() {
    for (std::size_t count = 1; exchange_columns(count); count *= 2) poll(context_);
    const std::size_t cols = remainders_.rows();
    const Indices places = positions_in(kept_, cols);
    Rows<Integer> form(basis_.ring, cols);
    const auto append = [&](Rows<Integer>& source, std::size_t i) {
      for (std::size_t k = source.starts[i]; k < source.starts[i + 1]; ++k) {
        form.push(kept_[source.columns[k]], std::move(source.values[k]));
      }
      form.end_row();
    };
    for (std::size_t col = 0, i = 0; col < cols; ++col) {
      if (places[col] == no_index) {
        form.push(col, 1);
        append(remainders_, col);
      } else if (i < basis_.rows() && basis_.columns_of(i)[0] == places[col]) {
        append(basis_, i++);
      }
    }
    return form;
  }

 private:
  // For each column that a remainder starts in too early, the last `count` such rows join the
  // basis. False if there are none.
  bool exchange_columns(std::size_t count) {
    const std::size_t cols = remainders_.rows();
    const Indices places = positions_in(kept_, cols);
    std::vector<std::size_t> taken(kept_.size());
    Indices joining;
    for (auto col = static_cast<Index>(cols); col-- > 0;) {
      if (places[col] != no_index || remainders_.length(col) == 0) continue;
      const Index first = remainders_.columns_of(col)[0];
      if (kept_[first] < col && taken[first]++ < count) joining.push_back(col);
    }
    if (joining.empty()) return false;
    Indices wider = kept_;
    wider.insert(wider.end(), joining.begin(), joining.end());
    std::ranges::sort(wider);
    const Indices new_places = positions_in(wider, cols);
    const Indices moves = composed(new_places, kept_);
    basis_ = spread(std::move(basis_), moves, wider.size());
    remainders_ = spread(std::move(remainders_), moves, wider.size());
    for (const Index col : joining) {
      basis_.push(new_places[col], 1);
      basis_.append_row(remainders_.row(col));
    }
    basis_ = hermite_of_core(std::move(basis_), HUGE_VAL, context_);
    remainders_ = remainders_by(std::move(remainders_), basis_, context_);
    kept_ = std::move(wider);
    return true;
  }

  const Context& context_;
  Indices kept_;  // The columns of both matrices.
  Rows<Integer> basis_;
  Rows<Integer> remainders_;  // A row for each column of the lattice.
};

Rows<Integer> form_of_block(Rows<Integer> a, const Context& context) {
  if (a.nonzeros() == 0 || suits_dense_code(a)) return swept_form(std::move(a), 0, context);
  const std::vector<Integer> contents = divide_by_column_contents(a);
  std::vector<bool> is_allowed =
      column_profile(a, From::left, elimination_prime(0, context), context);
  for (std::size_t col = a.cols, kept = 0; col-- > 0 && kept < tuning::hermite_kept_columns;) {
    if (is_allowed[col]) ++kept;
    is_allowed[col] = false;
  }
  Rows<Integer> form =
      MendedForm(UnitRounds(std::move(a), std::move(is_allowed), context), context).finish();
  for (std::size_t k = 0; k < form.nonzeros(); ++k) {
    if (contents[form.columns[k]] != 1) form.values[k] *= contents[form.columns[k]];
  }
  return form;
}

}  // namespace

Rows<Integer> lattice_form(Rows<Integer> a, const Context& context) {
  const std::size_t cols = a.cols;
  Part<Integer> whole = nonzero_part(std::move(a));
  std::vector<Part<Integer>> blocks = large_blocks(whole.matrix);
  if (blocks.empty())
    return spread(form_of_block(std::move(whole.matrix), context), whole.col_of, cols);
  Rows<Integer> form(whole.matrix.ring, cols);
  for (Part<Integer>& block : blocks) {
    form.append_rows(spread(form_of_block(std::move(block.matrix), context),
                            composed(whole.col_of, block.col_of), cols));
  }
  Indices order = first_indices(form.rows());
  std::ranges::sort(order, {}, [&](Index i) { return form.columns_of(i)[0]; });
  return selected(form, order, first_indices(cols));
}

AbelianGroup quotient_by_rows(Rows<Integer> a, const Context& context) {
  return MendedForm(UnitRounds(std::move(a), {}, context), context).quotient();
}

}  // namespace exalin::detail::sparse
