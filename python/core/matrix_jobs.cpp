#include <exalin/arithmetic.hpp>
#include <exalin/matrix_tools.hpp>

#include <numeric>

#include "job.hpp"
#include "row_writer.hpp"

// Making, converting and rearranging matrices, and their arithmetic.

namespace exalin::python {

struct Triples {
  IntegerMatrix positions;  // The rows, and below them the columns.
  AnyMatrix values;         // One dense row.
};

EXALIN_RECORD(Triples, "pack", r.positions, r.values);
EXALIN_RECORD(RowCounts, "RowCounts", r.rows, r.counts);

namespace {

using std::size_t;

AnyMatrix zero_matrix(const Ring& ring, size_t rows, size_t cols, bool is_sparse) {
  if (is_sparse) return SparseMatrix(ring, rows, cols);
  if (ring.is_finite()) return Matrix(ring, rows, cols);
  if (ring.is_field()) return RationalMatrix(rows, cols);
  return IntegerMatrix(rows, cols);
}

AnyMatrix identity_matrix(const Ring& ring, size_t size, bool is_sparse) {
  if (is_sparse) return SparseMatrix::identity(ring, size);
  if (ring.is_finite()) return Matrix::identity(ring, size);
  if (ring.is_field()) return RationalMatrix::identity(size);
  return IntegerMatrix::identity(size);
}

size_t position_from(const Integer& value) {
  if (const auto word = value.to_uint64()) return *word;
  throw OutOfRange("the position " + value.to_string() + " is outside the matrix");
}

SparseMatrix from_triples(size_t rows, size_t cols, const IntegerMatrix& positions,
                          const AnyMatrix& values, const Context& context) {
  const AnyMatrixView view(values);
  SparseBuilder builder(*view.ring(), rows, cols, context);
  for (size_t k = 0; k < positions.cols(); ++k) {
    const Rational value = std::visit(
        [&]<class T>(const T& row) -> Rational {
          if constexpr (std::is_same_v<T, CyclotomicRows>) {
            throw InvalidArgument("cyclotomics cannot be sparse");
          } else {
            return row.at(0, k);
          }
        },
        values);
    builder.add(position_from(positions.at(0, k)), position_from(positions.at(1, k)), value);
  }
  return builder.finish();
}

Triples to_triples(const SparseMatrix& a, const Context& context) {
  Triples result{{2, a.count_nonzeros()}, zero_matrix(a.ring(), 1, a.count_nonzeros(), false)};
  std::vector<Rational> fractions;
  size_t count = 0;
  for (size_t r = 0; r < a.count_nonzero_rows(); ++r) {
    poll_interrupt(context);
    const SparseRow row = a.nonzero_row(r);
    for (size_t k = 0; k < row.size(); ++k, ++count) {
      result.positions.set(0, count, row.index());
      result.positions.set(1, count, row.columns()[k]);
      if (auto* elements = std::get_if<Matrix>(&result.values)) {
        elements->set(0, count, row.numerator(k));
      } else if (auto* integers = std::get_if<IntegerMatrix>(&result.values)) {
        integers->set(0, count, row.numerator(k));
      } else {
        fractions.push_back(row.value(k));
      }
    }
  }
  if (!fractions.empty()) std::get<RationalMatrix>(result.values).set_row(0, fractions);
  return result;
}

Positions all_positions(size_t count) {
  Positions positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

// Without a list, all rows or columns. A sparse matrix may have too many to list.
template <class T>
T take(const T& a, const std::optional<Positions>& rows, const std::optional<Positions>& cols) {
  if (!rows && !cols) return a;
  if constexpr (requires { take_rows(a, *rows); }) {
    if (!cols) return take_rows(a, *rows);
  }
  if constexpr (requires { take_columns(a, *cols); }) {
    if (!rows) return take_columns(a, *cols);
  }
  return submatrix(a, rows ? *rows : all_positions(a.rows()),
                   cols ? *cols : all_positions(a.cols()));
}

void define_conversions(nb::module_& m) {
  define<Ring, size_t, size_t, bool>(m, "zeros", EXALIN_LAMBDA(zero_matrix));
  define<Ring, size_t, bool>(m, "identity", EXALIN_LAMBDA(identity_matrix));
  define<Ring, size_t, size_t>(m, EXALIN_FUNCTION(random_matrix));
  define<size_t, size_t, size_t>(m, EXALIN_FUNCTION(random_integer_matrix));
  define<size_t, size_t, IntegerMatrix, AnyMatrix>(m, "from_triples", EXALIN_LAMBDA(from_triples));
  define<SparseMatrix>(m, "to_triples", EXALIN_LAMBDA(to_triples));
  define<AnyMatrix, Ring>(m, EXALIN_FUNCTION(change_ring), Pace::brief_if_small);
  define<AnyMatrix, Ring>(m, "read_in_ring", EXALIN_LAMBDA(read_in_ring), Pace::brief_if_small);
  define<AnyMatrix, bool>(m, "change_storage",
                          [](const AnyMatrix& a, bool is_sparse, const Context& context) {
                            const Storage storage = is_sparse ? Storage::sparse : Storage::dense;
                            return change_storage(a, storage, context);
                          });
  define<finite, Own>(m, EXALIN_FUNCTION(lift));
  define<finite, Own>(m, EXALIN_FUNCTION(lift_centred));
  define<rational, Own>(m, "denominator", [](const RationalMatrix& a) { return a.denominator(); });
}

void define_rearrangements(nb::module_& m) {
  using Selection = std::optional<Positions>;
  define<all, Own, Selection, Selection>(m, "take", EXALIN_LAMBDA(take));
  define<std::vector<SharedMatrix>, size_t>(
      m, "join_sparse",
      [](const std::vector<SharedMatrix>& held, size_t way, const Context& context) {
        const std::vector<SparseMatrix> parts = sparse_copies(held, context);
        if (way == 0) return union_of_rows(parts, context);
        return way == 1 ? union_of_columns(parts, context) : block_diagonal(parts, context);
      });
  define<finite, Own>(m, EXALIN_FUNCTION(distinct_rows));
  define<finite, Own>(m, EXALIN_FUNCTION(count_rows));
  define<finite, Own>(m, "vector_number", [](const Matrix& a) { return vector_number(a.row(0)); });
  define<Ring, size_t, Integer>(m, "vector_from_number",
                                [](const Ring& ring, size_t size, const Integer& number) {
                                  return Matrix(vector_from_number(ring, size, number).as_matrix());
                                });
}

void define_properties(nb::module_& m) {
  constexpr Pace brief = Pace::brief_if_small;
  define<all, Own, Own>(
      m, "equal", [](const auto& a, const auto& b) { return a == b; }, brief);
  define<AnyMatrix>(
      m, "count_nonzeros", [](const AnyMatrix& a) { return AnyMatrixView(a).count_nonzeros(); },
      brief);
  define<finite, Own>(m, EXALIN_FUNCTION(hash_value), brief);
  define<finite | sparse, Own>(m, EXALIN_FUNCTION(is_identity));
  define<finite | sparse, Own>(m, EXALIN_FUNCTION(is_diagonal));
  define<finite | sparse, Own>(m, "is_upper_triangular", []<class T>(const T& a) {
    if constexpr (std::is_same_v<T, Matrix>) {
      return is_upper_triangular(a);
    } else {
      for (size_t r = 0; r < a.count_nonzero_rows(); ++r) {
        if (a.nonzero_row(r).columns().front() < a.nonzero_row(r).index()) return false;
      }
      return true;
    }
  });
  define<integer, Own>(m, EXALIN_FUNCTION(hadamard_bound));
}

}  // namespace

void define_matrix_jobs(nb::module_& m) {
  define_conversions(m);
  define_rearrangements(m);
  define_properties(m);
  constexpr Pace brief = Pace::brief_if_small;
  define<all, Any, Any>(m, EXALIN_FUNCTION(add), brief);
  define<all, Any, Any>(m, EXALIN_FUNCTION(subtract), brief);
  const Job product = define<all, Any, Any>(m, EXALIN_FUNCTION(multiply), brief);
  // A method in Python would take a fifth of the time of a 10 x 10 product.
  const auto product_operator = [product](nb::handle a, nb::handle b) -> nb::object {
    if (!a.type().is(b.type())) return bridge("product_operator")(a, b);
    return run_job(product, std::array{Py_None, a.ptr(), b.ptr()}.data());
  };
  nb::borrow<nb::class_<Box>>(nb::type<Box>()).def("_product", product_operator, nb::arg().none());
  define<all, Any>(m, EXALIN_FUNCTION(transpose), brief);
  define<all, Any, Any>(m, EXALIN_FUNCTION(kronecker));
  define<finite, Own, Integer>(m, EXALIN_FUNCTION(power));
  define<all, Own, Rational>(
      m, "scale", []<class T>(const T& a, const Rational& scalar, const Context& context) {
        if constexpr (std::is_same_v<T, Matrix> || std::is_same_v<T, IntegerMatrix>) {
          if (!scalar.is_integer()) throw InvalidArgument("expected an integer as the scalar");
          return scale(a, scalar.numerator(), context);
        } else {
          return scale(a, scalar, context);
        }
      });
}

}  // namespace exalin::python
