#include <fmt/format.h>

#include "objects.hpp"

// Gauss's sparse matrices: making, reading, changing and combining them.

namespace exalin::gap {
namespace {

// The GAP part of a sparse matrix.
enum CachedList : std::size_t { cached_indices, cached_entries, cached_count };

Obj sparse_from_dense(Call& call) {
  const Rows rows(call[0]);
  const Domain& domain = call.has(1) ? Domain::of_ring(call[1]) : Domain::of_entries(rows);
  if (domain.ring().is_finite()) {
    const Matrix dense = domain.read_matrix(rows, rows.width(), Integers::residues);
    return new_sparse(domain, SparseMatrix(dense, call.context()));
  }
  return new_sparse(domain, domain.ring().is_field()
                                ? SparseMatrix(read_rational_matrix(call[0]), call.context())
                                : SparseMatrix(read_integer_matrix(call[0]), call.context()));
}

Obj read_list_for_each_row(const Argument& lists, std::size_t rows) {
  Obj list = lists.list();
  if (length_of(list) != rows) lists.refuse(fmt::format("have {} lists, one for each row", rows));
  return list;
}

// Without entries, the matrix has ones: over GF(2), or over the ring that stands in their place.
Obj sparse_from_lists(Call& call) {
  const std::size_t rows = Argument{call[0].value, "m"}.count();
  const std::size_t cols = Argument{call[1].value, "n"}.count();
  const bool has_entries = call.has(4) || (call.has(3) && plain_list(call[3].value) != nullptr);
  Obj indices = read_list_for_each_row(call[2], rows);
  Obj entries = has_entries ? read_list_for_each_row(call[3], rows) : nullptr;
  const std::size_t ring_index = has_entries ? 4 : 3;
  const Integer default_size = 2;
  const Domain& domain = call.has(ring_index) ? Domain::of_ring({call[ring_index].value, "R"})
                         : has_entries        ? Domain::of_entries(Rows(call[3]))
                                              : Domain::of(default_size);
  SparseBuilder builder(domain.ring(), rows, cols, call.context());
  const Rational one = 1;
  for (std::size_t i = 0; i < rows; ++i) {
    Obj columns = call[2].part(item(indices, i)).list();
    Obj values = has_entries ? call[3].part(item(entries, i)).list() : nullptr;
    if (has_entries && length_of(values) != length_of(columns)) {
      call[3].refuse(fmt::format("be as long as <indices> in row {}", i + 1));
    }
    for (std::size_t k = 0, least = 0; k < length_of(columns); ++k) {
      const std::size_t col = call[2].part(item(columns, k)).position(cols);
      if (col < least) call[2].refuse(fmt::format("ascend strictly in row {}", i + 1));
      least = col + 1;
      if (!has_entries) {
        builder.add(i, col, one);
        continue;
      }
      const Rational value = domain.value(call[3], item(values, k), Integers::residues);
      if (value.is_zero()) call[3].refuse(fmt::format("not hold a zero, as in row {}", i + 1));
      builder.add(i, col, value);
    }
  }
  return new_sparse(domain, builder.finish());
}

Obj zero_matrix(Call& call) {
  const bool has_ring = call.size() == 3 || (call.size() == 2 && !is_integer(call[1].value));
  const Domain& domain =
      has_ring ? Domain::of_ring({call[call.size() - 1].value, "R"}) : Domain::rationals();
  const std::size_t rows = call[0].count();
  const std::size_t cols = call.size() - (has_ring ? 1 : 0) == 2 ? call[1].count() : rows;
  return new_sparse(domain, SparseMatrix(domain.ring(), rows, cols));
}

Obj dense_rows(Call& call) {
  const PackedSparse& a = read_sparse(call[0]);
  const SparseMatrix& matrix = a.matrix;
  if (static_cast<double>(matrix.rows()) * static_cast<double>(matrix.cols()) > 0x1p33) {
    call[0].refuse("have at most 2^33 cells for a dense form");
  }
  Obj zero = a.domain.element(Rational());
  return make_list(matrix.rows(), [&](std::size_t i) {
    poll_interrupt();
    Obj list = make_list(matrix.cols(), [&](std::size_t /*col*/) { return zero; });
    const SparseRow row = matrix.row(i);
    for (std::size_t k = 0; k < row.size(); ++k) {
      set_item(list, row.columns()[k], a.domain.element(row.value(k)));
    }
    return list;
  });
}

// Programs index these lists in loops, so they are kept until the matrix changes.
template <CachedList Which>
Obj stored_lists(Call& call) {
  const PackedSparse& a = read_sparse(call[0]);
  if (parts_of(call[0].value) == nullptr) set_parts(call[0].value, new_list(cached_count));
  Obj cache = parts_of(call[0].value);
  if (item(cache, Which) != nullptr) return item(cache, Which);
  Obj lists = make_list(a.matrix.rows(), [&](std::size_t i) {
    poll_interrupt();
    const SparseRow row = a.matrix.row(i);
    return make_list(row.size(), [&](std::size_t k) {
      return Which == cached_indices ? make_count(row.columns()[k] + std::size_t{1})
                                     : a.domain.element(row.value(k));
    });
  });
  set_item(cache, Which, immutable(lists));
  return lists;
}

template <bool Adds>
Obj change_entry(Call& call) {
  PackedSparse& a = read_sparse(call[0]);
  const std::size_t row = call[1].position(a.matrix.rows());
  const std::size_t col = call[2].position(a.matrix.cols());
  const Rational value = a.domain.value(call[3], call[3].value, Integers::refused);
  set_parts(call[0].value, nullptr);
  Obj result = nullptr;
  if (Adds) {
    result = a.domain.element(a.matrix.add_to_entry(row, col, value));
  } else {
    a.matrix.set(row, col, value);
  }
  a.update_charge();
  return result;
}

using Joining = SparseMatrix (*)(std::span<const SparseMatrix>, const Context&);

// Takes a list of matrices, or the matrices themselves.
template <Joining Join>
Obj joined(Call& call) {
  const bool is_list = call.size() == 1 && !is_sparse(call[0].value);
  Obj list = is_list ? call[0].list()
                     : make_list(call.size(), [&](std::size_t i) { return call[i].value; });
  if (length_of(list) == 0) call[0].refuse("not be empty");
  const Domain& domain = read_sparse({item(list, 0), "A"}).domain;
  std::vector<SparseMatrix> parts;
  for (std::size_t i = 0; i < length_of(list); ++i) {
    parts.push_back(read_sparse({item(list, i), "B"}).matrix);
    require_domain({item(list, i), "B"}, domain);
  }
  return new_sparse(domain, Join(parts, call.context()));
}

using Combination = SparseMatrix (*)(const SparseMatrix&, const SparseMatrix&, const Context&);

template <Combination Combine>
Obj combined(Call& call) {
  const PackedSparse& a = read_sparse(call[0]);
  const SparseMatrix& b = read_sparse(call[1]).matrix;
  require_domain(call[1], a.domain);
  try {
    return new_sparse(a.domain, Combine(a.matrix, b, call.context()));
  } catch (const InvalidArgument&) {
    call[1].refuse(fmt::format("fit the {} x {} matrix <A>, but is {} x {}", a.matrix.rows(),
                               a.matrix.cols(), b.rows(), b.cols()));
  }
}

Obj scaled(Call& call, const Argument& matrix, const Argument& scalar) {
  const PackedSparse& a = read_sparse(matrix);
  const Rational factor = a.domain.value(scalar, scalar.value, Integers::residues);
  return new_sparse(a.domain, scale(a.matrix, factor, call.context()));
}

void add_access(FunctionTable& table) {
  table.add("SparseMatrix", "M | R indices entries R", [](Call& call) {
    return call.size() <= 2 ? sparse_from_dense(call) : sparse_from_lists(call);
  });
  table.add("SparseZeroMatrix", "m | n R", zero_matrix);
  table.add("SparseIdentityMatrix", "n | R", [](Call& call) {
    const Domain& domain = call.has(1) ? Domain::of_ring(call[1]) : Domain::rationals();
    return new_sparse(domain, SparseMatrix::identity(domain.ring(), call[0].count()));
  });
  table.add("ConvertSparseMatrixToMatrix", "A", dense_rows);
  table.add("CopyMat", "A", [](Call& call) {
    const PackedSparse& a = read_sparse(call[0]);
    return new_sparse(a.domain, a.matrix);
  });
  table.add("GetEntry", "A i j", [](Call& call) {
    const PackedSparse& a = read_sparse(call[0]);
    const std::size_t row = call[1].position(a.matrix.rows());
    return a.domain.element(a.matrix.at(row, call[2].position(a.matrix.cols())));
  });
  table.add("SetEntry", "A i j x", change_entry<false>);
  table.add("AddToEntry", "A i j x", change_entry<true>);
  table.add("Nrows", "A",
            [](Call& call) { return make_count(read_sparse(call[0]).matrix.rows()); });
  table.add("Ncols", "A",
            [](Call& call) { return make_count(read_sparse(call[0]).matrix.cols()); });
  table.add("RingOfDefinition", "A", [](Call& call) {
    const std::size_t index = read_sparse(call[0]).domain.index();
    return component(item(component(package_record, "domains"), index - 1), "ring");
  });
  table.add("IndicesOfSparseMatrix", "A", stored_lists<cached_indices>);
  table.add("EntriesOfSparseMatrix", "A", stored_lists<cached_entries>);
  table.add("IsSparseZeroMatrix", "A",
            [](Call& call) { return make_bool(read_sparse(call[0]).matrix.is_zero()); });
  table.add("IsSparseIdentityMatrix", "A",
            [](Call& call) { return make_bool(is_identity(read_sparse(call[0]).matrix)); });
  table.add("IsSparseDiagonalMatrix", "A",
            [](Call& call) { return make_bool(is_diagonal(read_sparse(call[0]).matrix)); });
}

}  // namespace

void add_sparse_functions(FunctionTable& table) {
  add_access(table);
  table.add("TransposedSparseMat", "A", [](Call& call) {
    const PackedSparse& a = read_sparse(call[0]);
    return new_sparse(a.domain, transpose(a.matrix, call.context()));
  });
  table.add("CertainRows", "A list", [](Call& call) {
    const PackedSparse& a = read_sparse(call[0]);
    return new_sparse(a.domain,
                      take_rows(a.matrix, call[1].positions(a.matrix.rows()), call.context()));
  });
  table.add("CertainColumns", "A list", [](Call& call) {
    const PackedSparse& a = read_sparse(call[0]);
    return new_sparse(a.domain,
                      take_columns(a.matrix, call[1].positions(a.matrix.cols()), call.context()));
  });
  table.add("UnionOfRows", "A ...", joined<union_of_rows>);
  table.add("UnionOfColumns", "A ...", joined<union_of_columns>);
  table.add("SparseUnionOfRows", "list", joined<union_of_rows>);
  table.add("SparseUnionOfColumns", "list", joined<union_of_columns>);
  table.add("SparseDiagMat", "list", joined<block_diagonal>);
  table.add("SparseKroneckerProduct", "A B", combined<kronecker>);
  table.add({"SparseSum", "A + B"}, "A B", combined<add>);
  table.add({"SparseDifference", "A - B"}, "A B", combined<subtract>);
  table.add({"SparseProduct", "A * B"}, "A B", combined<multiply>);
  table.add({"SparseTimesScalar", "A * s"}, "A s",
            [](Call& call) { return scaled(call, call[0], call[1]); });
  table.add({"ScalarTimesSparse", "s * A"}, "s A",
            [](Call& call) { return scaled(call, call[1], call[0]); });
  table.add({"SparseAreEqual", "A = B"}, "A B", [](Call& call) {
    return make_bool(read_sparse(call[0]).matrix == read_sparse(call[1]).matrix);
  });
  table.add({"HashOfSparse", "ChooseHashFunction"}, "A size", [](Call& call) {
    const SparseMatrix& a = read_sparse(call[0]).matrix;
    std::size_t hash = a.rows();
    for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
      const SparseRow row = a.nonzero_row(i);
      for (std::size_t k = 0; k < row.size(); ++k) {
        hash = (hash * 1'000'003 + row.index()) * 1'000'003 + row.columns()[k];
        hash = hash * 1'000'003 + std::hash<Integer>()(row.numerator(k));
      }
    }
    return make_count(hash % (call[1].position(INT_INTOBJ_MAX) + 1) + 1);
  });
}

}  // namespace exalin::gap
