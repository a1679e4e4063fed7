#pragma once
#include <vector>

#include "io/printout/list_parser.hpp"

namespace exalin::detail {

/// Whether an object of JSON, or an array of them, is at the cursor.
[[nodiscard]] bool starts_json_object(TextReader& in);
[[nodiscard]] std::vector<AnyMatrix> read_json_objects(ListLexer& lexer, ListScope& scope);

}  // namespace exalin::detail
