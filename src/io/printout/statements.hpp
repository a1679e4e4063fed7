#pragma once
#include <set>
#include <string>

#include "io/printout/found_matrices.hpp"
#include "io/printout/line_start.hpp"

namespace exalin::detail {

/// The program text round the matrices. Nothing of it is run, but the rings that it names are kept.
class Statements {
 public:
  Statements(ListScope& scope, FoundMatrices& found) : scope_(scope), found_(found) {}

  /// Takes one that has no list, from after its prefix to a semicolon or the end of the line.
  /// Errors: InvalidArgument if it would change a matrix that has been read.
  void skip(TextReader& in, const LineStart& start);
  /// To be called for each one that has a list.
  void note_list(const LineStart& start);

 private:
  ListScope& scope_;
  FoundMatrices& found_;
  std::set<std::string> matrix_names_;
};

}  // namespace exalin::detail
