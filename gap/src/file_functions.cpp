#include <exalin/io.hpp>

#include <sstream>

#include "matrix_rows.hpp"

// The binary format of cvec. A file that cannot be read or written gives fail.

namespace exalin::gap {
namespace {

template <class Read>
Obj matrix_or_fail(const Read& read) {
  std::optional<Matrix> entries;
  try {
    entries = std::get<Matrix>(std::move(read().matrices.front()));
  } catch (const ReadError&) {
    return Fail;
  }
  const Domain& domain = Domain::of(entries->ring());
  return new_matrix(domain, std::move(*entries));
}

std::string read_path(const Argument& name) {
  std::string path = name.text();
  if (path.find('\0') != std::string::npos) name.refuse("be a file name");
  return path == "-" ? "./-" : path;
}

}  // namespace

void add_file_functions(FunctionTable& table) {
  table.add({"WriteFile", "CVEC_WriteMatToFile"}, "name M", [](Call& call) {
    const std::string path = read_path(call[0]);
    const FieldMatrix m = read_field_matrix(call[1]);
    try {
      write_matrix(path, m.entries(), {.format = Format::cmat}, call.context());
    } catch (const WriteError&) {
      return Fail;
    }
    return True;
  });
  table.add({"ReadFile", "CVEC_ReadMatFromFile"}, "name", [](Call& call) {
    return matrix_or_fail([&] {
      return read_matrices(read_path(call[0]), {.format = Format::cmat}, call.context());
    });
  });
  table.add({"MatrixToBytes", "CVEC_WriteMat"}, "M", [](Call& call) {
    std::ostringstream out;
    write_matrix(out, read_field_matrix(call[0]).entries(), {.format = Format::cmat},
                 call.context());
    return make_string(out.view());
  });
  table.add({"MatrixFromBytes", "CVEC_ReadMat"}, "bytes", [](Call& call) {
    std::istringstream in(call[0].text());
    return matrix_or_fail(
        [&] { return read_matrices(in, "the stream", {.format = Format::cmat}, call.context()); });
  });
}

}  // namespace exalin::gap
