#include <fmt/format.h>
#include <algorithm>

#include "core/limits.hpp"
#include "io/printout/list_functions.hpp"
#include "io/printout/list_parser.hpp"
#include "io/stream/number_text.hpp"

// The arithmetic in and round a list.

namespace exalin::detail {
namespace {

constexpr std::size_t deepest_nesting = 64;

bool is_fraction(const ListValue& value) {
  const auto* entry = std::get_if<EntryValue>(&value);
  return entry != nullptr && std::holds_alternative<Rational>(*entry);
}

}  // namespace

bool is_variable_name(std::string_view word) {
  if (word.ends_with(".1")) return word.size() > 2 && !is_digit(word[0]);
  if (word == "alpha" || word == "beta" || word == "omega" || word == "zeta") return true;
  // Sage calls the generator of GF(p^d) zd.
  if (word.starts_with('z') && is_digits(word.substr(1))) return true;
  const bool is_greek = word.size() == 2 && (word[0] == '\xce' || word[0] == '\xcf');
  return is_greek || (word.size() == 1 && is_letter(word[0]));
}

bool is_machine_type(std::string_view word) {
  word = word.substr(0, word.find_last_not_of("0123456789_") + 1);
  return is_among(word, "int uint float double single half");
}

std::optional<int> truth_value(std::string_view word) {
  if (word.size() != 4 && word.size() != 5) return std::nullopt;
  const std::string lower = lower_case(word);
  return lower == "true" ? 1 : lower == "false" ? std::optional(0) : std::nullopt;
}

ListValue ListParser::parse_sum() {
  ListValue sum = parse_product();
  for (int c = lexer_.next(); (c == '+' || c == '-') && !sign_starts_entry(); c = lexer_.next()) {
    const bool is_spaced = lexer_.space().exists() && is_fraction(sum);
    lexer_.take();
    sum = apply(std::move(sum), static_cast<char>(c), parse_product());
    separators_.has_spaced_sum |= is_spaced && is_fraction(sum);
  }
  return sum;
}

// Where blanks may separate, a sign belongs to its nearer neighbour: 1 -2 and Maxima's 1  - 2 are
// two entries, and a + 1 is one.
bool ListParser::sign_starts_entry() {
  const ListLexer::Space before = lexer_.space();
  if (!separators_.may_be_blanks || scope_.needs_commas || scope_.has_gap_names) return false;
  if (before.has_line_break && list_depth_ == 1 && line_end_ == LineEnd::new_row) return true;
  if (separators_.has_comma || !before.exists()) return false;
  return !is_space(lexer_.peek(1)) || (before.blanks > 1 && !is_space(lexer_.peek(2)));
}

ListValue ListParser::parse_product() {
  ListValue product = parse_factor();
  while (true) {
    TextReader& in = lexer_.text();
    if (lexer_.next() == '\n' && is_list(product)) {  // The factor may have a line of its own.
      std::size_t ahead = 1;
      while (is_blank(in.peek(ahead)) || in.peek(ahead) == '>') ++ahead;
      if (in.peek(ahead) == '*' && in.peek(ahead + 1) != '*') in.advance(ahead);
    }
    if (const int c = lexer_.next(); c == '*' || c == '/') {
      if (!lexer_.accept("//")) lexer_.take();
      while (lexer_.next() == '\n') lexer_.take();
      product = apply(std::move(product), static_cast<char>(c), parse_factor());
    } else if (c == 'm' && lexer_.accept("mod")) {
      product = apply(std::move(product), '%', parse_factor());
    } else if (c == '!' && std::holds_alternative<Ring>(product)) {  // Magma's GF(2)!1
      lexer_.take();
      const Ring ring = std::get<Ring>(product);
      product = times(parse_factor(), one_of(ring));
    } else if (starts_name(c) && !lexer_.space().exists() && is_fraction(product)) {
      product = apply(std::move(product), '*', parse_factor());  // 2a
    } else {
      return product;
    }
  }
}

ListValue ListParser::parse_factor() {
  if (++depth_ > deepest_nesting) {
    throw InvalidArgument(fmt::format("the nesting is deeper than {}", deepest_nesting));
  }
  poll(scope_.job.context);
  bool is_negated = false;
  for (int c = lexer_.next(); c == '+' || c == '-'; c = lexer_.next()) {
    lexer_.take();
    is_negated = is_negated != (c == '-');
    if (lexer_.next() != TextReader::end && lexer_.space().blanks > 1 &&
        !lexer_.space().has_line_break) {
      throw InvalidArgument("this may be the stroke of a fraction on three lines; write a/b");
    }
  }
  ListValue value = parse_atom();
  if (is_list(value)) {
    value = parse_transpositions(std::move(value));
  } else if (lexer_.accept("^") || lexer_.accept("**")) {
    const EntryValue base = scalar_of(std::move(value));
    value = scope_.rings.raise(base, parse_exponent());
  }
  --depth_;
  if (!is_negated) return value;
  return times(std::move(value), Rational(-1));
}

ListValue ListParser::parse_transpositions(ListValue value) {
  constexpr std::array marks{"~", "'", ".'", ".T", "^T", "^t", ".transpose()"};
  const auto accepts = [&](const char* mark) { return lexer_.accept(mark); };
  for (int c = lexer_.next(); c == '~' || c == '\'' || c == '.' || c == '^'; c = lexer_.next()) {
    if (std::none_of(marks.begin(), marks.end(), accepts)) break;
    (c == '~' ? scope_.is_pari : scope_.is_foreign) = true;
    ListMatrices matrices{matrices_of(std::move(value), scope_)};
    for (AnyMatrix& a : matrices.list) a = transposed(a, scope_.job.context);
    value = std::move(matrices);
  }
  return value;
}

Integer ListParser::parse_exponent() {
  const bool is_negative = lexer_.accept("-");
  if (!is_digit(lexer_.next()) && lexer_.next() != '(') lexer_.text().fail_expecting("an exponent");
  const Integer size =
      integer_of(is_digit(lexer_.next()) ? lexer_.take_number() : scalar_of(parse_list()));
  return is_negative ? -size : size;
}

ListValue ListParser::parse_atom() {
  const int c = lexer_.next();
  if (is_digit(c)) return EntryValue(lexer_.take_number());
  if (c == '.') {
    if (lexer_.peek(1) == '.') refuse_ellipsis();
    return EntryValue(lexer_.take_number());
  }
  if (starts_name(c) || (c == '$' && lexer_.peek(1) == '.')) return parse_name();
  if (is_opening_bracket(c)) return parse_list();
  if (c == '"' || c == '\'') return parse_string();
  if (c == '<' && !lexer_.is_inside_brackets()) return parse_list();
  if (c == '<') refuse_short_form();
  if (c != '\\' || lexer_.peek(1) != '[') lexer_.text().fail_expecting("an entry");
  lexer_.take();  // Magma's \[1, 2]
  return parse_list();
}

// JSON has long integers, fractions and cyclotomics in strings.
ListValue ListParser::parse_string() {
  std::string text = lexer_.take_string();
  const std::string_view bare = trimmed(text);
  if (bare.find_first_not_of("0123456789+-/ ") == bare.npos)
    return EntryValue(parse_fraction(bare));
  if (list_depth_ == 0 || bare.find_first_of("\"'") != bare.npos) {
    return ListName{std::move(text), true};
  }
  return parse_entry(text, scope_);
}

ListValue ListParser::parse_name() {
  std::string name = lexer_.take_name();
  if (lexer_.peek(0) == '{' && is_letter(lexer_.peek(1))) {  // Julia's Rational{Int64}
    while (lexer_.next() != '}' && lexer_.next() != TextReader::end) lexer_.take();
    lexer_.expect("}");
  }
  if (const auto truth = truth_value(name)) return EntryValue(Rational(*truth));
  const int c = lexer_.next();
  const bool is_attached = !lexer_.space().exists();
  if (c == '(' && (is_attached || !is_variable_name(name) || name == "Z" || name == "E")) {
    return parse_call(name);
  }
  const std::optional<Ring> ring = ring_called(name, scope_);
  if (is_opening_bracket(c) && (ring ? is_attached : is_constructor(name))) return parse_call(name);
  if (ring) return *ring;
  const bool is_keyword = c == '=' || (is_in_call_ && list_depth_ == 0);
  if (is_keyword || !is_variable_name(name)) return ListName{std::move(name)};
  return variable(name);
}

EntryValue ListParser::variable(const std::string& name) {
  const std::optional<Ring>& field = scope_.field;
  const bool is_known = field && field->degree() > 1;
  if (name.starts_with('z') && is_digits(name.substr(1)) &&
      !(is_known && name == fmt::format("z{}", field->degree()))) {
    throw InvalidArgument(fmt::format(
        "{} is of another field{}; in GAP, save with PrintTo(file, m)", quoted_text(name),
        is_known ? ", or GAP's short form of a power" : variable_hint));
  }
  if (!is_known) {
    throw InvalidArgument(fmt::format("{} is not a number{}; in GAP, save with PrintTo(file, m)",
                                      quoted_text(name), variable_hint));
  }
  if (scope_.variable.empty()) scope_.variable = name;
  if (scope_.variable != name) {
    throw InvalidArgument(fmt::format("the entries have two variables, {} and {}",
                                      quoted_text(scope_.variable), quoted_text(name)));
  }
  scope_.is_foreign = true;
  return scope_.rings.generator(*field);
}

// `%` stands for "mod".
ListValue ListParser::apply(ListValue a, char operation, ListValue b) {
  const auto* left = std::get_if<EntryValue>(&a);
  if (left != nullptr && operation == '*') return times(std::move(b), *left);
  const EntryValue right = scalar_of(std::move(b));
  if (const auto* ring = std::get_if<Ring>(&a);
      ring != nullptr && *ring == Ring::integers() && (operation == '%' || operation == '/')) {
    return scope_.rings.residues(integer_of(right));
  }
  if (operation == '%' && is_list(a) && !scope_.has_permutations) {  // GAP would keep integers.
    return times(std::move(a), one_of(scope_.rings.residues(integer_of(right))));
  }
  if (operation == '%') {
    return EntryValue(Rational(mod(integer_of(scalar_of(std::move(a))), integer_of(right))));
  }
  if (left != nullptr || operation == '+' || operation == '-') {
    return scope_.rings.combine(scalar_of(std::move(a)), operation, right);
  }
  return times(std::move(a), scope_.rings.combine(Rational(1), operation, right));
}

ListValue ListParser::times(ListValue a, const EntryValue& factor) {
  const Context& context = scope_.job.context;
  if (auto* matrices = std::get_if<ListMatrices>(&a)) {
    for (AnyMatrix& matrix : matrices->list) {
      matrix = scaled(std::move(matrix), factor, scope_.rings, context);
    }
    return a;
  }
  if (const auto* row = std::get_if<EntryRow>(&a)) {
    require_memory(context, static_cast<double>(row->words.size()) * 2 * scalar_bytes(factor),
                   "a multiple of a list");
    EntryRow product;
    product.ring = row->ring;
    for (const EntryValue& entry : row->entries()) {
      poll(context);
      product.push(scope_.rings.combine(entry, '*', factor));
    }
    return product;
  }
  return scope_.rings.combine(scalar_of(std::move(a)), '*', factor);
}

void refuse_short_form() {
  throw InvalidArgument(
      "a short form in <...> has no entries; save the matrix itself, in GAP with PrintTo(file, m)");
}

}  // namespace exalin::detail
