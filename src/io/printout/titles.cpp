#include "io/printout/titles.hpp"

#include <algorithm>

#include "io/printout/table_cells.hpp"
#include "io/stream/number_text.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t longest_searched = 400;

// As Sage, Magma, GAP, FLINT and people spell rings; in lower case.
std::optional<Ring> ring_of_phrase(std::string_view phrase) {
  static const std::regex field(
      R"(^(?:the )?(?:gf ?\(?|f_?\{?\(?|(?:finite|galois) field (?:in \w+ )?of (?:size|order) ))"
      R"((\d+)(?:[,^] ?(\d+))?(?:, ([-+*^x\d]{3,}))?[)}]?$)");
  static const std::regex residues(
      R"(^\(?(?:zz? ?/ ?|zmod\(|(?:the |ring of |residue class ring of )?integers mod(?:ulo)? ))"
      R"((\d+(?:\^\d+)?)z?\)?$)");
  TextMatch match;
  if (search_start(phrase, match, field)) {
    return Ring::parse("GF(" + match.str(1) + (match[2].matched ? '^' + match.str(2) : "") +
                       (match[3].matched ? ", " + match.str(3) : "") + ')');
  }
  if (search_start(phrase, match, residues)) return Ring::parse("Z/" + match.str(1));
  if (phrase.starts_with("the ")) phrase.remove_prefix(4);
  if (is_among(phrase, "q qq rationals") || phrase == "rational field") return Ring::rationals();
  if (is_among(phrase, "z zz integers") || phrase == "integer ring") return Ring::integers();
  return std::nullopt;
}

std::optional<Ring> ring_at_end(std::string_view text, bool must_be_of_matrix) {
  static const std::regex key(R"(^(?:field|ring) ?[:=] *(.+)$)");
  static const std::regex group(R"(^matrixgroup\(\d+, ([^)]+\)))");
  static const std::regex over(R"((?:^|(\w+),? \(?)(?:over (.+)|mod(?:ulo)? (\d+(?:\^\d+)?))$)");
  TextMatch match;
  if (search_start(text, match, key) || search_start(text, match, group)) {
    return ring_of_phrase(match.str(1));
  }
  // The bracket of "(mod 7)" or "(over GF(2))".
  if (text.ends_with(')') && (contains(text, "(mod") || contains(text, "(over ")))
    text.remove_suffix(1);
  if (text.starts_with('(')) text.remove_prefix(1);
  if (!search_start(text, match, over)) return std::nullopt;
  const std::string subject = match.str(1);
  const bool is_of_matrix = subject.empty() || is_digit(subject.back()) ||
                            is_among(subject, "matrix matrices entries code generators");
  if (is_among(subject, "rank determinant det") || (must_be_of_matrix && !is_of_matrix) ||
      (must_be_of_matrix && (contains(text, "rank") || contains(text, "determinant")))) {
    return std::nullopt;
  }
  return ring_of_phrase(match[2].matched ? match.str(2) : "z/" + match.str(3));
}

std::optional<Ring> ring_of_text(std::string_view text, bool must_be_of_matrix) {
  if (text.size() > longest_searched) return std::nullopt;
  const std::string lower = lower_case(trimmed(text, " \t#%<>:;,.=\"*"));
  if (!contains(lower, "over ") && !contains(lower, "mod") && !lower.starts_with("field") &&
      !lower.starts_with("ring") && !lower.starts_with("matrixgroup")) {
    return std::nullopt;
  }
  return ring_at_end(lower, must_be_of_matrix);
}

}  // namespace

bool search_start(std::string_view text, TextMatch& match, const std::regex& pattern) {
  text = text.substr(0, longest_searched);
  return std::regex_search(text.begin(), text.end(), match, pattern);
}

bool is_heading(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with("[,")) return true;
  if (line.size() > longest_searched || std::ranges::none_of(line, is_letter)) return false;
  static const std::regex numbered(
      R"(^(?:[Mm]atrix|[Ee]xample|Table|Figure|Exercise|Problem|[Gg]enerator) [\d.]+$)");
  if (search_start(line, numbered)) return true;
  if (line.ends_with(':') && !contains(line, "...")) return true;
  static const std::regex shape(R"(^\[?\d+( rows)? ?(x|by) ?\d+ [A-Za-z]|^\d+-element )");
  static const std::regex modulus(R"(\bmod(ulo)? \d+\)?$)");
  if (contains(line, "mod") && search_start(line, modulus)) return true;
  return count_words_of_prose(line) > 0 &&
         (search_start(line, shape) || first_column_of_title(line));
}

std::optional<Ring> ring_of_title(std::string_view title) { return ring_of_text(title, false); }

std::optional<Ring> ring_of_comment(std::string_view comment) {
  return ring_of_text(comment, true);
}

std::optional<std::pair<std::size_t, std::size_t>> shape_of_title(std::string_view title) {
  static const std::regex shape(R"(^<\D*(\d+) ?x ?(\d+)[ -])");
  TextMatch match;
  if (!search_start(title, match, shape)) return std::nullopt;
  return std::pair{parse_dimension(match.str(1)), parse_dimension(match.str(2))};
}

std::optional<std::size_t> first_column_of_title(std::string_view title) {
  static const std::regex start(
      R"(^\s*(?:Columns? (\d{1,9})(?: (?:through|and) \d+)?:?\s*$|\[,(\d{1,9})\]))");
  TextMatch match;
  if (!search_start(title, match, start)) return std::nullopt;
  return parse_dimension(match.str(match[1].matched ? 1 : 2));
}

}  // namespace exalin::detail
