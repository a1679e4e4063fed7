#include "presentations/agreement.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <utility>
#include <vector>

namespace presentations {
namespace {

using Numbers = std::vector<Rational>;
using Factors = std::initializer_list<const AnyMatrix*>;

// Whether two products agree. Large ones are judged by some random combinations of their rows, and
// over Z and Q modulo a prime.
bool are_equal_products(Factors left, Factors right) {
  constexpr std::size_t most_rows_compared = 64;
  const AnyMatrix& first = **left.begin();
  const std::size_t rows = rows_of(first);
  const bool is_large = rows > most_rows_compared;
  const Ring ring = is_large ? ring_for_checks(first) : ring_of(first);
  const AnyMatrix probe = is_large ? random_rows(ring, ring.size() < 1000 ? 16 : 2, rows, rows)
                                   : AnyMatrix(SparseMatrix::identity(ring, rows));
  const auto image = [&](Factors factors) {
    AnyMatrix result = probe;
    for (const AnyMatrix* factor : factors) {
      result = product(stored(std::move(result), storage_of(*factor)),
                       change_ring(*factor, ring, one_thread));
    }
    return result;
  };
  return have_equal_entries(image(left), image(right));
}

bool is_form(const AnyMatrix& result, const AnyMatrix& form) {
  const bool is_reduced = ring_of(form).is_finite() && !ring_of(result).is_finite();
  return have_equal_entries(is_reduced ? change_ring(result, ring_of(form)) : result, form);
}

Numbers power_of_monic(const Ring& ring, const Numbers& f, std::size_t exponent) {
  Integer denominator = 1;
  for (const Rational& x : f) denominator = lcm(denominator, x.denominator());
  std::vector<Integer> whole;
  for (const Rational& x : f) whole.push_back(x.numerator() * (denominator / x.denominator()));
  const exalin::Polynomial result =
      power(exalin::Polynomial(ring.is_finite() ? ring : Ring::integers(), whole), exponent);
  Numbers monic;
  for (const Integer& x : result.coefficients())
    monic.emplace_back(x, result.coefficients().back());
  return monic;
}

class Derivation {
 public:
  Derivation(const Answer& plain, const Rewriting& rewriting, const Problem& presented)
      : plain_(plain), rewriting_(rewriting), ring_(rewriting.ring), presented_(presented) {}

  [[nodiscard]] Numbers numbers(Meaning meaning) const {
    switch (meaning) {
      case Meaning::rank:
        return {rank(0)};
      case Meaning::ranks_modulo_six:
        return {is_scaled_by(2) ? 0 : rank(0), is_scaled_by(3) ? 0 : rank(1)};
      case Meaning::largest_divisor:
        return {plain_.numbers[0] * rewriting_.scalar};
      case Meaning::determinant:
        return {determinant()};
      case Meaning::group:
      case Meaning::divisors:
        return divisors(ring_.is_finite() ? 1 : rewriting_.scalar);
      case Meaning::two_parts:
        return divisors(gcd(rewriting_.scalar.numerator(), Integer(1) << 64));
      case Meaning::characteristic_polynomial:
        return characteristic_polynomial();
      case Meaning::minimal_polynomial:
        return minimal_polynomial();
      default:
        return plain_.numbers;
    }
  }

  [[nodiscard]] bool adds_lines() const { return map_determinant().is_zero(); }

  [[nodiscard]] AnyMatrix kernel_generators() const {
    AnyMatrix old = rewriting_.lay_out(plain_.matrices[0]);
    if (!rewriting_.rows) return old;
    const SparseMatrix& forward = rewriting_.rows->forward;
    const SparseMatrix& backward = rewriting_.rows->backward.value();
    const SparseMatrix relations =
        SparseMatrix::identity(ring_, forward.rows()) - forward * backward;
    const std::array parts{as_sparse(times(old, backward)),
                           as_sparse(without_zero_rows(relations))};
    return stored(union_of_rows(parts), storage_of(old));
  }

