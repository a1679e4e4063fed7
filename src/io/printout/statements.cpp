#include "io/printout/statements.hpp"

#include "io/printout/titles.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t longest_statement = 200;

// Takes all of it, and gives its start.
std::string take_statement(TextReader& in, bool is_gap) {
  if (is_gap && trimmed(in.peek_line_start(0, longest_line_start)).empty() &&
      trimmed(line_below(in)).starts_with('"')) {
    in.skip_line();
  }
  std::string text;
  bool is_quoted = false;
  for (int c = in.peek(); c != TextReader::end && c != '\n' && (is_quoted || c != '#');
       c = in.peek()) {
    in.advance(c == '\\' && in.peek(1) != TextReader::end && (is_quoted || in.peek(1) != '\\') ? 2
                                                                                               : 1);
    if (c == '"') is_quoted = !is_quoted;
    if (c == ';' && !is_quoted) break;
    if (text.size() < longest_statement) text += static_cast<char>(c);
  }
  while (in.peek() == ';') in.advance(1);
  return std::string(trimmed(text));
}

// The value of a statement like GF(9) or Z(9). Nothing for any other.
std::optional<ListValue> ring_or_generator(std::string_view statement, const ListScope& scope) {
  static const std::regex start(
      R"(^(\w+\.)*(GF|Z|ZZ|QQ|Zmod\w*|\w+Field|Integer\w*|Rationals|ResidueClassRing)\b)");
  if (!search_start(statement, start)) return std::nullopt;
  ListScope scratch(scope.job);
  try {
    ListValue value = ListParser::parse_text(statement, scratch);
    const auto* entry = std::get_if<EntryValue>(&value);
    const bool is_generator = entry != nullptr && std::holds_alternative<FiniteElement>(*entry) &&
                              statement.ends_with(')');
    if (is_generator || std::holds_alternative<Ring>(value)) return value;
  } catch (const InvalidArgument&) {
    // A matrix that uses this ring will ask for it.
  }
  return std::nullopt;
}

}  // namespace

void Statements::skip(TextReader& in, const LineStart& start) {
  const std::string statement = take_statement(in, start.is_gap);
  const std::string& target = start.target;
  if (statement.empty()) return found_.take_title(target);
  const bool is_program = start.is_typed || start.is_gap;
  const bool is_computed = statement.find_first_of("*(^-") != statement.npos;
  if (is_program && (matrix_names_.contains(target) || (target == "return" && is_computed))) {
    throw InvalidArgument("a statement changes the matrix; save the result itself");
  }
  const auto value = target.empty() ? std::nullopt : ring_or_generator(statement, scope_);
  if (!value) return;
  if (const auto* ring = std::get_if<Ring>(&*value)) {
    scope_.named_rings.insert_or_assign(target.substr(0, target.find_first_of(".< ")), *ring);
    scope_.name_ring(*ring);
    if (is_among(lower_case(target), "field ring") && !is_program) found_.name_ring(*ring);
  } else if (!is_program) {  // GAP's Display starts with "z = Z(9)".
    found_.name_ring(std::get<FiniteElement>(std::get<EntryValue>(*value)).ring);
  }
}

void Statements::note_list(const LineStart& start) {
  if (!start.target.empty()) matrix_names_.insert(start.target);
}

}  // namespace exalin::detail
