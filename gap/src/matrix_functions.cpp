#include <exalin/arithmetic.hpp>
#include <exalin/elimination.hpp>
#include <exalin/matrix_polynomial.hpp>
#include <exalin/matrix_tools.hpp>

#include <fmt/format.h>

#include <cmath>

#include "matrix_rows.hpp"

// Arithmetic on packed matrices, and their polynomials.

namespace exalin::gap {
namespace {

FieldMatrix read_packed(const Argument& matrix) {
  return {read_matrix(matrix).domain, lay_out(matrix.value)};
}

FieldMatrix read_square(const Argument& matrix) {
  FieldMatrix m = read_field_matrix(matrix);
  require_square(matrix, m.entries().rows(), m.entries().cols());
  return m;
}

bool has_mutable_operand(Call& call) {
  return payload_of(call[0].value).is_mutable || payload_of(call[1].value).is_mutable;
}

using Operation = Matrix (*)(ConstMatrixView, ConstMatrixView, const Context&);

template <Operation Combine>
Obj entrywise(Call& call) {
  const FieldMatrix m = read_packed(call[0]);
  const FieldMatrix n = read_packed(call[1]);
  require_domain(call[1], m.domain);
  const Matrix& a = m.entries();
  if (n.entries().rows() != a.rows() || n.entries().cols() != a.cols()) {
    call[1].refuse(fmt::format("be {} x {}, as <M> is", a.rows(), a.cols()));
  }
  return new_matrix(m.domain, Combine(a, n.entries(), call.context()), has_mutable_operand(call));
}

Obj matrix_product(Call& call) {
  const FieldMatrix m = read_packed(call[0]);
  const FieldMatrix n = read_packed(call[1]);
  require_domain(call[1], m.domain);
  if (n.entries().rows() != m.entries().cols()) {
    call[1].refuse(fmt::format("have {} rows, not {}", m.entries().cols(), n.entries().rows()));
  }
  const auto& greased = n.store->greased();
  return new_matrix(m.domain,
                    greased ? multiply(m.entries(), *greased, call.context())
                            : multiply(m.entries(), n.entries(), call.context()),
                    has_mutable_operand(call));
}

Obj vector_times_matrix(Call& call) {
  const FieldMatrix m = read_packed(call[1]);
  const ConstVectorView v = read_vector(call[0], m.domain, m.entries().rows()).view();
  const auto& greased = m.store->greased();
  return new_vector(
      m.domain,
      greased ? multiply(v, *greased, call.context()) : multiply(v, m.entries(), call.context()),
      has_mutable_operand(call));
}

Obj matrix_times_vector(Call& call) {
  const FieldMatrix m = read_packed(call[0]);
  const ConstVectorView v = read_vector(call[1], m.domain, m.entries().cols()).view();
  Vector result(m.domain.ring(), m.entries().rows());
  for (std::size_t i = 0; i < result.size(); ++i) {
    result.set(i, scalar_product(m.entries().row(i), v));
  }
  return new_vector(m.domain, std::move(result), has_mutable_operand(call));
}

Obj scaled_matrix(Call& call, const Argument& matrix, const Argument& scalar) {
  const FieldMatrix m = read_packed(matrix);
  return new_matrix(m.domain, scale(m.entries(), m.domain.scalar(scalar), call.context()),
                    matrix_in(matrix.value).is_mutable);
}

Obj matrix_inverse(Call& call) {
  const FieldMatrix m = read_packed(call[0]);
  if (m.entries().rows() != m.entries().cols()) return Fail;
  std::optional<Matrix> result = inverse(m.entries(), call.context());
  return result ? new_matrix(m.domain, std::move(*result)) : Fail;
}

// A level only bounds the size of the tables, so one that is too high is lowered.
Obj grease(Call& call) {
  const FieldMatrix m = read_packed(call[0]);
  if (!call.has(1)) {
    m.store->grease(PreparedMatrix(m.entries(), call.context()));
    return nullptr;
  }
  std::size_t level = std::min<std::size_t>(call[1].count(), 16);
  while (power(m.domain.ring().size(), level) > 65536) --level;
  m.store->grease(PreparedMatrix(m.entries(), level, call.context()));
  return nullptr;
}

template <bool (*Test)(ConstMatrixView)>
Obj predicate(Call& call) {
  return make_bool(Test(read_packed(call[0]).entries()));
}

// Polynomials go to GAP as their coefficients.
Obj coefficients_to_gap(const Domain& domain, const Polynomial& f) {
  return make_list(f.coefficients().size(),
                   [&](std::size_t k) { return domain.element(f.coefficients()[k]); });
}

template <Polynomial (*Compute)(ConstMatrixView, const Context&)>
Obj polynomial(Call& call) {
  const FieldMatrix m = read_square(call[0]);
  return coefficients_to_gap(m.domain, Compute(m.entries(), call.context()));
}

Obj characteristic_factors(Call& call) {
  const FieldMatrix m = read_square(call[0]);
  const auto factors =
      factor(characteristic_polynomial(m.entries(), call.context()), call.context());
  return make_list(factors.size(), [&](std::size_t i) {
    return make_list(
        {coefficients_to_gap(m.domain, factors[i].polynomial), make_count(factors[i].exponent)});
  });
}

Obj polynomials_record(const Domain& domain, const MatrixPolynomials& found) {
  const auto for_factors = [&](const auto& part) {
    return make_list(found.factors.size(), [&](std::size_t i) { return part(found.factors[i]); });
  };
  using Factor = MatrixPolynomials::Factor;
  return make_record(
      {{"charpoly", coefficients_to_gap(domain, found.characteristic)},
       {"minpoly", coefficients_to_gap(domain, found.minimal)},
       {"irreds",
        for_factors([&](const Factor& f) { return coefficients_to_gap(domain, f.polynomial); })},
       {"mult", for_factors([](const Factor& f) { return make_count(f.characteristic_exponent); })},
       {"multmin", for_factors([](const Factor& f) { return make_count(f.minimal_exponent); })}});
}

// Rounded down to a power of two, which a double holds exactly.
double read_error_bound(const Argument& prob) {
  const Rational bound = prob.rational();
  if (bound < 0 || bound >= 1) prob.refuse("satisfy 0 <= prob < 1");
  if (bound.is_zero()) return 0;
  const std::size_t bits = bound.denominator().bit_length() - bound.numerator().bit_length() + 1;
  return std::ldexp(1.0, -static_cast<int>(std::min<std::size_t>(bits, 2000)));
}

Obj monte_carlo(Call& call) {
  const FieldMatrix m = read_square(call[0]);
  const double error_bound = read_error_bound(call[1]);
  Context context = call.context();
  context.seed = call[2].count();
  const MatrixPolynomials found = monte_carlo_polynomials(m.entries(), error_bound, context);
  Matrix chains = companion_basis(m.entries(), context).basis;
  Obj record = polynomials_record(m.domain, found);
  set_component(record, "proof", make_bool(found.error_bound == 0));
  set_component(record, "iscyclic", make_bool(found.minimal == found.characteristic));
  set_component(record, "B", new_matrix(m.domain, inverse(chains, context).value()));
  set_component(record, "A", new_matrix(m.domain, std::move(chains)));
  return record;
}

void add_constructors(FunctionTable& table) {
  table.add({"ZeroMatrix", "CVEC_ZeroMat"}, "field m n", [](Call& call) {
    const Domain& domain = Domain::at(call[0]);
    return new_matrix(domain, Matrix(domain.ring(), call[1].count(), call[2].count()));
  });
  table.add({"IdentityMatrix", "CVEC_IdentityMat"}, "field n", [](Call& call) {
    const Domain& domain = Domain::at(call[0]);
    return new_matrix(domain, Matrix::identity(domain.ring(), call[1].count()));
  });
  table.add({"RandomMatrix", "CVEC_RandomMat"}, "field m n seed", [](Call& call) {
    const Domain& domain = Domain::at(call[0]);
    Context context = call.context();
    context.seed = call[3].count();
    return new_matrix(domain,
                      random_matrix(domain.ring(), call[1].count(), call[2].count(), context));
  });
}

void add_operators(FunctionTable& table) {
  table.add({"MatrixSum", "M + N"}, "M N", entrywise<add>);
  table.add({"MatrixDifference", "M - N"}, "M N", entrywise<subtract>);
  table.add({"MatrixProduct", "M * N"}, "M N", matrix_product);
  table.add({"VectorTimesMatrix", "v * M"}, "v M", vector_times_matrix);
  table.add({"MatrixTimesVector", "M * v"}, "M v", matrix_times_vector);
  table.add({"MatrixTimesScalar", "M * s"}, "M s",
            [](Call& call) { return scaled_matrix(call, call[0], call[1]); });
  table.add({"ScalarTimesMatrix", "s * M"}, "s M",
            [](Call& call) { return scaled_matrix(call, call[1], call[0]); });
  table.add({"MatrixNegative", "-M"}, "M", [](Call& call) {
    const FieldMatrix m = read_packed(call[0]);
    return new_matrix(m.domain, -m.entries());
  });
  table.add({"MatrixInverse", "Inverse"}, "M", matrix_inverse);
  table.add({"Transpose", "TransposedMat"}, "M", [](Call& call) {
    const FieldMatrix m = read_packed(call[0]);
    return new_matrix(m.domain, transpose(m.entries(), call.context()));
  });
  table.add({"Kronecker", "KroneckerProduct"}, "M N", [](Call& call) {
    const FieldMatrix m = read_packed(call[0]);
    const FieldMatrix n = read_packed(call[1]);
    require_domain(call[1], m.domain);
    return new_matrix(m.domain, kronecker(m.entries(), n.entries(), call.context()));
  });
  table.add("GreaseMat", "M | level", grease);
  table.add("UnGreaseMat", "M", [](Call& call) -> Obj {
    if (const auto& home = read_matrix(call[0]).home) home->grease(std::nullopt);
    return nullptr;
  });
}

void add_invariants(FunctionTable& table) {
  table.add({"MatrixIsZero", "IsZero"}, "M",
            [](Call& call) { return make_bool(read_packed(call[0]).entries().is_zero()); });
  table.add({"MatrixIsOne", "IsOne"}, "M", predicate<is_identity>);
  table.add({"IsDiagonal", "IsDiagonalMat"}, "M", predicate<is_diagonal>);
  table.add({"IsUpperTriangular", "IsUpperTriangularMat"}, "M", predicate<is_upper_triangular>);
  table.add({"IsLowerTriangular", "IsLowerTriangularMat"}, "M", predicate<is_lower_triangular>);
  table.add({"Overview", "OverviewMat"}, "M",
            [](Call& call) { return make_string(overview(read_field_matrix(call[0]).entries())); });
  table.add({"Determinant", "DeterminantMat"}, "M", [](Call& call) {
    const FieldMatrix m = read_square(call[0]);
    return m.domain.element(determinant(m.entries(), call.context()));
  });
  table.add({"MatrixOrder", "Order"}, "M", [](Call& call) {
    const auto order = multiplicative_order(read_square(call[0]).entries(), call.context());
    if (!order) call[0].refuse("be invertible");
    return to_gap(*order);
  });
  table.add({"CharacteristicCoefficients", "CharacteristicPolynomialOfMatrix"}, "M",
            polynomial<characteristic_polynomial>);
  table.add({"MinimalCoefficients", "MinimalPolynomialOfMatrix"}, "M",
            polynomial<minimal_polynomial>);
  table.add({"CharacteristicFactors", "FactorsOfCharacteristicPolynomial"}, "M",
            characteristic_factors);
  table.add({"BothPolynomials", "CharAndMinimalPolynomialOfMatrix"}, "M", [](Call& call) {
    const FieldMatrix m = read_square(call[0]);
    return polynomials_record(m.domain, factored_polynomials(m.entries(), call.context()));
  });
  table.add({"MonteCarloPolynomials", "MinimalPolynomialOfMatrixMC"}, "M prob seed", monte_carlo);
}

}  // namespace

void add_matrix_functions(FunctionTable& table) {
  add_constructors(table);
  add_operators(table);
  add_invariants(table);
}

}  // namespace exalin::gap
