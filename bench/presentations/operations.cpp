#include "presentations/operations.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace presentations {
namespace {

using exalin::Context;

template <class... Matrices>
Answer of_matrices(Matrices&&... matrices) {
  Answer answer;
  (answer.matrices.push_back(std::forward<Matrices>(matrices)), ...);
  return answer;
}

Answer of_optional(std::optional<AnyMatrix> matrix) {
  return matrix ? of_matrices(std::move(*matrix)) : Answer{};
}

Answer of_number(Rational number) { return {.numbers = {std::move(number)}}; }

Answer of_integers(const std::vector<Integer>& list) {
  return {.numbers = std::vector<Rational>(list.begin(), list.end())};
}

Answer of_polynomial(const exalin::AnyPolynomial& f) {
  if (const auto* whole = std::get_if<exalin::Polynomial>(&f)) {
    return of_integers(whole->coefficients());
  }
  return {.numbers = std::get<exalin::RationalPolynomial>(f).coefficients};
}

// Its first matrix is a Smith form.
Answer with_divisors(Answer answer) {
  const exalin::AnyMatrixView form(answer.matrices[0]);
  for (std::size_t k = 0; k < std::min(form.rows(), form.cols()); ++k) {
    Rational entry = form.sparse() != nullptr   ? form.sparse()->at(k, k)
                     : form.finite() != nullptr ? Rational(form.finite()->at(k, k))
                                                : Rational(form.integers()->at(k, k));
    if (!entry.is_zero()) answer.numbers.push_back(std::move(entry));
  }
  return answer;
}

Answer run_two_parts(const Problem& p, const Context& context) {
  const exalin::PrimePart part = prime_part(p.a, 2, context);
  std::vector<Integer> powers(part.rank, 1);
  for (const std::size_t count : part.counts) {
    for (std::size_t k = part.rank - count; k < part.rank; ++k) powers[k] *= 2;
  }
  return of_integers(powers);
}

Answer run_rank_profile(const Problem& p, const Context& context) {
  Answer answer{.profile = rank_profile(p.a, context)};
  answer.numbers.emplace_back(answer.profile->rows.size());
  return answer;
}

Answer run_rank_modulo(const Problem& p, const Context& context) {
  Answer answer{.numbers = {-1, -1}};
  for (const auto& [factor, rank] : rank_modulo(p.a, 6, context)) {
    if (factor != 3) answer.numbers[0] = rank;
    if (factor != 2) answer.numbers[1] = rank;
  }
  return answer;
}

Answer run_group(const Problem& p, const Context& context) {
  exalin::AbelianGroup group = abelian_group(p.a, context);
  Answer answer = of_matrices(std::move(group.generators), std::move(group.coordinates));
  answer.numbers.assign(cols_of(p.a) - group.orders.size(), 1);
  for (const Integer& order : group.orders) {
    if (!order.is_zero()) answer.numbers.emplace_back(order);
  }
  return answer;
}

Answer run_echelon_with_transform(const Problem& p, const Context& context) {
  auto form = echelon_with_transform(p.a, context);
  return of_matrices(std::move(form.matrix), std::move(form.left), std::move(form.relations));
}

Answer run_smith_with_transforms(const Problem& p, const Context& context) {
  auto form = smith_form_with_transforms(p.a, exalin::Shorten::by_size_reduction, context);
  return with_divisors(
      of_matrices(std::move(form.matrix), std::move(form.left), std::move(form.right)));
}

using P = const Problem&;
using C = const Context&;

constexpr std::array operations{
    Operation{"rank", Meaning::rank, [](P p, C c) { return of_number(rank(p.a, c)); }},
    Operation{"rank_profile", Meaning::rank, run_rank_profile},
    Operation{"det", Meaning::determinant, [](P p, C c) { return of_number(determinant(p.a, c)); }},
    Operation{"inverse", Meaning::inverse, [](P p, C c) { return of_optional(inverse(p.a, c)); }},
    Operation{"product", Meaning::square,
              [](P p, C c) { return of_matrices(multiply(p.a, p.a, c)); }},
    Operation{"echelon", Meaning::echelon,
              [](P p, C c) { return of_matrices(echelon(p.a, c).matrix); }},
    Operation{"echelon_transform", Meaning::echelon, run_echelon_with_transform, true},
    Operation{"kernel", Meaning::kernel,
              [](P p, C c) {
                return of_matrices(p.is_transposed ? right_kernel(p.a, c) : left_kernel(p.a, c));
              }},
    Operation{"solve", Meaning::solution,
              [](P p, C c) {
                return of_optional(p.is_transposed ? solve_right(p.a, *p.b, c)
                                                   : solve(p.a, *p.b, c));
              }},
    Operation{"reduce", Meaning::remainder,
              [](P p, C c) { return of_matrices(reduce(*p.b, p.a, c)); }},
    Operation{"membership", Meaning::membership,
              [](P p, C c) { return of_number(is_in_row_space(*p.b, p.a, c) ? 1 : 0); }},
    Operation{"charpoly", Meaning::characteristic_polynomial,
              [](P p, C c) { return of_polynomial(characteristic_polynomial(p.a, c)); }},
    Operation{"minpoly", Meaning::minimal_polynomial,
              [](P p, C c) { return of_polynomial(minimal_polynomial(p.a, c)); }},
    Operation{"divisors", Meaning::divisors,
              [](P p, C c) { return of_integers(elementary_divisors(p.a, c).to_list()); }},
    Operation{"prime_part", Meaning::two_parts, run_two_parts},
    Operation{"local_divisors", Meaning::two_parts,
              [](P p, C c) { return of_integers(local_divisors(p.a, 2, c).to_list()); }},
    Operation{"largest_divisor", Meaning::largest_divisor,
              [](P p, C c) { return of_number(largest_divisor(p.a, c)); }},
    Operation{"rank_modulo", Meaning::ranks_modulo_six, run_rank_modulo},
    Operation{"group", Meaning::group, run_group},
    Operation{"smith", Meaning::divisors,
              [](P p, C c) { return with_divisors(of_matrices(smith_form(p.a, c))); }},
    Operation{"smith_transforms", Meaning::divisors, run_smith_with_transforms, true},
    Operation{"hermite", Meaning::hermite,
              [](P p, C c) { return of_matrices(hermite_form(p.a, c)); }},
    Operation{"lll", Meaning::basis, [](P p, C c) { return of_matrices(lll(p.a, {}, c).matrix); }},
};

// Over a small finite ring, most matrices are singular.
AnyMatrix likely_invertible(const Family& family, const Ring& ring, std::size_t size,
                            std::uint64_t seed) {
  for (std::uint64_t attempt = 0;; ++attempt) {
    AnyMatrix a = family.make(ring, size, seed + attempt);
    if (!ring.is_finite() || family.name != "random" || attempt == 100 ||
        ring.inverse(determinant(a, one_thread).numerator())) {
      return a;
    }
  }
}

}  // namespace

