#include "io/formats/json.hpp"

#include <fmt/format.h>

#include "io/formats/triples.hpp"
#include "io/printout/printout.hpp"
#include "io/stream/number_text.hpp"
#include "io/stream/text_writer.hpp"

// The objects of JSON, read as a stream. Its arrays are lists like any others, so the one parser of
// those reads them, and no JSON library.

namespace exalin::detail {
namespace {

class JsonReader {
 public:
  JsonReader(ListLexer& lexer, ListScope& scope)
      : in_(lexer.text()), job_(scope.job), scope_(scope), lexer_(lexer), parser_(lexer, scope) {}

  std::vector<AnyMatrix> read() {
    if (lexer_.next() == '{') {
      read_object();
    } else {
      lexer_.open();
      do {
        read_object();
      } while (lexer_.accept(","));
      lexer_.close("\",\"");
    }
    return std::move(matrices_);
  }

 private:
  struct Fields {
    std::optional<Ring> ring;
    std::optional<std::size_t> rows;
    std::optional<std::size_t> cols;
    std::optional<AnyMatrix> entries;
    std::optional<AnyMatrix> triples;
    std::vector<std::string> others;  // The texts of further values that look like matrices.
  };

  void add(std::vector<AnyMatrix> list) {
    std::move(list.begin(), list.end(), std::back_inserter(matrices_));
  }

  // A matrix, or a result of the command line that has one under "matrix". Failing both, whatever
  // matrices there are under other keys.
  void read_object(bool is_inner = false) {
    const std::size_t count = matrices_.size();
    Fields fields;
    if (lexer_.next() != '{') in_.fail_expecting("an object");
    lexer_.open();
    while (lexer_.next() != '}') {
      const std::string key = lower_case(lexer_.take_string());
      lexer_.expect(":");
      if (key != "matrix" || is_inner) {
        read_field(key, fields, matrices_.size() == count && !is_inner);
      } else if (lexer_.next() == '{') {
        read_object(true);
      } else {
        add(parser_.parse_matrices());
      }
      if (!lexer_.accept(",")) break;
    }
    lexer_.close("\",\"");
    if (fields.triples) return matrices_.push_back(sparse_matrix_of(fields));
    if (fields.entries) return matrices_.push_back(matrix_of(fields));
    if (matrices_.size() == count) {
      for (std::string& text : fields.others) read_other(std::move(text));
    }
    if (matrices_.size() == count) in_.fail("the object has no \"entries\"");
    for (std::size_t k = count; k < matrices_.size() && fields.ring; ++k) {
      fields.entries = std::move(matrices_[k]);
      matrices_[k] = matrix_of(fields);
    }
  }

  void read_other(std::string text) {
    ByteSource source(std::move(text), job_.context);
    TextReader in(source);
    ListLexer lexer(in);
    JsonReader reader(lexer, scope_);
    try {
      in.peek() == '{' ? reader.read_object(true) : reader.add(reader.parser_.parse_matrices());
    } catch (const MalformedInput&) {
      in_.fail("the object has no \"entries\", and a value that is no array of rows");
    }
    add(std::move(reader.matrices_));
  }

  void read_field(const std::string& key, Fields& fields, bool keeps_others) {
    const auto set = [&](auto& field, auto value) {
      if (field) in_.fail(fmt::format("the object has \"{}\" twice", key));
      field = std::move(value);
    };
    if (key == "ring") {
      const std::string name = lower_case(lexer_.take_string());
      // These two show in the entries.
      if (!name.starts_with("q(e(") && name != "permutation") set(fields.ring, Ring::parse(name));
    } else if (key == "rows" || key == "cols") {
      if (!is_digit(lexer_.next())) in_.fail_expecting(fmt::format("the number of {}", key));
      set(key == "rows" ? fields.rows : fields.cols,
          checked_dimension(lexer_.take_number().numerator()));
    } else if (key == "entries" || key == "triples") {
      std::vector<AnyMatrix> list = parser_.parse_matrices();
      if (list.size() != 1 || std::holds_alternative<SparseMatrix>(list[0])) {
        in_.fail(fmt::format("\"{}\" is not an array of rows", key));
      }
      set(key == "entries" ? fields.entries : fields.triples, std::move(list[0]));
    } else {
      std::string text = take_value(keeps_others && !fields.entries && !fields.triples);
      if (text.starts_with("[[") || text.starts_with("{\"ring\":"))
        fields.others.push_back(std::move(text));
    }
  }

  // Its text without needless white space, if that is wanted.
  std::string take_value(bool is_wanted) {
    std::string text;
    for (std::size_t depth = 0;;) {
      const int c = lexer_.next();
      if (c == TextReader::end) in_.fail_expecting("the rest of the object");
      if (depth == 0 && (c == ',' || c == '}' || c == ']')) return text;
      if (c == '{' || c == '[') ++depth;
      if (c == '}' || c == ']') --depth;
      if (is_wanted && lexer_.space().exists() && !text.empty() && is_digit(text.back()))
        text += ' ';
      const std::string token =
          c == '"' ? '"' + lexer_.take_string() + '"' : std::string(1, static_cast<char>(c));
      if (c != '"') lexer_.take();
      if (is_wanted) text += token;
    }
  }

