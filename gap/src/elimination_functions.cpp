#include <exalin/divisors.hpp>
#include <exalin/rational_elimination.hpp>
#include <exalin/sparse_elimination.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <type_traits>

#include "local_echelon.hpp"
#include "matrix_rows.hpp"

// Gauss's elimination, and GAP's over a field. Results have the form of the first argument: sparse,
// packed, or a list of rows, which are compressed if its rows are.

namespace exalin::gap {
namespace {

constexpr std::string_view echelon_requirement = "be in echelon form, with pivots 1 over a field";

bool is_prime_power(const Integer& n) {
  // A prime power that resists trial division is found as a root, without any step of rho.
  const std::vector<Integer> factors = cheap_factors(n, 0);
  return factors.front() == factors.back() && is_probable_prime(factors.front());
}

// Each kind of operand reads further matrices like itself, and writes results like itself.

class SparseOperand {
 public:
  SparseOperand(const Argument& matrix, const Context& context)
      : given_(sparse_in(matrix.value)), context_(context) {
    const Ring& ring = given_.domain.ring();
    if (ring.is_finite() && !ring.is_field() && !is_prime_power(ring.characteristic())) {
      matrix.refuse(fmt::format("be over a field or Z/p^k, not {}", ring.name()));
    }
    if (ring == Ring::integers()) converted_ = to_ring(given_.matrix, Ring::rationals(), context);
  }

  [[nodiscard]] const SparseMatrix& entries() const {
    return converted_ ? *converted_ : given_.matrix;
  }
  [[nodiscard]] SparseMatrix read_other(const Argument& matrix) const {
    const SparseMatrix& other = read_sparse(matrix).matrix;
    if (other.cols() != entries().cols()) {
      matrix.refuse(fmt::format("have {} columns, not {}", entries().cols(), other.cols()));
    }
    if (other.ring().is_finite() || entries().ring().is_finite()) {
      require_domain(matrix, given_.domain);
    }
    return to_ring(other, entries().ring(), context_);
  }
  [[nodiscard]] Obj write(SparseMatrix result) const {
    return new_sparse(converted_ ? Domain::rationals() : given_.domain, std::move(result));
  }

 private:
  const PackedSparse& given_;
  const Context& context_;
  std::optional<SparseMatrix> converted_;
};

class FiniteOperand {
 public:
  FiniteOperand(FieldMatrix matrix, bool is_packed, bool is_compressed)
      : matrix_(std::move(matrix)), is_packed_(is_packed), is_compressed_(is_compressed) {}

  [[nodiscard]] const Matrix& entries() const { return matrix_.entries(); }
  [[nodiscard]] Matrix read_other(const Argument& matrix) const {
    return matrix_.domain.read_matrix(Rows(matrix), entries().cols(), Integers::refused);
  }
  [[nodiscard]] Obj write(Matrix result) const {
    if (is_packed_) return new_matrix(matrix_.domain, std::move(result));
    return make_list(result.rows(), [&](std::size_t i) {
      poll_interrupt();
      return is_compressed_ ? matrix_.domain.compressed_row(result.row(i))
                            : matrix_.domain.plain_row(result.row(i));
    });
  }

 private:
  FieldMatrix matrix_;
  bool is_packed_;
  bool is_compressed_;
};

class RationalOperand {
 public:
  explicit RationalOperand(RationalMatrix matrix) : matrix_(std::move(matrix)) {}

  [[nodiscard]] const RationalMatrix& entries() const { return matrix_; }
  [[nodiscard]] RationalMatrix read_other(const Argument& matrix) const {
    return read_rational_matrix(matrix, matrix_.cols());
  }
  [[nodiscard]] static Obj write(const RationalMatrix& result) { return to_gap(result); }