 private:
  [[nodiscard]] std::size_t copies() const { return rewriting_.how.copies(); }
  [[nodiscard]] bool is_bordered() const { return rewriting_.how.layout == Layout::bordered; }

  [[nodiscard]] bool is_scaled_by(int prime) const {
    return (rewriting_.scalar.numerator() % prime).is_zero();
  }

  [[nodiscard]] Rational rank(std::size_t index) const {
    return plain_.numbers[index] * copies() + (is_bordered() ? 1 : 0);
  }

  [[nodiscard]] Rational map_determinant() const {
    return element_product(ring_, rewriting_.rows ? rewriting_.rows->determinant : 1,
                           rewriting_.cols ? rewriting_.cols->determinant : 1);
  }

  [[nodiscard]] Rational determinant() const {
    const Rational scaling = element_power(ring_, rewriting_.scalar, rows_of(presented_.a));
    return element_product(ring_, element_power(ring_, plain_.numbers[0], copies()),
                           element_product(ring_, scaling, map_determinant()));
  }

  [[nodiscard]] Numbers divisors(const Rational& factor) const {
    Numbers list(is_bordered() ? 1 : 0, factor);
    for (const Rational& d : plain_.numbers) list.insert(list.end(), copies(), d * factor);
    return list;
  }

  [[nodiscard]] Numbers with_scaled_roots(Numbers f) const {
    Rational factor = 1;
    for (std::size_t k = f.size(); k-- > 0;) {
      f[k] = element_product(ring_, f[k], factor);
      factor = element_product(ring_, factor, rewriting_.scalar);
    }
    return f;
  }

  [[nodiscard]] Numbers characteristic_polynomial() const {
    Numbers f = power_of_monic(ring_, plain_.numbers, copies());
    if (is_bordered()) {  // Times x - 1.
      f.insert(f.begin(), 0);
      for (std::size_t k = 0; k + 1 < f.size(); ++k) {
        f[k] = ring_.is_finite() ? Rational(ring_.subtract(f[k].numerator(), f[k + 1].numerator()))
                                 : f[k] - f[k + 1];
      }
    }
    f.insert(f.begin(), rows_of(presented_.a) + 1 - f.size(), 0);
    return with_scaled_roots(std::move(f));
  }

  [[nodiscard]] Numbers minimal_polynomial() const {
    Numbers f = with_scaled_roots(plain_.numbers);
    if (adds_lines() && !f[0].is_zero()) f.insert(f.begin(), 0);
    return f;
  }