  AnyMatrix sparse_matrix_of(Fields& fields) {
    if (!fields.rows || !fields.cols || fields.entries) {
      in_.fail(R"("triples" need "rows" and "cols", and no "entries")");
    }
    const auto triples = std::get<RationalMatrix>(
        change_ring(std::move(*fields.triples), Ring::rationals(), job_.context));
    TripleBuilder builder =
        fields.ring ? TripleBuilder(job_, *fields.rows, *fields.cols, fields.ring, Meaning::number)
                    : TripleBuilder(job_, *fields.rows, *fields.cols);
    for (std::size_t i = 0; i < triples.rows(); ++i) {
      const std::vector<Rational> triple = triples.row(i);
      if (triple.size() != 3 || !triple[0].is_integer() || !triple[1].is_integer()) {
        in_.fail(fmt::format("triple {} is not a row, a column and a value", i + 1));
      }
      builder.add(triple[0].numerator(), triple[1].numerator(), triple[2]);
    }
    return builder.finish();
  }

  AnyMatrix matrix_of(Fields& fields) {
    AnyMatrix a = std::move(*fields.entries);
    const std::size_t rows = fields.rows.value_or(AnyMatrixView(a).rows());
    const std::size_t cols = fields.cols.value_or(AnyMatrixView(a).cols());
    if (AnyMatrixView(a).rows() == 0 && (rows == 0 || cols == 0)) a = IntegerMatrix(rows, cols);
    const AnyMatrixView view(a);
    if (view.rows() != rows || view.cols() != cols) {
      in_.fail(fmt::format("the object announces {} x {} entries, but has {} x {}", rows, cols,
                           view.rows(), view.cols()));
    }
    std::optional<Ring> ring = fields.ring;
    if (!ring && job_.options.ring && job_.options.ring->degree() > 1) ring = job_.options.ring;
    if (ring && view.ring() && !view.ring()->is_finite() && view.ring() != ring) {
      MatrixBuilder builder(job_, ring, Meaning::number);
      builder.push_rows(view);
      a = builder.finish();
    }
    if (!ring) return a;
    return change_ring(std::move(a), *ring);
  }

  TextReader& in_;
  ReadJob& job_;
  ListScope& scope_;
  ListLexer& lexer_;
  ListParser parser_;
  std::vector<AnyMatrix> matrices_;
};

// Whether it is an integer that a double holds exactly: below 2^53 in size.
bool is_json_number(std::string_view text) {
  constexpr std::string_view bound = "9007199254740992";
  if (text.starts_with('-')) text.remove_prefix(1);
  return is_digits(text) &&
         (text.size() < bound.size() || (text.size() == bound.size() && text < bound));
}

void put_json_value(TextWriter& out, std::string_view text) {
  is_json_number(text) ? out.put(text) : out.put(fmt::format("\"{}\"", text));
}

void write_json_triples(TextWriter& out, const SparseMatrix& a) {
  for (std::size_t i = 0; i < a.count_nonzero_rows(); ++i) {
    const SparseRow row = a.nonzero_row(i);
    for (std::size_t k = 0; k < row.size(); ++k) {
      out.put(fmt::format("{}[{}, {}, ", i + k == 0 ? "" : ", ", row.index() + 1,
                          row.columns()[k] + 1UL));
      put_json_value(out, row.value(k).to_string());
      out.put(']');
    }
    out.finish_row(row.index(), a.rows());
  }
  out.put("]}\n");
}

void write_json(TextWriter& out, AnyMatrixView a, Format /*format*/, std::string_view /*title*/) {
  out.put(fmt::format(R"({{"ring": "{}", "rows": {}, "cols": {}, "{}": [)", a.ring_name(), a.rows(),
                      a.cols(), a.sparse() != nullptr ? "triples" : "entries"));
  if (a.sparse() != nullptr) return write_json_triples(out, *a.sparse());
  RowText text(a);
  for (std::size_t i = 0, cols = a.cols(); i < a.rows(); ++i) {
    out.put(i == 0 ? "[" : ", [");
    text.load(i);
    for (std::size_t j = 0; j < cols; ++j) {
      if (j > 0) out.put(", ");
      put_json_value(out, text.entry(j));
    }
    out.put(']');
    out.finish_row(i, a.rows());
  }
  out.put("]}\n");
}

}  // namespace

bool starts_json_object(TextReader& in) {
  std::size_t ahead = 0;
  const auto takes = [&](char c) {
    while (is_space(in.peek(ahead))) ++ahead;
    return in.peek(ahead) == c && ++ahead > 0;
  };
  takes('[');
  if (!takes('{') || !takes('"')) return false;
  while (in.peek(ahead) != '"' && in.peek(ahead) != TextReader::end) ++ahead;
  return takes('"') && takes(':');
}

std::vector<AnyMatrix> read_json_objects(ListLexer& lexer, ListScope& scope) {
  return JsonReader(lexer, scope).read();
}

const Codec json_codec{.description = "JSON", .read_text = read_printout, .write = write_json};

}  // namespace exalin::detail
