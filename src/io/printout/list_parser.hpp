#pragma once
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/printout/entry_values.hpp"
#include "io/printout/list_lexer.hpp"

namespace exalin::detail {

/// A word or a string that is no number, such as a filter, a type or the name of a ring.
struct ListName {
  std::string text;
  bool is_quoted = false;
};

/// One matrix, or a list of several.
struct ListMatrices {
  std::vector<AnyMatrix> list;
  std::size_t depth = 2;  ///< Of the brackets round an entry.
};

using ListValue = std::variant<EntryValue, EntryRow, ListMatrices, Ring, ListName>;

struct ListArguments {
  std::vector<ListValue> positional;
  std::map<std::string, ListValue> named;
};

/// What all parts of one file share.
struct ListScope {
  explicit ListScope(ReadJob& read_job) : job(read_job), field(job.options.ring) {}

  ReadJob& job;
  EntryRings rings;
  std::map<std::string, Ring, std::less<>> named_rings;
  std::optional<Ring> field;  ///< The ring named last. A variable stands for its generator.
  std::string variable;
  std::int64_t range_entries = 0;

  // What the text has shown of its origin.
  bool needs_commas = false;      ///< As in GAP and JSON, where white space separates nothing.
  bool has_permutations = false;  ///< As in GAP, where (1,2) is one.
  bool has_gap_names = false;     ///< Like Z(2) and E(3). GAP breaks their sums before a sign.
  bool is_pari = false;
  bool is_foreign = false;  ///< Neither of these, nor JSON, nor fplll's.
  bool has_commas = false;
  bool has_blanks = false;

  /// Makes it the ring named last, unless it lies in that one.
  void name_ring(const Ring& ring);
};

/// Evaluates lists of entries in any brackets, with the arithmetic and the constructors round them.
/// It is no interpreter: it knows a fixed set of functions, and no variable but a ring's.
class ListParser {
 public:
  /// What the end of a line means inside one pair of brackets.
  enum class LineEnd { new_row, blank };

  ListParser(ListLexer& lexer, ListScope& scope) : lexer_(lexer), scope_(scope) {}

  [[nodiscard]] ListValue parse(LineEnd line_end = LineEnd::new_row);
  [[nodiscard]] std::vector<AnyMatrix> parse_matrices();
  /// A whole text on its own, such as a cell. Errors: InvalidArgument.
  [[nodiscard]] static ListValue parse_text(std::string_view text, ListScope& scope);
  [[nodiscard]] static EntryValue parse_entry(std::string_view text, ListScope& scope);

 private:
  /// How the entries of the innermost list have been separated so far.
  struct Separators {
    bool may_be_blanks = false;
    bool has_comma = false;
    bool has_blank = false;
    bool has_spaced_sum = false;  ///< Like 1 - 2, which could be two entries.
  };

  // Arithmetic, in list_arithmetic.cpp.
  ListValue parse_sum();
  bool sign_starts_entry();
  ListValue parse_product();
  ListValue parse_factor();
  ListValue parse_transpositions(ListValue value);
  ListValue parse_atom();
  ListValue parse_string();
  ListValue parse_name();
  EntryValue variable(const std::string& name);
  Integer parse_exponent();
  ListValue apply(ListValue a, char operation, ListValue b);
  ListValue times(ListValue a, const EntryValue& factor);

  // Brackets, in list_parser.cpp.
  ListValue parse_list();
  ListValue parse_items(char closer, bool lines_are_rows);
  ListValue parse_entries(EntryValue first, bool lines_are_rows);
  ListValue parse_rows(const EntryRow& first);
  void parse_row(EntryRow& row, char separator);
  ListValue parse_further_matrices(ListMatrices matrices);
  EntryRow parse_range(const EntryRow& start);
  EntryValue scalar_of(ListValue value);
  EntryRow row_of(ListValue value);
  [[noreturn]] void refuse(const ListValue& value, std::string_view wanted);

  // Calls, in list_calls.cpp.
  ListValue parse_call(const std::string& name);
  ListArguments parse_arguments();
  void skip_arguments();
  EntryValue parse_root_of_unity(const Integer& order);
  ListValue parse_sparse_matrix();
  std::vector<EntryRow> parse_ragged_rows();

  ListLexer& lexer_;
  ListScope& scope_;
  LineEnd line_end_ = LineEnd::new_row;
  Separators separators_;
  std::size_t depth_ = 0;
  std::size_t list_depth_ = 0;
  bool is_in_call_ = false;
};

inline constexpr std::string_view variable_hint = "; a variable needs its field from --ring";

[[noreturn]] void refuse_side_by_side();
[[noreturn]] void refuse_short_form();
[[noreturn]] void refuse_value(const ListValue& value, std::string_view wanted);
[[nodiscard]] bool is_list(const ListValue& value);
/// A flat list is one row, and [] is 0 x 0.
[[nodiscard]] std::vector<AnyMatrix> matrices_of(ListValue value, ListScope& scope);
[[nodiscard]] ListValue single_matrix(AnyMatrix a);
/// Like int64 and float32, in lower case.
[[nodiscard]] bool is_machine_type(std::string_view word);
/// Whether the word can stand for the generator of a field: a, z2, alpha or F.1.
[[nodiscard]] bool is_variable_name(std::string_view word);
/// 1 for True and its spellings, and 0 for False.
[[nodiscard]] std::optional<int> truth_value(std::string_view word);

}  // namespace exalin::detail
