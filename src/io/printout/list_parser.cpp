#include "io/printout/list_parser.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>

#include "core/limits.hpp"
#include "io/stream/number_text.hpp"

// Lists in any brackets. Commas or blanks separate the entries. Rows are inner lists, or end at a
// semicolon or with their line.

namespace exalin::detail {
namespace {

constexpr std::int64_t longest_range = 10'000'000;
constexpr std::int64_t most_range_entries = 50'000'000;

// MATLAB ends a row with its line even after a comma, where all others go on. So lines of one
// length can be a matrix or a vector.
class WrappedLines {
 public:
  void break_after(std::size_t entries) {
    if (count_++ == 0) length_ = entries;
    is_regular_ = is_regular_ && entries == count_ * length_;
  }
  void require_plain_vector(std::size_t entries) const {
    if (!is_regular_ || length_ < 2 || entries != (count_ + 1) * length_) return;
    throw InvalidArgument(fmt::format(
        "the list may be one row or {}; end rows by \";\", or join the lines", count_ + 1));
  }

 private:
  std::size_t count_ = 0;
  std::size_t length_ = 0;
  bool is_regular_ = true;
};

}  // namespace

void ListScope::name_ring(const Ring& ring) {
  if (!field || field->base_ring() != ring) field = ring;
}

ListValue single_matrix(AnyMatrix a) {
  ListMatrices matrices;
  matrices.list.push_back(std::move(a));
  return matrices;
}

ListValue ListParser::parse(LineEnd line_end) {
  line_end_ = line_end;
  return parse_sum();
}

std::vector<AnyMatrix> ListParser::parse_matrices() {
  return matrices_of(parse(LineEnd::blank), scope_);
}

ListValue ListParser::parse_text(std::string_view text, ListScope& scope) {
  ByteSource source(std::string(text), scope.job.context);
  TextReader in(source);
  ListLexer lexer(in);
  try {
    ListValue value = ListParser(lexer, scope).parse();
    if (in.skip_space() == TextReader::end) return value;
  } catch (const MalformedInput&) {
    // Its place is inside the text; the one below will be in the file.
  }
  throw InvalidArgument(fmt::format("{} is not a number", quoted_text(text)));
}

EntryValue ListParser::parse_entry(std::string_view text, ListScope& scope) {
  ListValue value = parse_text(text, scope);
  if (auto* entry = std::get_if<EntryValue>(&value)) return std::move(*entry);
  throw InvalidArgument(fmt::format("{} is not a number{}", quoted_text(text),
                                    is_variable_name(text) ? variable_hint : ""));
}

ListValue ListParser::parse_list() {
  const bool lines_are_rows = list_depth_ == 0 && line_end_ == LineEnd::new_row;
  const char closer = lexer_.open();
  const Separators outer = std::exchange(separators_, {.may_be_blanks = true});
  ++list_depth_;
  ListValue value = parse_items(closer, lines_are_rows);
  --list_depth_;
  separators_ = outer;
  if (closer == ']' || (closer == ')' && !std::holds_alternative<EntryRow>(value))) return value;
  if (closer == ')' && scope_.has_permutations) {
    throw InvalidArgument("this is a permutation; save PermutationMat of it");
  }
  scope_.is_foreign = true;
  return value;
}

ListValue ListParser::parse_items(char closer, bool lines_are_rows) {
  if (lexer_.accept(";")) {  // PARI's [;]
    scope_.is_pari = true;
    lexer_.close();
    return single_matrix(IntegerMatrix());
  }
  if (lexer_.accept_closing()) return EntryRow{};
  ListValue first = parse_sum();
  if (closer == ')' && lexer_.accept_closing()) return first;
  if (const auto* row = std::get_if<EntryRow>(&first)) return parse_rows(*row);
  if (auto* matrices = std::get_if<ListMatrices>(&first)) {
    return parse_further_matrices(std::move(*matrices));
  }
  if (const auto* ring = std::get_if<Ring>(&first); ring != nullptr && lexer_.accept("|")) {
    EntryRow row = row_of(parse_entries(scalar_of(parse_sum()), false));  // Magma's [GF(2) | 1, 0]
    row.ring = *ring;
    return row;
  }
  return parse_entries(scalar_of(std::move(first)), lines_are_rows);
}

ListValue ListParser::parse_entries(EntryValue first, bool lines_are_rows) {
  std::optional<EntryMatrixBuilder> rows;
  EntryRow row;
  WrappedLines lines;
  const auto check_row = [&] {
    if (separators_.has_spaced_sum && !separators_.has_comma && !scope_.needs_commas) {
      throw InvalidArgument("a sign between blanks may subtract or start an entry; write -2");
    }
  };
  const auto end_row = [&] {
    check_row();
    if (!rows) rows.emplace(scope_.job, scope_.rings);
    rows->add(row);
    row.words.clear();
    row.others.clear();
    separators_ = {.may_be_blanks = true};
  };
  for (row.push(std::move(first)); !lexer_.accept_closing(); row.push(scalar_of(parse_sum()))) {
    const ListLexer::Space space = lexer_.space();
    if (!rows && row.words.size() <= 2 && lexer_.peek(2) != '.' && lexer_.accept("..")) {
      return parse_range(row);
    }
    if (!separators_.has_blank && lexer_.accept(",")) {
      separators_.has_comma = scope_.has_commas = true;
    } else if (lexer_.accept("|") || lexer_.accept("&") || lexer_.next() == ';') {
      // A bar marks a block.
    } else if (scope_.needs_commas || !space.exists() || lexer_.next() == TextReader::end ||
               lexer_.next() == ',' ||
               (separators_.has_comma && !(space.has_line_break && lines_are_rows))) {
      lexer_.close(separators_.has_blank ? "an entry" : "\",\"");
    } else if (space.has_line_break && lines_are_rows) {
      scope_.is_foreign = true;
      end_row();
    } else {
      separators_.has_blank = scope_.has_blanks = true;
    }
    if (lexer_.accept(";")) {
      scope_.is_pari = true;
      end_row();
      if (lexer_.next() == ';' && lexer_.peek(1) == ']') lexer_.take();  // Julia's [1; 2;;]
    }
    if (separators_.has_comma || separators_.has_blank) {
      lexer_.take_plain_entries(row.words, separators_.has_comma ? ',' : ' ');
    }
    if (lexer_.accept_closing()) break;
    if (lexer_.space().has_line_break && separators_.has_comma) lines.break_after(row.words.size());
  }
  if (!rows) {
    check_row();
    if (lines_are_rows && !is_in_call_ && !scope_.needs_commas && !scope_.has_gap_names)
      lines.require_plain_vector(row.words.size());
    return row;
  }
  if (!row.words.empty()) end_row();
  return single_matrix(rows->finish());
}

// Magma separates the rows of a matrix by line ends, and the matrices of a list by commas.
ListValue ListParser::parse_rows(const EntryRow& first) {
  ListMatrices matrices;
  std::optional<EntryMatrixBuilder> builder(std::in_place, scope_.job, scope_.rings);
  bool has_commas = false;
  bool has_bare_rows = false;
  bool shares_lines = false;
  EntryRow row;
  const auto add_row = [&] {
    parse_row(row, has_commas || scope_.needs_commas ? ',' : ' ');
    builder->add(row);
  };
  for (builder->add(first); !lexer_.accept_closing(); add_row()) {
    if (lexer_.accept(",") || lexer_.accept(";")) {
      if (lexer_.accept_closing()) break;
      has_commas = !has_bare_rows;
      if (has_commas) continue;
      if (shares_lines) refuse_side_by_side();
      matrices.list.push_back(builder->finish());
      builder.emplace(scope_.job, scope_.rings);
      continue;
    }
    const bool is_on_same_line = !lexer_.space().has_line_break;
    // In Julia, [[1, 2] [3, 4]] has these columns.
    if (has_commas || (is_on_same_line && scope_.has_commas && !scope_.has_blanks) ||
        !is_opening_bracket(lexer_.next())) {
      lexer_.close(has_bare_rows ? "a row" : "\",\"");
    }
    has_bare_rows = true;
    shares_lines = shares_lines || is_on_same_line;
  }
  (has_bare_rows ? scope_.has_blanks : scope_.has_commas) |= has_bare_rows || has_commas;
  matrices.list.push_back(builder->finish());
  return matrices;
}

// A further row of a list. It is mostly plain, and no operator follows it.
void ListParser::parse_row(EntryRow& row, char separator) {
  lexer_.next();
  const char* const text = lexer_.text().window().data();
  const std::size_t length = scan_plain_row(text, separator, row.words);
  if (length == 0 || (text[length] != ',' && (text[length] != '\n' || text[length + 1] != '['))) {
    row = row_of(parse_sum());
    return;
  }
  row.others.clear();
  row.ring.reset();
  lexer_.text().advance(length - 1);
  lexer_.take();
}

ListValue ListParser::parse_further_matrices(ListMatrices matrices) {
  ++matrices.depth;
  while (!lexer_.accept_closing()) {
    if (!lexer_.accept(",") && !lexer_.space().has_line_break) lexer_.close("\",\"");
    if (lexer_.accept_closing()) break;
    for (AnyMatrix& a : matrices_of(parse_sum(), scope_)) matrices.list.push_back(std::move(a));
  }
  return matrices;
}

EntryRow ListParser::parse_range(const EntryRow& start) {
  const std::vector<EntryValue> given = start.entries();
  const Integer first = integer_of(given[0]);
  const Integer step = given.size() == 2 ? integer_of(given[1]) - first : 1;
  const Integer last = integer_of(scalar_of(parse_sum()));
  if (std::max({first.bit_length(), step.bit_length(), last.bit_length()}) > 61) {
    throw InvalidArgument("a range has numbers of at most 61 bits");
  }
  const Integer span = last - first;
  if (step.is_zero() || !(span % step).is_zero()) {
    throw InvalidArgument("the step of the range does not lead to its end");
  }
  const std::int64_t length = std::max<std::int64_t>(*(span / step + 1).to_int64(), 0);
  if (length > longest_range || (scope_.range_entries += length) > most_range_entries) {
    throw InvalidArgument(fmt::format("a range has at most {} entries, and all together {}",
                                      longest_range, most_range_entries));
  }
  lexer_.close();
  require_memory(scope_.job.context, 16 * static_cast<double>(length), "a range");
  scope_.has_gap_names = true;
  EntryRow row;
  row.words.resize(static_cast<std::size_t>(length));
  std::generate(row.words.begin(), row.words.end(),
                [next = *first.to_int64(), by = *step.to_int64()]() mutable {
                  return std::exchange(next, next + by);
                });
  return row;
}

EntryValue ListParser::scalar_of(ListValue value) {
  if (!std::holds_alternative<EntryValue>(value)) refuse(value, "a number");
  return std::get<EntryValue>(std::move(value));
}

EntryRow ListParser::row_of(ListValue value) {
  if (!std::holds_alternative<EntryRow>(value)) refuse(value, "a row");
  return std::get<EntryRow>(std::move(value));
}

void ListParser::refuse(const ListValue& value, std::string_view wanted) {
  if (lexer_.next() == TextReader::end && lexer_.is_inside_brackets()) {
    lexer_.text().fail_expecting("more");
  }
  refuse_value(value, wanted);
}

bool is_list(const ListValue& value) {
  return std::holds_alternative<EntryRow>(value) || std::holds_alternative<ListMatrices>(value);
}

std::vector<AnyMatrix> matrices_of(ListValue value, ListScope& scope) {
  if (const auto* row = std::get_if<EntryRow>(&value)) {
    EntryMatrixBuilder builder(scope.job, scope.rings);
    if (!row->words.empty() || row->ring) builder.add(*row);
    value = single_matrix(builder.finish());
  }
  if (!std::holds_alternative<ListMatrices>(value)) refuse_value(value, "a matrix");
  return std::get<ListMatrices>(std::move(value)).list;
}

void refuse_value(const ListValue& value, std::string_view wanted) {
  constexpr std::array kinds{"a number", "a list of numbers", "a matrix", "a ring"};
  const auto* name = std::get_if<ListName>(&value);
  throw InvalidArgument(fmt::format(
      "expected {}, but found {}{}", wanted, name ? quoted_text(name->text) : kinds[value.index()],
      name != nullptr && is_variable_name(name->text) ? variable_hint : ""));
}

void refuse_side_by_side() {
  throw InvalidArgument("matrices stand side by side; save them one below the other");
}

}  // namespace exalin::detail
