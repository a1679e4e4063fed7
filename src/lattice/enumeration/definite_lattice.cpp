#include "lattice/enumeration/definite_lattice.hpp"

#include <exalin/lll.hpp>

#include "core/limits.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

// The matrix is a multiple of this by a matrix of coprime integers.
Rational unit_of_form(const RationalMatrix& form) {
  Integer content;
  for (std::size_t i = 0; i < form.rows() && content != 1; ++i) {
    for (const Integer& entry : form.row_numerators().row(i)) content = gcd(content, entry);
  }
  return content.is_zero() ? Rational(1) : Rational(content, form.denominator());
}

// Unlike a reduction, a search does not take a lower triangle for the whole.
void require_fully_symmetric(const IntegerMatrix& form) {
  for (std::size_t i = 0; i < form.rows(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (form.at(i, j) == form.at(j, i)) continue;
      throw InvalidArgument(fmt::format(
          "the Gram matrix is not symmetric: its entries ({0}, {1}) and ({1}, {0}) differ, "
          "counting from 1",
          j + 1, i + 1));
    }
  }
}

}  // namespace

DefiniteLattice::DefiniteLattice(const RationalMatrix& given, const Context& context) {
  require_square(given.row_numerators(), "a search with a Gram matrix");
  unit = unit_of_form(given);
  const IntegerMatrix form = to_integers(scale(given, 1 / unit, context));
  require_fully_symmetric(form);
  LllResult reduced = lll_gram(form, {.transform = true, .gram_schmidt = true}, context);
  if (reduced.matrix.rows() < form.rows()) {
    throw InvalidArgument(
        fmt::format("the Gram matrix is singular, of rank {} and size {}, but must be definite",
                    reduced.matrix.rows(), form.rows()));
  }
  basis = std::move(*reduced.left);
  gram = std::move(reduced.matrix);
  weights = std::move(reduced.gram_schmidt->norms);
  mu = std::move(reduced.gram_schmidt->mu);
  for (std::vector<Rational>& row : mu) row.emplace_back(1);
  rounded_mu = RoundedCoefficients(mu, context);
}

}  // namespace exalin::detail
