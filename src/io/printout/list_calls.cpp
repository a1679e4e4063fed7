#include <algorithm>

#include "io/formats/triples.hpp"
#include "io/printout/list_functions.hpp"
#include "io/printout/list_parser.hpp"
#include "io/stream/number_text.hpp"
#include "ring/integer_access.hpp"

// Calls and their arguments.

namespace exalin::detail {

ListValue ListParser::parse_call(const std::string& name) {
  ListArguments arguments;
  if (lexer_.next() != '(') {  // MatrixForm[...], ZZ[...] or matrix {...}
    arguments.positional.push_back(parse_list());
    return construct(name, std::move(arguments), scope_);
  }
  const Separators outer = std::exchange(separators_, {});
  const std::size_t outer_depth = std::exchange(list_depth_, 0);
  const bool was_in_call = std::exchange(is_in_call_, true);
  const bool had_permutations = scope_.has_permutations;
  const bool is_letter_only = name.size() == 1;  // Like Z and E, of which a file has millions.
  const std::string bare = is_letter_only ? "" : bare_name(name);
  scope_.has_permutations = had_permutations || name.starts_with("Group");
  lexer_.open();
  std::optional<ListValue> value;
  if (bare == "sparsematrix" && is_digit(lexer_.next())) {
    value = parse_sparse_matrix();
  } else if (!is_letter_only &&
             is_among(bare, "monoid cf nf list")) {  // Rings that the entries show, and labels.
    skip_arguments();
    value = ListName{name};
  } else {
    arguments = parse_arguments();
  }
  lexer_.close("\",\"");
  if (bare.ends_with("matrixspace") || bare == "matrixalgebra") {  // The entries follow the call.
    lexer_.accept("!");
    arguments.positional.push_back(parse_atom());
  }
  scope_.has_permutations = had_permutations;
  is_in_call_ = was_in_call;
  list_depth_ = outer_depth;
  separators_ = outer;

  if (name == "E" && arguments.positional.size() == 1) {
    return parse_root_of_unity(integer_argument(arguments.positional[0]));
  }
  if (!value) value = scalar_function(name, arguments, scope_);
  if (value && std::holds_alternative<Ring>(*value) && is_opening_bracket(lexer_.peek(0))) {
    const bool is_of_galois = lexer_.peek(0) == '(';  // GF(9)([[3]]), or else Oscar's GF(7)[1 2]
    return construct(is_of_galois ? "gf" : "matrix", {{std::move(*value), parse_list()}, {}},
                     scope_);
  }
  if (value) return std::move(*value);
  if (!is_constructor(name) && !ring_called(name, scope_)) {
    throw InvalidArgument(
        fmt::format("{} is no function that a data file may use", quoted_text(name)));
  }
  return construct(name, std::move(arguments), scope_);
}

ListArguments ListParser::parse_arguments() {
  ListArguments arguments;
  arguments.positional.reserve(2);
  while (lexer_.next() != ')') {
    if (lexer_.next() == '.' && is_letter(lexer_.peek(1))) lexer_.take();  // R's .Dim
    ListValue value = parse_sum();
    if (const auto* word = std::get_if<ListName>(&value); word != nullptr && lexer_.accept("=")) {
      arguments.named.insert_or_assign(lower_case(word->text), parse_sum());
    } else {
      arguments.positional.push_back(std::move(value));
    }
    if (!lexer_.accept(",")) break;
  }
  return arguments;
}

void ListParser::skip_arguments() {
  for (std::size_t depth = 0; lexer_.peek(0) != TextReader::end; lexer_.take()) {
    const int c = lexer_.next();
    if (c == TextReader::end || (c == ')' && depth-- == 0)) return;
    if (c == '(') ++depth;
  }
}

// With its exponent, which may be negative.
EntryValue ListParser::parse_root_of_unity(const Integer& order) {
  if (order < 1 || order > largest_root_order) {
    throw InvalidArgument(
        fmt::format("E(n) needs n from 1 to {}, not {}", largest_root_order, order));
  }
  scope_.has_gap_names = true;
  const Integer exponent = lexer_.accept("^") ? mod(parse_exponent(), order) : 1;
  if (lexer_.next() == '^') lexer_.text().fail_expecting("no second exponent");
  const Cyclotomic root = Cyclotomic::root_of_unity(to_word(order), *exponent.to_int64());
  return scope_.rings.combine(root, '*', Rational(1));
}

// Gauss's SparseMatrix(rows, cols, indices[, entries][, ring]); without entries they are Z(2).
ListValue ListParser::parse_sparse_matrix() {
  scope_.has_gap_names = true;
  const std::size_t rows = checked_dimension(integer_argument(parse_sum()));
  lexer_.expect(",");
  const std::size_t cols = checked_dimension(integer_argument(parse_sum()));
  lexer_.expect(",");
  const std::vector<EntryRow> indices = parse_ragged_rows();
  std::optional<std::vector<EntryRow>> entries;
  std::optional<Ring> ring;
  while (lexer_.accept(",")) {
    if (lexer_.next() == '[' && !entries) {
      entries = parse_ragged_rows();
    } else if (const ListValue value = parse_sum(); std::holds_alternative<Ring>(value)) {
      ring = std::get<Ring>(value);
    } else if (!std::holds_alternative<ListName>(value)) {
      refuse(value, "a ring");
    }
  }
  if (!entries && !ring) ring = scope_.rings.field(2);
  if (indices.size() != rows || (entries && entries->size() != rows)) {
    throw InvalidArgument(fmt::format("the lists of a sparse matrix need {} rows", rows));
  }

  // Gauss may name a smaller ring than its entries need.
  if (ring == Ring::integers()) ring.reset();
  bool is_irrational = false;
  for (std::size_t i = 0; entries && i < rows; ++i) {
    for (const auto& [place, value] : (*entries)[i].others) {
      is_irrational = is_irrational || std::holds_alternative<Cyclotomic>(value);
      if (const auto* element = std::get_if<FiniteElement>(&value)) {
        ring = ring && ring->is_finite() ? scope_.rings.join(*ring, element->ring) : element->ring;
      }
    }
  }
  const bool is_finite = ring && ring->is_finite();
  TripleBuilder triples(scope_.job, rows, cols, ring, Meaning::number);
  EntryMatrixBuilder dense(scope_.job, scope_.rings);  // Cyclotomics have no sparse storage.
  if (is_irrational) require_dense_memory(scope_.job, std::nullopt, 64 * rows, cols);
  for (std::size_t i = 0; i < rows; ++i) {
    const std::vector<std::int64_t>& columns = indices[i].words;
    const std::vector<EntryValue> values =
        entries ? (*entries)[i].entries() : std::vector<EntryValue>(columns.size(), Rational(1));
    EntryRow row;
    for (std::size_t k = 0; k < std::max(columns.size(), values.size()); ++k) {
      if (columns.size() != values.size() || columns[k] <= (k == 0 ? 0 : columns[k - 1]) ||
          std::cmp_greater(columns[k], cols)) {
        throw InvalidArgument(
            fmt::format("row {} needs ascending columns from 1 to {}, one an entry", i + 1, cols));
      }
      if (is_irrational) {
        row.words.resize(static_cast<std::size_t>(columns[k] - 1));
        row.push(values[k]);
      } else {
        triples.add(
            i + 1, columns[k],
            is_finite ? scope_.rings.number_in(*ring, values[k]) : std::get<Rational>(values[k]));
      }
    }
    if (!is_irrational) continue;
    row.words.resize(cols);
    dense.add(row);
  }
  return single_matrix(is_irrational ? dense.finish() : triples.finish());
}

std::vector<EntryRow> ListParser::parse_ragged_rows() {
  if (lexer_.next() != '[') lexer_.text().fail_expecting("\"[\"");
  std::vector<EntryRow> rows;
  lexer_.open();
  ++list_depth_;
  while (lexer_.next() != ']') {
    rows.push_back(row_of(parse_sum()));
    if (!lexer_.accept(",")) break;
  }
  --list_depth_;
  lexer_.close("\",\"");
  return rows;
}

}  // namespace exalin::detail
