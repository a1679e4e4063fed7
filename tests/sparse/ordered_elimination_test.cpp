#include "sparse/elimination/ordered_elimination.hpp"

#include <exalin/exalin.hpp>

#include <gtest/gtest.h>

#include <cmath>

#include "core/positions.hpp"
#include "ring/primes.hpp"
#include "sparse/elimination/form_by_primes.hpp"
#include "sparse/samples.hpp"
#include "sparse/storage/conversion.hpp"
#include "sparse/storage/storage.hpp"

// The judge is the dense code, or a planted form.

namespace exalin {
namespace {

namespace ordered = detail::sparse;

template <class Value = Integer>
ordered::Rows<Value> rows_in(const SparseMatrix& a) {
  return ordered::working_form<Value>(a, ordered::first_indices(a.rows()),
                                      ordered::first_indices(a.cols()), {});
}

template <class Value>
SparseMatrix matrix_in(const ordered::Rows<Value>& a) {
  return ordered::stored_form(a, ordered::first_indices(a.cols), a.cols, {});
}

SparseMatrix of_rank_forty(const Ring& ring, std::size_t rows, std::size_t cols) {
  return test::random_sparse(ring, rows, 40, 2, test::Entries::any) *
         test::random_sparse(ring, 40, cols, 3, test::Entries::any);
}

// A reduced echelon form with two free columns, and recurrences that have it as theirs.
struct PlantedSystem {
  PlantedSystem(const Ring& ring, std::size_t rank) : form(ring, 0, 0), rows(ring, 0, 0) {
    SparseBuilder reduced(ring, rank, rank + 2);
    SparseBuilder mix(ring, 2 * rank, rank);
    for (std::size_t i = 0; i < rank; ++i) {
      reduced.add(i, i, 1);
      reduced.add(i, rank + i % 2, ring.is_finite() ? Rational(i + 1) : Rational(i + 1, 7 + i % 3));
      for (std::size_t k = 0; k < 6; ++k) {
        if (i + k * k < rank) mix.add(2 * i + k % 2, i + k * k, 2 + (i + k) % 5);
      }
    }
    form = reduced.finish();
    rows = take_rows(mix.finish(), test::random_order(2 * rank)) * form;
  }

