#include <exalin/any_operations.hpp>
#include <exalin/divisors.hpp>
#include <exalin/normal_form.hpp>
#include <exalin/rational_elimination.hpp>

#include <algorithm>

#include "determinants.hpp"
#include "numbers.hpp"

// The functions of EDIM. A singular matrix, or a hint that turns out wrong, gives fail.

namespace exalin::gap {
namespace {

std::optional<PrimePart> find_prime_part(Call& call, const PrimePartHints& hints) {
  const Integer prime = call[1].prime();
  return prime_part_with_hints(AnyMatrix(read_integer_matrix(call[0])), prime, hints,
                               call.context());
}

Obj prime_part_with_closing_zero(Call& call) {
  PrimePartHints hints;
  if (call.has(2)) hints.rank = call[2].count();
  if (call.has(3)) hints.max_exponent = call[3].count();
  if (call.has(4) && call[4].count() > 0) call.show_progress();
  std::optional<PrimePart> part = find_prime_part(call, hints);
  if (!part) return Fail;
  if (part->rank > 0) part->counts.push_back(0);
  return counts_to_gap(part->counts);
}

// The library chooses its own primes, and no result depends on them.
void check_starting_prime(Call& call, std::size_t index) {
  if (call.has(index)) (void)call[index].prime();
}

Obj rational_inverse(Call& call) {
  const RationalMatrix a = read_rational_matrix(call[0]);
  require_square(call[0], a.rows(), a.cols());
  check_starting_prime(call, 1);
  return to_gap_or_fail(inverse(a, call.context()));
}

// A caller who passes an inverse has many right sides, so the last such matrix stays factored.
RationalSolver solver_for(IntegerMatrix a, bool is_reused, const Context& context) {
  static std::optional<std::pair<IntegerMatrix, RationalSolver>> last;
  if (last && last->first == a) return last->second;
  last.reset();
  RationalSolver solver(a, context);
  if (is_reused) last.emplace(std::move(a), solver);
  return solver;
}

Obj rational_solution(Call& call) {
  IntegerMatrix a = read_square_integer_matrix(call[0]);
  const IntegerMatrix v = read_integer_row(call[1], a.cols());
  check_starting_prime(call, 2);
  if (call.has(3)) require_square(call[3], Rows(call[3]).size(), Rows(call[3]).width());
  const RationalSolver solver = solver_for(std::move(a), call.has(3), call.context());
  if (solver.rank() < v.cols()) return Fail;
  const RationalMatrix x = solver.solve(v, call.context()).value();
  return make_list({to_gap(x.row(0)), to_gap(x.denominator())});
}

Obj exponent_of_square(Call& call) {
  const IntegerMatrix a = read_square_integer_matrix(call[0]);
  check_starting_prime(call, 1);
  if (call.has(2)) {
    const std::size_t rows = std::min(call[2].count(), a.rows());
    return to_gap_or_fail(inverse_denominator(AnyMatrix(a), rows, call.context()));
  }
  const ElementaryDivisors found = elementary_divisors(AnyMatrix(a), call.context());
  if (found.rank < a.rows()) return Fail;
  return found.divisors.empty() ? INTOBJ_INT(1) : to_gap(found.divisors.back().value);
}

Integer read_determinant(const Argument& det) {
  if (is_integer(det.value)) return det.integer();
  constexpr std::string_view requirement = "be an integer, or a list of pairs [ prime, exponent ]";
  if (plain_list(det.value) == nullptr) det.refuse_kind(requirement);
  Obj pairs = det.list();
  Integer product = 1;
  for (std::size_t i = 0; i < length_of(pairs); ++i) {
    Obj pair = plain_list(item(pairs, i));
    if (pair == nullptr || length_of(pair) != 2 || !is_integer(item(pair, 0)) ||
        !IS_NONNEG_INTOBJ(item(pair, 1))) {
      det.refuse(requirement);
    }
    product *= power(to_integer(item(pair, 0)), INT_INTOBJ(item(pair, 1)));
  }
  return product;
}

// The caller vouches that no other primes occur, as the proof of that is most of the work.
Obj divisors_from_determinant(Call& call) {
  const IntegerMatrix a = read_integer_matrix(call[0]);
  const Integer multiple = read_determinant(call[1]);
  if (multiple.is_zero()) call[1].refuse("not be zero");
  const std::size_t rank = call.has(2) ? call[2].count() : 0;
  const ElementaryDivisors found = local_divisors(AnyMatrix(a), multiple, call.context());
  if (call.has(2) && found.rank != rank) return Fail;
  Integer product = 1;
  for (const DivisorRun& run : found.divisors) product *= power(run.value, run.count);
  if (!(multiple % product).is_zero()) return Fail;
  const bool is_invertible = found.rank == a.rows() && found.rank == a.cols();
  if (is_invertible && !determinant_sign(a, {&product, 1}, call.context())) return Fail;
  return to_gap(found.to_list());
}

Obj extended_gcd_of_arguments(Call& call) {
  std::vector<Integer> numbers;
  for (std::size_t i = 0; i < call.size(); ++i) numbers.push_back(call[i].integer());
  const ExtendedGcd result = extended_gcd(numbers, Shorten::by_lll, call.context());
  return make_list({to_gap(result.gcd), to_gap(result.coefficients)});
}

Obj rational_from_residue(Call& call) {
  const Integer n = call[0].integer_from(1);
  const Integer k = call[1].integer_from(1);
  const Integer l = call[2].integer_from(1);
  if (2 * k * l > n) call[0].refuse("be at least 2 * <k> * <l>");
  return to_gap_or_fail(reconstruct_rational(call[3].integer(), n, k, l));
}

Obj rank_modulo_number(Call& call) {
  const Integer modulus = call[1].integer_from(2);
  const auto ranks = rank_modulo(AnyMatrix(read_integer_matrix(call[0])), modulus, call.context());
  if (ranks.size() == 1) return make_count(ranks[0].rank);
  return make_list(ranks.size(), [&](std::size_t i) {
    return make_list({to_gap(ranks[i].factor), make_count(ranks[i].rank)});
  });
}

}  // namespace

void add_edim_functions(FunctionTable& table) {
  table.add("ElementaryDivisorsPPartRk", "A p | rk", prime_part_with_closing_zero);
  table.add("ElementaryDivisorsPPartRkI", "A p rk", prime_part_with_closing_zero);
  table.add("ElementaryDivisorsPPartRkII", "A p rk", prime_part_with_closing_zero);
  table.add("ElementaryDivisorsPPartRkExp", "A p rk exp", prime_part_with_closing_zero);
  table.add("ElementaryDivisorsPPartRkExpSmall", "A p rk exp il", prime_part_with_closing_zero);
  table.add("ElementaryDivisorsPPartHavasSterling", "A p d", [](Call& call) {
    const auto part = find_prime_part(call, {.max_exponent = call[2].count()});
    return part ? counts_to_gap(part->counts) : Fail;
  });

  table.add("InverseRatMat", "A | p", rational_inverse);
  table.add("RationalSolutionIntMat", "A v | p invA", rational_solution);
  table.add("ExponentSquareIntMatFullRank", "A | p nr", exponent_of_square);
  table.add("ElementaryDivisorsSquareIntMatFullRank", "A", [](Call& call) {
    const IntegerMatrix a = read_square_integer_matrix(call[0]);
    const ElementaryDivisors found = elementary_divisors(AnyMatrix(a), call.context());
    return found.rank == a.rows() ? to_gap(found.to_list()) : Fail;
  });
  table.add("ElementaryDivisorsIntMatDeterminant", "A det | rk", divisors_from_determinant);

  table.add("GcdexIntLLL", "| n ...", extended_gcd_of_arguments);
  table.add("HermiteIntMatLLL", "A", [](Call& call) {
    return to_gap(centred_hermite_form(read_integer_matrix(call[0]), call.context()));
  });
  table.add("HermiteIntMatLLLTrans", "A", [](Call& call) {
    const auto result =
        hermite_form_with_transform(read_integer_matrix(call[0]), Shorten::by_lll, call.context());
    return make_list({to_gap(result.matrix), to_gap(result.left)});
  });
  table.add("SmithIntMatLLL", "A", [](Call& call) {
    return to_gap(std::get<IntegerMatrix>(
        smith_form(AnyMatrix(read_integer_matrix(call[0])), call.context())));
  });
  table.add("SmithIntMatLLLTrans", "A", [](Call& call) {
    const auto result =
        smith_form_with_transforms(read_integer_matrix(call[0]), Shorten::by_lll, call.context());
    return make_list({to_gap(result.matrix), to_gap(result.left), to_gap(result.right)});
  });

  table.add("RatNumberFromModular", "n k l x", rational_from_residue);
  table.add("InverseIntMatMod", "A p", [](Call& call) {
    const Integer prime = call[1].prime();
    return to_gap_or_fail(inverse_mod(read_square_integer_matrix(call[0]), prime, call.context()));
  });
  table.add("HadamardBoundIntMat", "A", [](Call& call) {
    return to_gap(hadamard_bound(read_integer_matrix(call[0]), call.context()));
  });
  table.add("CheapFactorsInt", "n | nr", [](Call& call) {
    const std::size_t steps = call.has(1) ? call[1].count() : 2000;
    return to_gap(cheap_factors(call[0].integer(), steps, call.context()));
  });
  table.add("RankMod", "A p", rank_modulo_number);
}

}  // namespace exalin::gap