  const Answer& plain_;
  const Rewriting& rewriting_;
  const Ring& ring_;
  const Problem& presented_;
};

// Whether it carries a canonical form to one. New columns come after those that they combine.
bool keeps_forms(const Presentation& how) {
  return how.layout != Layout::bordered && how.scalar == 1 && how.cols != Lines::scaled &&
         how.cols != Lines::interleaved;
}

bool are_echelon_transforms(const Answer& answer, const AnyMatrix& a) {
  const AnyMatrix& relations = answer.matrices[2];
  const Ring ring = ring_of(relations);
  const AnyMatrix zero = SparseMatrix(ring, rows_of(relations), cols_of(a));
  return (!ring.is_field() || rows_of(relations) + rows_of(answer.matrices[0]) == rows_of(a)) &&
         are_equal_products({&answer.matrices[1], &a}, {&answer.matrices[0]}) &&
         are_equal_products({&relations, &a}, {&zero});
}

// Random relations have zero coordinates, and random sums of generators have their coefficients.
bool is_group_of(const Answer& answer, const AnyMatrix& relations) {
  const AnyMatrix& generators = answer.matrices[0];
  const auto coordinates = [&](const AnyMatrix& coefficients, const AnyMatrix& vectors) {
    return product(product(coefficients, vectors), answer.matrices[1]);
  };
  const AnyMatrix x = random_rows(Ring::integers(), 8, rows_of(relations), 1);
  const AnyMatrix y = random_rows(Ring::integers(), 8, rows_of(generators), 2);
  const std::size_t ones = cols_of(relations) - rows_of(generators);
  for (const SparseMatrix& rest :
       {as_sparse(coordinates(x, relations)), as_sparse(subtract(coordinates(y, generators), y))}) {
    for (std::size_t i = 0; i < rest.rows(); ++i) {
      for (const std::size_t j : rest.row(i).columns()) {
        if (ones + j >= answer.numbers.size()) return false;
        if (!(rest.at(i, j) / answer.numbers[ones + j]).is_integer()) return false;
      }
    }
  }
  return true;
}

bool has_right_matrices(const Operation& operation, const Answer& plain, const Rewriting& rewriting,
                        const Problem& presented, const Answer& answer,
                        const CanonicalForm& canonical) {
  const AnyMatrix& a = presented.a;
  const AnyMatrix& result = answer.matrices[0];
  const auto row_space = [&] {
    AnyMatrix generators = rewriting.carry_generators(plain.matrices[0]);
    const bool is_kept = operation.meaning != Meaning::basis && keeps_forms(rewriting.how);
    return is_kept ? generators : canonical(generators);
  };
  switch (operation.meaning) {
    case Meaning::inverse:
      return are_equal_products({&result, &a}, {});
    case Meaning::square:
      return have_equal_entries(result, rewriting.scaled(rewriting.present(plain.matrices[0])));
    case Meaning::echelon:
      return is_form(result, row_space()) &&
             (!operation.has_transforms || are_echelon_transforms(answer, a));
    case Meaning::hermite: {
      const AnyMatrix form = without_zero_rows(row_space());
      return rows_of(result) == rows_of(a) && rows_of(form) <= rows_of(a) &&
             exalin::AnyMatrixView(result).count_nonzeros() ==
                 exalin::AnyMatrixView(form).count_nonzeros() &&
             have_equal_entries(part_of(result, range(0, rows_of(form)), range(0, cols_of(a))),
                                form);
    }
    case Meaning::basis: {
      const AnyMatrix form = row_space();
      return rows_of(result) == rows_of(form) && have_equal_entries(canonical(result), form);
    }
    case Meaning::kernel: {
      const AnyMatrix generators = Derivation(plain, rewriting, presented).kernel_generators();
      return is_form(presented.is_transposed ? transposed(result) : result,
                     rewriting.rows ? canonical(generators) : generators);
    }
    case Meaning::solution:
      return presented.is_transposed ? are_equal_products({&a, &result}, {&*presented.b})
                                     : are_equal_products({&result, &a}, {&*presented.b});
    case Meaning::group:
      return is_group_of(answer, a);
    case Meaning::remainder:
      return have_equal_entries(result, rewriting.carry(plain.matrices[0]));
    default:  // A Smith form.
      return rows_of(result) == rows_of(a) && cols_of(result) == cols_of(a) &&
             exalin::AnyMatrixView(result).count_nonzeros() == answer.numbers.size() &&
             (!operation.has_transforms ||
              are_equal_products({&answer.matrices[1], &a, &answer.matrices[2]}, {&result}));
  }
}

}  // namespace

std::string_view disagreement(const Operation& operation, const Answer& plain_answer,
                              const Rewriting& rewriting, const Problem& presented,
                              const Answer& answer, const CanonicalForm& canonical) {
  const Derivation derived(plain_answer, rewriting, presented);
  if (answer.numbers != derived.numbers(operation.meaning)) return "its numbers differ";
  const bool is_singular = operation.meaning == Meaning::inverse && derived.adds_lines();
  if (answer.matrices.empty() != (plain_answer.matrices.empty() || is_singular)) {
    return answer.matrices.empty() ? "it has no result" : "it should have no result";
  }
  if (!answer.matrices.empty() &&
      !has_right_matrices(operation, plain_answer, rewriting, presented, answer, canonical)) {
    return "its matrices are wrong";
  }
  return {};
}

}  // namespace presentations
