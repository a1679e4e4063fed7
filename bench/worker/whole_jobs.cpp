// Whole jobs: a file is read with the default settings, and the operation called on the AnyMatrix.
#include <exalin/elimination.hpp>
#include <exalin/io.hpp>

#include <algorithm>
#include <string>
#include <vector>

#include "presentations/operations.hpp"
#include "worker/job.hpp"

namespace bench {
namespace {

using namespace presentations;

const Ring& fingerprint_field() {
  static const Ring field = Ring::finite_field(Fingerprint::prime);
  return field;
}

std::uint64_t residue_of_fraction(const Rational& x) {
  if (x.is_integer()) return residue_of(x.numerator());
  return residue_of(fingerprint_field().inverse(residue_of(x.denominator())).value() *
                    residue_of(x.numerator()));
}

// A Smith form stands for its divisors, and any other matrix for its nonzero rows.
Fingerprint fingerprint_of_answer(const Answer& answer) {
  Fingerprint result;
  for (const Rational& x : answer.numbers) result.add(residue_of_fraction(x));
  if (!answer.numbers.empty() || answer.matrices.empty()) return result;
  const SparseMatrix a = as_sparse(answer.matrices[0]);
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    const exalin::SparseRow row = a.nonzero_row(i);
    std::size_t done = 0;
    for (std::size_t k = 0; k < row.size(); done = row.columns()[k++] + 1) {
      result.add_zeros(row.columns()[k] - done);
      result.add(residue_of_fraction(row.value(k)));
    }
    result.add_zeros(a.cols() - done);
  }
  return result;
}

AnyMatrix any_input(const Request& request, std::size_t index) {
  const Storage storage = request.count("dense") > 0    ? Storage::dense
                          : request.count("sparse") > 0 ? Storage::sparse
                                                        : Storage::automatic;
  return exalin::read_matrix(request.input(index),
                             {.ring = Ring::parse(request.text("ring")), .storage = storage});
}

bool is_zero(const AnyMatrix& a) { return exalin::AnyMatrixView(a).count_nonzeros() == 0; }

std::size_t modular_rank(const AnyMatrix& a) { return rank(change_ring(a, ring_for_checks(a))); }

// Gives the pivots.
Positions verify_echelon_shape(const AnyMatrix& any) {
  const SparseMatrix form = as_sparse(any);
  require(form.count_nonzero_rows() == form.rows(), "no row of the form is zero");
  Positions pivots;
  for (std::size_t i = 0; i < form.rows(); ++i) {
    require(i == 0 || form.row(i).columns()[0] > pivots.back(), "the pivots move right");
    pivots.push_back(form.row(i).columns()[0]);
  }
  require(!form.ring().is_field() || is_identity(take_columns(form, pivots)),
          "the form is reduced");
  return pivots;
}

void verify_echelon(const AnyMatrix& a, const AnyMatrix& form) {
  const AnyMatrix probes = product(random_rows(ring_of(form), 4, rows_of(a), 7), a);
  const AnyMatrix coefficients = part_of(probes, range(0, 4), verify_echelon_shape(form));
  require(have_equal_entries(product(coefficients, form), probes), "the form generates the rows");
  require(rows_of(form) == modular_rank(a), "the form has the rank of the rows");
}

void verify_kernel(const AnyMatrix& a, const AnyMatrix& kernel) {
  verify_echelon_shape(kernel);
  require(is_zero(product(kernel, a)), "the vectors lie in the kernel");
  require(rows_of(kernel) + modular_rank(a) == rows_of(a), "there are enough of them");
  for (const int prime : {2, 3, 5, 7}) {
    require(ring_of(a).is_field() ||
                rank(change_ring(kernel, Ring::finite_field(prime))) == rows_of(kernel),
            "the kernel is saturated at small primes");
  }
}

exalin::Matrix dense_residues(const AnyMatrix& a, const Ring& ring) {
  return std::get<exalin::Matrix>(stored(change_ring(a, ring), Storage::dense));
}

// For an invertible matrix, or a Laplacian: all its nonzero minors of full rank have one size.
void verify_index(const AnyMatrix& a, const std::vector<Rational>& factors) {
  const exalin::RankProfile profile = rank_profile(dense_residues(a, fingerprint_field()));
  require(factors.size() == profile.rows.size(), "the rank is right");
  Rational index = 1;
  for (const Rational& factor : factors) index *= factor;
  require(index == abs(determinant(part_of(a, profile.rows, profile.cols))),
          "the index is the determinant of a minor");
}

void verify_hermite(const AnyMatrix& a, const AnyMatrix& with_zero_rows) {
  const SparseMatrix form = as_sparse(without_zero_rows(with_zero_rows));
  std::vector<Rational> heads;
  for (const std::size_t pivot : verify_echelon_shape(form)) {
    const Rational head = form.at(heads.size(), pivot);
    for (std::size_t i = 0; i < heads.size(); ++i) {
      require(form.at(i, pivot) >= 0 && form.at(i, pivot) < head, "the form is reduced");
    }
    heads.push_back(head);
  }
  const SparseMatrix probes = as_sparse(product(random_rows(form.ring(), 8, rows_of(a), 7), a));
  require(reduce_by_echelon(probes, form).matrix.is_zero(), "the form generates the rows");
  verify_index(a, heads);
}

void verify_divisors(const AnyMatrix& a, const std::vector<Rational>& divisors) {
  verify_index(a, divisors);
  const Integer smooth = 720720;
  const std::vector<Integer> local = smith_diagonal(dense_residues(a, Ring::integers_mod(smooth)));
  for (std::size_t k = 0; k < divisors.size(); ++k) {
    require(gcd(divisors[k].numerator(), smooth) == gcd(local[k], smooth),
            "the divisors are right modulo 720720");
  }
}

void time_operation(const Request& request, const Operation& operation) {
  Problem problem{any_input(request, 0)};
  if (request.count("input") > 1) problem.b = any_input(request, 1);
  Job<Answer> job{
      .compute = [&](const exalin::Context& context) { return operation.run(problem, context); },
      .answer = fingerprint_of_answer};
  if (operation.meaning == Meaning::echelon) {
    job.verify = [&](const Answer& x) { verify_echelon(problem.a, x.matrices[0]); };
  } else if (operation.meaning == Meaning::kernel) {
    job.verify = [&](const Answer& x) { verify_kernel(problem.a, x.matrices[0]); };
  } else if (operation.meaning == Meaning::hermite) {
    job.verify = [&](const Answer& x) { verify_hermite(problem.a, x.matrices[0]); };
  } else if (operation.meaning == Meaning::divisors) {
    job.verify = [&](const Answer& x) { verify_divisors(problem.a, x.numbers); };
  }
  time_job(request, job);
}

void time_any_product(const Request& request) {
  const AnyMatrix a = any_input(request, 0);
  const AnyMatrix b = any_input(request, 1);
  const AnyMatrix probe = any_input(request, 2);
  time_job<AnyMatrix>(
      request, {.compute = [&](const exalin::Context& context) { return multiply(a, b, context); },
                .answer =
                    [&](const AnyMatrix& c) {
                      return fingerprint_of_answer({.matrices = {product(probe, c)}});
                    }});
}

void time_whole_job(const Request& request) {
  if (request.job() == "product") return time_any_product(request);
  const auto operation = std::ranges::find(all_operations(), request.job(), &Operation::name);
  if (operation == all_operations().end()) request.reject();
  time_operation(request, *operation);
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) { return bench::serve(argc, argv, bench::time_whole_job); }