  SparseMatrix form;
  SparseMatrix rows;
};

TEST(OrderedElimination, FindsTheFormInAnyOrder) {
  for (const char* name : {"GF(2)", "GF(251)", "GF(18446744073709551557)", "GF(9)",
                           "GF(618970019642690137449562111)", "Z/12", "Z/18446744073709551615"}) {
    SCOPED_TRACE(name);
    const SparseMatrix a = of_rank_forty(Ring::parse(name), 70, 60);
    const std::vector<std::size_t> order = test::random_order(a.cols());
    const ordered::Indices keys =
        ordered::positions_in(ordered::Indices(order.begin(), order.end()), a.cols());
    auto found = eliminate_in_order(rows_in(a), {keys, HUGE_VAL}, {});
    ASSERT_TRUE(found);
    const Matrix expected = echelon(to_dense_matrix(take_columns(a, order))).matrix;
    found->form.append_rows(found->rest);
    const Matrix form = to_dense_matrix(take_columns(matrix_in(found->form), order));
    EXPECT_EQ(a.ring().is_field() ? form : echelon(form).matrix, expected);
  }
}

TEST(OrderedElimination, TracesTheWantedColumns) {
  for (const char* name : {"GF(3)", "GF(18446744073709551557)", "GF(4)", "QQ"}) {
    SCOPED_TRACE(name);
    const SparseMatrix a = of_rank_forty(Ring::parse(name), 50, 90);
    auto [dense, pivots] = echelon(change_storage(a, Storage::dense));
    auto expected = std::get<SparseMatrix>(change_storage(dense, Storage::sparse));
    for (std::size_t i = 0; i < expected.rows(); ++i) {
      for (std::size_t j = pivots[i] + 1; j < 70; ++j) expected.set(i, j, 0);
    }
    ordered::with_value_type(a.ring(), [&]<class Value>(const Value&) {
      const auto form = eliminate_by_columns(rows_in<Value>(a), 70, HUGE_VAL, {});
      ASSERT_TRUE(form);
      EXPECT_EQ(matrix_in(*form), expected);
    });
  }
}

TEST(OrderedElimination, GivesUpWhereTheRowsFillIn) {
  const Ring field = Ring::finite_field(251);
  const auto a = rows_in(test::random_sparse(field, 600, 600, 12, test::Entries::any));
  const ordered::Indices keys = ordered::first_indices(a.cols);
  EXPECT_FALSE(eliminate_in_order(a, {keys, 1e7}, {}));
  EXPECT_FALSE(eliminate_by_columns(a, a.cols, 1e7, {}));
  EXPECT_FALSE(eliminate_in_order(a, {keys, HUGE_VAL}, {.memory_limit = 900'000}));
  const PlantedSystem system(field, 200);
  EXPECT_TRUE(eliminate_in_order(rows_in(system.rows), {std::span(keys).first(202), 1e7}, {}));
}

TEST(OrderedElimination, ServesSystemsThatAreTooLargeToBeDense) {
  const Context tight{.memory_limit = 40'000'000};
  for (const char* name : {"GF(9223372036854775783)", "QQ"}) {
    SCOPED_TRACE(name);
    const PlantedSystem system(Ring::parse(name), 3000);
    const SparseMatrix& a = system.rows;
    EXPECT_TRUE(echelon(a, tight).matrix == system.form);
    EXPECT_EQ(rank(test::shuffled(transpose(a)), tight), 3000U);
    const SparseMatrix kernel = right_kernel(a, tight);
    EXPECT_EQ(kernel.cols(), 2U);
    EXPECT_TRUE((a * kernel).is_zero());
    const SparseMatrix twice = union_of_rows(std::vector{system.form, a});
    const RankProfile profile = rank_profile(twice, tight);
    EXPECT_EQ(profile.rows, detail::all_positions(3000));
    EXPECT_EQ(profile.cols, profile.rows);
    const SparseMatrix side = take_rows(a, std::vector<std::size_t>{5, 4000});
    EXPECT_TRUE(*solve(twice, side, tight) * twice == side);
  }
}

TEST(FormByPrimes, SurvivesUnluckyPrimesAndFalseFractions) {
  const Integer first = detail::prime_below(ordered::primes_start);
  const Integer second = detail::prime_below(detail::to_word(first));
  const ordered::Indices keys = ordered::first_indices(4);
  const ordered::PrimesJob job{keys, [](double /*bits*/) { return HUGE_VAL; }};
  for (const Integer& x : {first, second, first * second, first + 1, power(Integer(3), 500)}) {
    // In turn, x is a pivot, a minor, and an entry.
    for (const IntegerMatrix& a : {IntegerMatrix{{x, 1, 0, 2}, {0, 0, 1, 5}},
                                   IntegerMatrix{{1, 1, 1, 1}, {1, 1 + x, 1, 1}, {2, 2, 2, 2}},
                                   IntegerMatrix{{1, 0, x, 0}, {0, 3, 1, first * first * first}}}) {
      const auto form = form_by_primes(ordered::sparse_rows(a, {}), job, {});
      ASSERT_TRUE(form);
      EXPECT_EQ(matrix_in(*form), SparseMatrix(echelon(a).matrix));
    }
  }
}

TEST(FormByPrimes, LeavesLongResultsToAFasterRival) {
  const ordered::Indices keys = ordered::first_indices(2);
  const ordered::PrimesJob job{keys, [](double /*bits*/) { return 1e4; }};
  const auto form = [&](const Integer& x) {
    return form_by_primes(ordered::sparse_rows(IntegerMatrix{{2, x}}, {}), job, {});
  };
  EXPECT_TRUE(form(3));
  EXPECT_FALSE(form(power(Integer(3), 50'000)));
}

}  // namespace
}  // namespace exalin
