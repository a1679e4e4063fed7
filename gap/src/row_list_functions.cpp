#include <exalin/matrix_tools.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "matrix_rows.hpp"

// A packed matrix as a list of rows, and its entries. None of these lays it out.

namespace exalin::gap {
namespace {

// Returns `row`, once it is known to fit the matrix. One of GAP's vectors becomes a foreign row.
Obj checked_row(const Argument& row, const PackedMatrix& m) {
  if (is_vector(row.value)) {
    read_vector(row, m.domain, m.cols);
  } else {
    Vector entries(m.domain.ring(), m.cols);
    m.domain.read_row(Rows(row.part(make_list({row.list()}))), 0, entries, Integers::refused);
  }
  return row.value;
}

// The rows of another matrix or of a list, in a new plain list.
Obj checked_rows(const Argument& rows, const PackedMatrix& m) {
  Obj list = is_matrix(rows.value) ? row_objects(rows.value) : rows.list();
  if (is_matrix(rows.value)) {
    require_domain(rows, m.domain);
    if (matrix_in(rows.value).cols != m.cols) rows.refuse(fmt::format("have {} columns", m.cols));
  }
  return make_list(length_of(list), [&](std::size_t i) {
    return checked_row({item(list, i), "row"}, m);
  });
}

// Our own vectors become rows as they are. Other lists are converted.
Obj matrix_from_rows(Call& call) {
  const bool is_packed = is_matrix(call[0].value);
  const Rows rows(is_packed ? call[0].part(row_objects(call[0].value)) : call[0]);
  const Domain& domain = call.has(1) ? Domain::at(call[1])
                         : is_packed ? matrix_in(call[0].value).domain
                                     : Domain::of_entries(rows);
  if (domain.vector_type(true) == nullptr) {
    call[0].refuse("be rows over a finite field, or come with a class");
  }
  const std::size_t cols = call.has(2) ? call[2].count()
                           : is_packed ? matrix_in(call[0].value).cols
                                       : rows.width();
  bool shares_rows = false;
  for (std::size_t i = 0; i < rows.size() && !shares_rows; ++i)
    shares_rows = is_vector(rows.row(i));
  if (!shares_rows) return new_matrix(domain, domain.read_matrix(rows, cols, Integers::numbers));
  return new_matrix_of_rows(domain, cols, make_list(rows.size(), [&](std::size_t i) {
                              if (!is_vector(rows.row(i))) {
                                Vector entries(domain.ring(), cols);
                                domain.read_row(rows, i, entries, Integers::numbers);
                                return new_vector(domain, std::move(entries));
                              }
                              read_vector({rows.row(i), "row"}, domain, cols);
                              return rows.row(i);
                            }));
}

PackedMatrix& read_mutable_matrix(const Argument& matrix) {
  PackedMatrix& m = read_matrix(matrix);
  require_mutable(matrix);
  return m;
}

void put_row(Obj matrix, std::size_t index, Obj row) {
  matrix_in(matrix).note_new_rows();
  if (index == row_count(matrix)) {
    PushPlist(parts_of(matrix), row);
  } else {
    set_item(parts_of(matrix), index, row);
  }
}

Obj insert_row(Call& call) {
  Obj matrix = call[0].value;
  Obj row = checked_row(call[1], read_mutable_matrix(call[0]));
  const std::size_t count = row_count(matrix);
  const std::size_t index = call.has(2) ? call[2].position(count + 1) : count;
  for (std::size_t i = index; i < count; ++i) row_object(matrix, i);
  put_row(matrix, count, row);
  Obj* rows = ADDR_OBJ(parts_of(matrix)) + 1;
  std::rotate(rows + index, rows + count, rows + count + 1);
  return nullptr;
}

Obj remove_row(Call& call) {
  PackedMatrix& m = read_mutable_matrix(call[0]);
  Obj matrix = call[0].value;
  const std::size_t count = row_count(matrix);
  if (count == 0) call[0].refuse("have a row");
  const std::size_t index = call.has(1) ? call[1].position(count) : count - 1;
  for (std::size_t i = index; i < count; ++i) row_object(matrix, i);
  m.note_new_rows();
  Obj* rows = ADDR_OBJ(parts_of(matrix)) + 1;
  std::rotate(rows + index, rows + index + 1, rows + count);
  SET_LEN_PLIST(parts_of(matrix), static_cast<Int>(count - 1));
  return std::exchange(rows[count - 1], nullptr);
}

Obj replace_selected_rows(Call& call) {
  Obj rows = checked_rows(call[2], read_mutable_matrix(call[0]));
  std::size_t count = row_count(call[0].value);
  const std::vector<std::size_t> positions = call[1].positions(count + length_of(rows));
  if (positions.size() != length_of(rows)) call[2].refuse("be as long as <list>");
  for (const std::size_t position : positions) {
    if (position > count) call[1].refuse("not leave a gap after the last row");
    count = std::max(count, position + 1);
  }
  for (std::size_t k = 0; k < positions.size(); ++k) {
    put_row(call[0].value, positions[k], item(rows, k));
  }
  return nullptr;
}

Matrix gathered_rows(Obj matrix, std::span<const std::size_t> rows) {
  const PackedMatrix& m = matrix_in(matrix);
  Matrix result(m.domain.ring(), rows.size(), m.cols);
  for (std::size_t i = 0; i < rows.size(); ++i) result.row(i).assign(row_view(matrix, rows[i]));
  return result;
}

std::vector<std::size_t> all_positions(std::size_t count) {
  std::vector<std::size_t> positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

bool are_consecutive(std::span<const std::size_t> positions) {
  const auto has_gap = [](std::size_t a, std::size_t b) { return b != a + 1; };
  return !positions.empty() && std::ranges::adjacent_find(positions, has_gap) == positions.end();
}

Matrix extracted(const Argument& matrix, const Argument& rows, const Argument& cols) {
  const PackedMatrix& m = read_matrix(matrix);
  const auto row_positions = rows.positions(row_count(matrix.value));
  const auto col_positions = cols.positions(m.cols);
  if (!are_consecutive(col_positions)) {
    return submatrix(gathered_rows(matrix.value, row_positions),
                     all_positions(row_positions.size()), col_positions);
  }
  Matrix result(m.domain.ring(), row_positions.size(), col_positions.size());
  for (std::size_t i = 0; i < result.rows(); ++i) {
    copy_slice(result.row(i), 0, row_view(matrix.value, row_positions[i]), col_positions[0],
               result.cols());
  }
  return result;
}

// All are checked before any is changed.
void require_mutable_rows(const Argument& matrix, std::span<const std::size_t> rows) {
  for (const std::size_t i : rows) {
    Obj row = row_object(matrix.value, i);
    const bool is_frozen = is_vector(row) && !vector_in(row).is_mutable;  // A foreign row never is.
    if (is_frozen) matrix.refuse("have mutable rows");
  }
}

Obj copy_block(Call& call) {
  const Matrix block = extracted(call[0], call[2], call[4]);
  const PackedMatrix& target = read_matrix(call[1]);
  require_domain(call[1], matrix_in(call[0].value).domain);
  const auto rows = call[3].positions(row_count(call[1].value));
  const auto cols = call[5].positions(target.cols);
  if (rows.size() != block.rows()) call[3].refuse("be as long as <srows>");
  if (cols.size() != block.cols()) call[5].refuse("be as long as <scols>");
  require_mutable_rows(call[1], rows);
  const bool is_run = are_consecutive(cols);
  const auto block_cols = all_positions(is_run ? 0 : cols.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    change_row(call[1], rows[i], [&](VectorView row) {
      if (is_run) {
        copy_slice(row, cols[0], block.row(i), 0, cols.size());
      } else {
        copy_subvector(row, cols, block.row(i), block_cols);
      }
    });
  }
  return nullptr;
}

Obj randomize(Call& call) {
  const PackedMatrix& m = read_matrix(call[0]);
  const std::size_t count = row_count(call[0].value);
  require_mutable_rows(call[0], all_positions(count));
  Context context = call.context();
  context.seed = call[1].count();
  const Matrix entries = random_matrix(m.domain.ring(), count, m.cols, context);
  for (std::size_t i = 0; i < count; ++i) {
    change_row(call[0], i, [&](VectorView row) { row.assign(entries.row(i)); });
  }
  return call[0].value;
}

Obj set_entry(Call& call) {
  const PackedMatrix& m = read_matrix(call[0]);
  const std::size_t row = call[1].position(row_count(call[0].value));
  const std::size_t col = call[2].position(m.cols);
  const Integer number = m.domain.number(call[3], call[3].value, Integers::numbers);
  change_row(call[0], row, [&](VectorView entries) { entries.set(col, number); });
  return nullptr;
}

bool have_equal_rows(Obj a, Obj b) {
  for (std::size_t i = 0; i < row_count(a); ++i) {
    if (row_view(a, i) != row_view(b, i)) return false;
  }
  return true;
}

// The first difference between the rows decides, or else their numbers.
bool is_less(Obj a, Obj b) {
  for (std::size_t i = 0; i < std::min(row_count(a), row_count(b)); ++i) {
    const ConstVectorView v = row_view(a, i);
    const ConstVectorView w = row_view(b, i);
    if (v != w) return matrix_in(a).domain.is_less(v, w);
  }
  return row_count(a) < row_count(b);
}

// `data` is the size of the table, or a list that starts with it.
Obj hash_into_table(std::size_t hash, const Argument& data) {
  Obj size = IS_PLIST(data.value) && length_of(data.value) > 0 ? item(data.value, 0) : data.value;
  if (!IS_POS_INTOBJ(size)) data.refuse_kind("be the data from ChooseHashFunction", size);
  return make_count(hash % INT_INTOBJ(size) + 1);
}

template <Obj (Domain::*Convert)(ConstVectorView) const>
Obj converted_rows(Call& call) {
  const Domain& domain = read_matrix(call[0]).domain;
  return make_list(row_count(call[0].value), [&](std::size_t i) {
    poll_interrupt();
    return (domain.*Convert)(row_view(call[0].value, i));
  });
}

void add_list_access(FunctionTable& table) {
  table.add({"MatrixFromRows", "CMat"}, "rows | field l", matrix_from_rows);
  table.add({"RowCount", "Length"}, "M", [](Call& call) {
    read_matrix(call[0]);
    return make_count(row_count(call[0].value));
  });
  table.add({"ColumnCount", "NumberColumns"}, "M",
            [](Call& call) { return make_count(read_matrix(call[0]).cols); });
  table.add({"Row", "M[i]"}, "M i", [](Call& call) {
    read_matrix(call[0]);
    return row_object(call[0].value, call[1].position(row_count(call[0].value)));
  });
  table.add({"SetRow", "M[i] := v"}, "M i v", [](Call& call) -> Obj {
    Obj row = checked_row(call[2], read_mutable_matrix(call[0]));
    put_row(call[0].value, call[1].position(row_count(call[0].value) + 1), row);
    return nullptr;
  });
  table.add({"SelectedRows", "M{list}"}, "M list", [](Call& call) {
    const PackedMatrix& m = read_matrix(call[0]);
    const auto positions = call[1].positions(row_count(call[0].value));
    return new_matrix_of_rows(m.domain, m.cols, make_list(positions.size(), [&](std::size_t i) {
                                return row_object(call[0].value, positions[i]);
                              }));
  });
  table.add({"SetSelectedRows", "M{list} := N"}, "M list N", replace_selected_rows);
  table.add({"InsertRow", "Add"}, "M v | i", insert_row);
  table.add({"RemoveRow", "Remove"}, "M | i", remove_row);
  table.add({"AppendRows", "Append"}, "M N", [](Call& call) -> Obj {
    Obj rows = checked_rows(call[1], read_mutable_matrix(call[0]));
    for (std::size_t i = 0; i < length_of(rows); ++i) {
      put_row(call[0].value, row_count(call[0].value), item(rows, i));
    }
    return nullptr;
  });
  table.add({"SharedCopy", "ShallowCopy"}, "M", [](Call& call) {
    const PackedMatrix& m = read_matrix(call[0]);
    Obj copy = new_matrix_of_rows(m.domain, m.cols, row_objects(call[0].value));
    if (m.matches_home) matrix_in(copy).set_home(m.home);
    return copy;
  });
}

void add_entry_access(FunctionTable& table) {
  table.add({"MatrixCopy", "MutableCopyMat"}, "M", [](Call& call) {
    const Domain& domain = read_matrix(call[0]).domain;
    return new_matrix(domain,
                      gathered_rows(call[0].value, all_positions(row_count(call[0].value))));
  });
  table.add({"MatrixEntry", "M[i,j]"}, "M i j", [](Call& call) {
    const PackedMatrix& m = read_matrix(call[0]);
    const std::size_t row = call[1].position(row_count(call[0].value));
    return m.domain.element(row_view(call[0].value, row).at(call[2].position(m.cols)));
  });
  table.add({"SetMatrixEntry", "M[i,j] := s"}, "M i j s", set_entry);
  table.add({"Submatrix", "ExtractSubMatrix"}, "M rows cols", [](Call& call) {
    return new_matrix(read_matrix(call[0]).domain, extracted(call[0], call[1], call[2]));
  });
  table.add({"CopyBlock", "CopySubMatrix"}, "src dst srows drows scols dcols", copy_block);
  table.add({"RandomizeMatrix", "Randomize"}, "M seed", randomize);
  table.add({"UnpackMatrix", "Unpack"}, "M", converted_rows<&Domain::plain_row>);
  table.add({"CompressedRows", "ToCompressed"}, "M", [](Call& call) {
    if (!is_vector(call[0].value)) return converted_rows<&Domain::compressed_row>(call);
    const PackedVector& v = vector_in(call[0].value);
    return v.domain.compressed_row(v.view());
  });
}

}  // namespace

void add_row_list_functions(FunctionTable& table) {
  add_list_access(table);
  add_entry_access(table);
  table.add({"MatricesAreEqual", "M = N"}, "M N", [](Call& call) {
    const PackedMatrix& m = read_matrix(call[0]);
    const PackedMatrix& n = read_matrix(call[1]);
    if (m.cols != n.cols || row_count(call[0].value) != row_count(call[1].value)) return False;
    if (&m.domain != &n.domain) return TRY_NEXT_METHOD;
    return make_bool(have_equal_rows(call[0].value, call[1].value));
  });
  table.add({"MatrixIsLess", "M < N"}, "M N", [](Call& call) {
    const PackedMatrix& m = read_matrix(call[0]);
    if (read_matrix(call[1]).cols != m.cols) call[1].refuse(fmt::format("have {} columns", m.cols));
    require_domain(call[1], m.domain);
    return make_bool(is_less(call[0].value, call[1].value));
  });
  table.add("CVEC_HashFunctionForCVecs", "v data", [](Call& call) {
    return hash_into_table(hash_value(read_vector(call[0]).view()), call[1]);
  });
  table.add("CVEC_HashFunctionForCMats", "M data", [](Call& call) {
    std::size_t hash = read_matrix(call[0]).cols;
    for (std::size_t i = 0; i < row_count(call[0].value); ++i) {
      hash = hash * 1'000'003 + hash_value(row_view(call[0].value, i));
    }
    return hash_into_table(hash, call[1]);
  });
}

}  // namespace exalin::gap