 private:
  RationalMatrix matrix_;
};

// `other` is a second dense matrix, whose entries count when the field is chosen.
template <class Visit>
Obj visit_dense(const Argument& matrix, const Argument* other, const Visit& visit) {
  if (is_matrix(matrix.value)) return visit(FiniteOperand(read_field_matrix(matrix), true, false));
  const Rows rows(matrix);
  const Domain* domain = &Domain::of_entries(rows);
  std::size_t width = rows.width();
  if (other != nullptr) {
    const Rows more(*other);
    const Domain& second = Domain::of_entries(more);
    const Integer& characteristic = second.ring().characteristic();
    if (rows.size() == 0) {
      domain = &second;
      width = more.width();
    } else if (second.ring().is_finite() && characteristic == domain->ring().characteristic()) {
      domain =
          &Domain::of(characteristic, std::lcm(domain->ring().degree(), second.ring().degree()));
    }
  }
  if (!domain->ring().is_finite())
    return visit(RationalOperand(read_rational_matrix(matrix, width)));
  if (!domain->ring().is_field()) matrix.refuse_kind("be over a field, or be sparse");
  auto store =
      std::make_shared<Store>(*domain, domain->read_matrix(rows, width, Integers::refused));
  const bool is_compressed = rows.size() > 0 && compressed_field_size(rows.row(0)) != 0;
  return visit(FiniteOperand({*domain, std::move(store)}, false, is_compressed));
}

template <class Visit>
Obj visit_any(Call& call, const Argument* other, const Visit& visit) {
  if (is_sparse(call[0].value)) return visit(SparseOperand(call[0], call.context()));
  return visit_dense(call[0], other, visit);
}

template <class Operand>
constexpr bool is_sparse_operand = std::is_same_v<Operand, SparseOperand>;

template <class Operand, class Form>
Obj echelon_record(const Operand& a, Form& form) {
  std::vector<std::size_t> heads(a.entries().cols());
  for (std::size_t i = 0; i < form.pivots.size(); ++i) heads[form.pivots[i]] = i + 1;
  return make_record(
      {{"vectors", a.write(std::move(form.matrix))}, {"heads", counts_to_gap(heads)}});
}

Obj echelon_form(Call& call) {
  return visit_any(call, nullptr, [&](const auto& a) {
    auto form = echelon(a.entries(), call.context());
    return echelon_record(a, form);
  });
}

Obj echelon_form_with_transform(Call& call) {
  return visit_any(call, nullptr, [&]<class Operand>(const Operand& a) {
    auto form = [&] {
      if constexpr (is_sparse_operand<Operand>) {
        if (!a.entries().ring().is_field()) {
          return echelon_by_row_operations(a.entries(), call.context());
        }
      }
      return echelon_with_transform(a.entries(), call.context());
    }();
    Obj record = echelon_record(a, form);
    set_component(record, "coeffs", a.write(std::move(form.left)));
    set_component(record, "relations", a.write(std::move(form.relations)));
    return record;
  });
}

template <Obj (*Compute)(Call&)>
Obj as_attribute(Call& call) {
  return immutable(Compute(call));
}

template <bool WithTransform>
Obj reduction(Call& call) {
  const Argument by = call[1];
  return visit_any(call, &by, [&]<class Operand>(const Operand& a) {
    const auto b = a.read_other(by);
    const Context& context = call.context();
    const auto record = [&](auto result) {
      Obj parts = make_record({{"reduced_matrix", a.write(std::move(result.matrix))}});
      if (WithTransform) set_component(parts, "transformation", a.write(std::move(result.left)));
      return parts;
    };
    if constexpr (is_sparse_operand<Operand>) {
      return record(by.blame(echelon_requirement,
                             [&] { return reduce_by_echelon(a.entries(), b, context); }));
    } else {
      by.blame(echelon_requirement, [&] {
        return reduce_by_echelon({b.ring(), 0, b.cols()}, SparseMatrix(b, context), context);
      });
      if (WithTransform) return record(reduce_with_transform(a.entries(), b, context));
      return make_record({{"reduced_matrix", a.write(reduce(a.entries(), b, context))}});
    }
  });
}

Obj kernel_record(Call& call) {
  return visit_any(call, nullptr, [&]<class Operand>(const Operand& a) {
    const auto cols =
        call.has(1) ? call[1].positions(a.entries().rows()) : std::vector<std::size_t>();
    auto kernel = [&] {
      if constexpr (is_sparse_operand<Operand>) {
        return left_kernel_basis(a.entries(), call.context());
      } else {
        return left_kernel(a.entries(), call.context());
      }
    }();
    if (call.has(1)) {
      std::vector<std::size_t> rows(kernel.rows());
      std::iota(rows.begin(), rows.end(), 0);
      kernel = submatrix(kernel, rows, cols);
    }
    return make_record({{"relations", a.write(std::move(kernel))}});
  });
}

// As in Gauss, a bound of 0 is none.
Obj bounded_rank(Call& call) {
  const std::size_t bound = call.has(1) ? call[1].count() : 0;
  if (!is_sparse(call[0].value)) {
    return visit_dense(call[0], nullptr, [&](const auto& a) {
      const std::size_t found = rank(a.entries(), call.context());
      return make_count(bound == 0 ? found : std::min(found, bound));
    });
  }
  const SparseMatrix& a = sparse_in(call[0].value).matrix;
  if (a.ring().is_finite() && !a.ring().is_field()) {
    call[0].refuse(fmt::format("be over a field, not {}", a.ring().name()));
  }
  return make_count(bound == 0 ? rank(a, call.context()) : rank_up_to(a, bound, call.context()));
}

Obj nullspace(Call& call) {
  return visit_dense(call[0], nullptr, [&](const auto& a) {
    return a.write(left_kernel(a.entries(), call.context()));
  });
}

Obj solution(Call& call) {
  const Argument right = call[1].part(make_list({call[1].value}));
  return visit_dense(call[0], &right, [&](const auto& a) {
    auto x = solve(a.entries(), a.read_other(right), call.context());
    if (!x) return Fail;
    Obj rows = a.write(std::move(*x));
    return is_matrix(rows) ? row_object(rows, 0) : item(rows, 0);
  });
}

}  // namespace

void add_elimination_functions(FunctionTable& table) {
  table.add("EchelonMat", "A", as_attribute<echelon_form>);
  table.add("EchelonMatTransformation", "A", as_attribute<echelon_form_with_transform>);
  for (const char* name : {"EchelonMatDestructive", "HermiteMatDestructive"}) {
    table.add(name, "A", echelon_form);
  }
  for (const char* name :
       {"EchelonMatTransformationDestructive", "HermiteMatTransformationDestructive"}) {
    table.add(name, "A", echelon_form_with_transform);
  }
  for (const char* name : {"ReduceMat", "ReduceMatWithEchelonMat", "ReduceMatWithHermiteMat"}) {
    table.add(name, "A B", reduction<false>);
  }
  for (const char* name : {"ReduceMatTransformation", "ReduceMatWithEchelonMatTransformation",
                           "ReduceMatWithHermiteMatTransformation"}) {
    table.add(name, "A B", reduction<true>);
  }
  for (const char* name :
       {"KernelMat", "KernelEchelonMatDestructive", "KernelHermiteMatDestructive"}) {
    table.add(name, "A | list", kernel_record);
  }
  for (const char* name : {"Rank", "RankMat", "RankDestructive"}) {
    table.add(name, "A | bound", bounded_rank);
  }
  table.add("NullspaceMat", "A", as_attribute<nullspace>);
  for (const char* name : {"NullspaceMatDestructive", "NullspaceMatMutable", "NullspaceMatMutableX",
                           "MutableNullspaceMat", "MutableNullspaceMatX"}) {
    table.add(name, "A", nullspace);
  }
  table.add("SolutionMat", "A b", solution);
}

}  // namespace exalin::gap