Problem stored(const Problem& problem, Storage storage) {
  Problem result{stored(problem.a, storage), std::nullopt, problem.is_transposed};
  if (problem.b) result.b = stored(*problem.b, storage);
  return result;
}

bool Operation::is_for(const Ring& ring, const Family& family) const {
  if (family.has_fractions && ring != Ring::rationals()) return false;
  if (needs_square() && !family.is_square) return false;
  const bool is_residue_ring = ring.is_finite() && !ring.is_field();
  switch (meaning) {
    case Meaning::rank:
    case Meaning::minimal_polynomial:
      return !is_residue_ring;
    case Meaning::divisors:
      return !ring.is_field();
    case Meaning::group:
    case Meaning::largest_divisor:
    case Meaning::ranks_modulo_six:
    case Meaning::two_parts:
    case Meaning::hermite:
    case Meaning::basis:
      return ring == Ring::integers();
    default:
      return true;
  }
}

bool Operation::is_on_endomorphisms() const {
  return meaning == Meaning::square || meaning == Meaning::characteristic_polynomial ||
         meaning == Meaning::minimal_polynomial;
}

bool Operation::needs_square() const {
  return is_on_endomorphisms() || meaning == Meaning::determinant || meaning == Meaning::inverse;
}

std::span<const Operation> all_operations() { return operations; }

Problem plain_problem(const Operation& operation, const Family& family, const Ring& ring,
                      std::size_t size, std::uint64_t seed) {
  const Meaning meaning = operation.meaning;
  Problem problem{meaning == Meaning::inverse ? likely_invertible(family, ring, size, seed)
                                              : family.make(ring, size, seed)};
  AnyMatrix& a = problem.a;
  if (!family.is_singular) {
    const Positions all = range(0, rows_of(a));
    const Positions most = range(0, all.size() - all.size() / 8 - 1);
    if (meaning == Meaning::kernel) a = part_of(a, all, most);
    if (meaning == Meaning::echelon || meaning == Meaning::remainder) a = part_of(a, most, all);
  }
  const auto two_rows = [&](std::size_t length) {
    return stored(random_rows(ring, 2, length, seed + 1000), storage_of(a));
  };
  const bool spans_all = !family.is_singular && ring == Ring::rationals();
  if (meaning == Meaning::remainder || (meaning == Meaning::solution && spans_all)) {
    problem.b = two_rows(cols_of(a));
  } else if (meaning == Meaning::solution || meaning == Meaning::membership) {
    problem.b = product(two_rows(rows_of(a)), a);
  }
  return problem;
}

}  // namespace presentations
