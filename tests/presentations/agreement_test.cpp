// However a problem is written down and stored, its answer follows from the schoolbook answer to
// the plain problem. The benchmark times the same presentations.
#include "presentations/agreement.hpp"

#include <gtest/gtest.h>

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "presentations/oracle.hpp"

namespace exalin::test {
namespace {

using namespace presentations;

#ifdef __SANITIZE_ADDRESS__
constexpr std::uint64_t seed_stride = 5;  // Only one problem in so many is tried.
#else
constexpr std::uint64_t seed_stride = 1;
#endif

// Each fault that `disagreement` leaves to its caller.
std::string_view other_fault(const Operation& operation, const AnyMatrix& a,
                             const std::vector<Answer>& answers) {
  if (answers[0].profile) {
    const RankProfile expected{schoolbook_pivots(transposed(a)), schoolbook_pivots(a)};
    for (const Answer& answer : answers) {
      if (answer.profile->rows != expected.rows || answer.profile->cols != expected.cols) {
        return "the rank profile is wrong";
      }
    }
  }
  const Answer& dense = answers[0];
  if (dense.matrices.empty()) return {};
  if (operation.meaning == Meaning::solution && ring_of(dense.matrices[0]).is_field() &&
      !have_equal_entries(dense.matrices[0], answers[1].matrices[0])) {
    return "the solution depends on the storage";
  }
  if (operation.name != "smith_transforms") return {};
  for (const Answer& answer : answers) {
    for (const AnyMatrix& transform : {answer.matrices[1], answer.matrices[2]}) {
      if (!is_unit(ring_of(transform), determinant(transform))) return "a transform is singular";
    }
  }
  return {};
}

std::string fault_of(const Operation& operation, const Problem& plain, const Answer& expected,
                     const Presentation& how, std::uint64_t seed) {
  const Rewriting rewriting(how, operation, plain, seed);
  const Problem presented = rewriting.present(plain);
  // Both storages ask for the form of the same generators.
  std::vector<std::pair<AnyMatrix, AnyMatrix>> forms;
  const CanonicalForm canonical = [&](const AnyMatrix& a) {
    for (const auto& [generators, form] : forms) {
      if (generators == a) return form;
    }
    return forms.emplace_back(a, schoolbook_form(a)).second;
  };
  std::vector<Answer> answers;
  for (const Storage storage : {Storage::dense, Storage::sparse}) {
    const std::string place = storage == Storage::dense ? "dense: " : "sparse: ";
    const Problem problem = stored(presented, storage);
    try {
      answers.push_back(operation.run(problem, {.threads = 1, .seed = seed}));
    } catch (const std::exception& error) {
      return place + error.what();
    }
    const std::string_view fault =
        disagreement(operation, expected, rewriting, problem, answers.back(), canonical);
    if (!fault.empty()) return place + std::string(fault);
  }
  return std::string(other_fault(operation, presented.a, answers));
}

std::vector<Ring> rings() {
  std::vector<Ring> list;
  for (const char* name :
       {"ZZ", "QQ", "GF(2)", "GF(251)", "GF(9223372036854775783)", "GF(9)", "Z/360"}) {
    list.push_back(Ring::parse(name));
  }
  return list;
}

class Presentations : public testing::TestWithParam<std::size_t> {};

INSTANTIATE_TEST_SUITE_P(, Presentations, testing::Range<std::size_t>(0, all_operations().size()),
                         [](const auto& index) {
                           return std::string(all_operations()[index.param].name);
                         });

// --gtest_repeat goes on to other sizes and seeds.
TEST_P(Presentations, AgreeWithThePlainProblem) {
  const Operation& operation = all_operations()[GetParam()];
  for (const Ring& ring : rings()) {
    for (const Family& family : all_families()) {
      if (!operation.is_for(ring, family)) continue;
      const std::uint64_t seed = next_seed();
      if (seed % seed_stride != 0) continue;
      const std::size_t size = 3 + seed / 2 % (operation.name == "minpoly" ? 8 : 14);
      Problem plain = plain_problem(operation, family, ring, size, seed);
      if (plain.b && seed / 16 % 3 == 0) {  // Most likely without a solution.
        plain.b = stored(random_rows(ring, 1, cols_of(plain.a), seed), storage_of(plain.a));
      }
      const Answer expected = schoolbook_answer(operation, plain);
      // Each problem gets the plain presentation, and every other one of the rest.
      for (std::size_t k = 0; k < all_presentations().size(); k += k == 0 ? 1 + seed % 2 : 2) {
        const Presentation& how = all_presentations()[k];
        if (!how.suits(operation, ring)) continue;
        ASSERT_EQ(fault_of(operation, plain, expected, how, seed), "")
            << how.name << ", " << family.name << " of size " << size << " over " << ring
            << ", seed " << seed;
      }
    }
  }
}

TEST(Disagreement, NoticesTheAnswerToAnotherProblem) {
  const Ring ring = Ring::integers();
  const Family& family = all_families()[0];
  for (const Operation& operation : all_operations()) {
    Problem plain = plain_problem(operation, family, ring, 6, 1);
    const bool counts =
        operation.meaning == Meaning::rank || operation.meaning == Meaning::ranks_modulo_six;
    Problem other = plain_problem(operation, family, ring, counts ? 3 : 6, 2);
    if (operation.meaning == Meaning::membership) other.b = plain.b;
    if (operation.meaning == Meaning::two_parts) other.a = add(plain.a, plain.a);
    const Rewriting same(all_presentations()[0], operation, plain, 1);
    EXPECT_NE(disagreement(operation, schoolbook_answer(operation, plain), same, plain,
                           operation.run(other, {}), schoolbook_form),
              "")
        << operation.name;
  }
}

}  // namespace
}  // namespace exalin::test
