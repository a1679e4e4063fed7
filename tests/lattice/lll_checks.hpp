#pragma once
#include <exalin/error.hpp>
#include <exalin/lll.hpp>
#include <exalin/rational_elimination.hpp>

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "integer/storage/entries.hpp"
#include "lattice/lll/lll_stages.hpp"
#include "support/rationals.hpp"

// The properties that define a reduced basis and its transforms, and planted bases.

namespace exalin::test {

inline const Rational usual_delta{99, 100};

template <class AnyMatrix>
AnyMatrix products_of(const AnyMatrix& rows) {
  return schoolbook_product(rows, transpose(rows));
}

// The definition without fractions, by Bareiss's elimination.
inline bool is_reduced_by_minors(const IntegerMatrix& gram, const Rational& delta) {
  std::vector<std::vector<Integer>> a = gram.to_rows();
  Integer before = 1;
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (a[k][k] <= 0) return false;
    for (std::size_t i = k + 1; i < a.size(); ++i) {
      if (abs(a[i][k]) * 2 > a[k][k]) return false;
      if (i == k + 1 && Rational(a[i][i]) < delta * a[k][k]) return false;
      for (std::size_t j = k + 1; j <= i; ++j) {
        a[i][j] = (a[i][j] * a[k][k] - a[i][k] * a[j][k]) / before;
      }
    }
    before = a[k][k];
  }
  return true;
}

template <class AnyMatrix>
void expect_unimodular(const LllResult<AnyMatrix>& result) {
  EXPECT_EQ(abs(determinant(detail::stacked(*result.left, *result.relations))), 1);
}

inline void expect_basis_of(const IntegerMatrix& rows, const LllResult<IntegerMatrix>& result,
                            const Rational& delta = usual_delta) {
  EXPECT_TRUE(is_reduced_by_minors(products_of(result.matrix), delta));
  EXPECT_TRUE(schoolbook_product(*result.left, rows) == result.matrix);
  EXPECT_TRUE(schoolbook_product(*result.relations, rows).is_zero());
  expect_unimodular(result);
}

inline void expect_gram_of(const IntegerMatrix& gram, const LllResult<IntegerMatrix>& result,
                           const Rational& delta = usual_delta) {
  EXPECT_TRUE(is_reduced_by_minors(result.matrix, delta));
  EXPECT_TRUE(schoolbook_product(schoolbook_product(*result.left, gram), transpose(*result.left)) ==
              result.matrix);
  EXPECT_TRUE(schoolbook_product(*result.relations, gram).is_zero());
  expect_unimodular(result);
}

inline void expect_reduces(const IntegerMatrix& rows, const Rational& delta = usual_delta) {
  expect_basis_of(rows, lll(rows, {delta, true}), delta);
}

inline void expect_reduces_both_ways(const IntegerMatrix& rows,
                                     const Rational& delta = usual_delta) {
  expect_reduces(rows, delta);
  const IntegerMatrix gram = products_of(rows);
  expect_gram_of(gram, lll_gram(gram, {delta, true}), delta);
}

template <class Call>
std::string refusal_of(const Call& call) {
  try {
    (void)call();
  } catch (const InvalidArgument& error) {
    return error.what();
  }
  return "accepted";
}

#define EXPECT_LLL_REFUSAL(call, cause) \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, test::refusal_of([&] { return call; }))

// A lower triangle whose diagonal has these lengths in bits.
inline IntegerMatrix rows_with_profile(const std::vector<std::size_t>& profile) {
  IntegerMatrix rows(profile.size(), profile.size());
  for (std::size_t j = 0; j < profile.size(); ++j) {
    const IntegerMatrix column = random_integers(profile.size(), 1, profile[j]);
    rows.set(j, j, Integer(1) << profile[j]);
    for (std::size_t i = j + 1; i < profile.size(); ++i) rows.set(i, j, column.at(i, 0));
  }
  return rows;
}

}  // namespace exalin::test
