#include <fmt/format.h>

#include "io/formats.hpp"
#include "io/gap_parser.hpp"
#include "io/number_text.hpp"
#include "io/text_writer.hpp"
#include "io/triples.hpp"

// JSON, read as a stream and with numbers of any length, which JSON libraries do not offer. Its
// arrays are GAP's lists, so one parser reads both.

namespace exalin::detail {
namespace {

class JsonReader {
 public:
  JsonReader(TextReader& in, ReadJob& job)
      : in_(in), job_(job), lexer_(in, job), parser_(lexer_, job) {}

  void read() {
    while (lexer_.next() != TextReader::end) {
      if (lexer_.next() == '{') {
        read_object();
      } else if (lexer_.next() != '[') {
        in_.fail_expecting("an object or an array");
      } else if (is_array_of_objects()) {
        lexer_.expect("[");
        do {
          read_object();
        } while (lexer_.accept(","));
        lexer_.expect("]");
      } else {
        add_arrays();
      }
      lexer_.accept(";");
    }
  }

 private:
  struct Fields {
    std::optional<Ring> ring;
    std::optional<std::size_t> rows;
    std::optional<std::size_t> cols;
    std::optional<AnyMatrix> entries;
    std::optional<AnyMatrix> triples;
  };

  bool is_array_of_objects() {
    std::size_t ahead = 1;
    while (is_space(in_.peek(ahead))) ++ahead;
    return in_.peek(ahead) == '{';
  }

  void add_arrays() {
    for (AnyMatrix& a : parser_.parse_matrices()) {
      job_.matrices.push_back(with_asked_ring(std::move(a), job_));
    }
  }

  // A matrix, or a result of the command line that has one under "matrix".
  void read_object(bool is_inner = false) {
    const std::size_t count = job_.matrices.size();
    Fields fields;
    lexer_.expect("{");
    while (lexer_.next() != '}') {
      const std::string key = lower_case(lexer_.take_string());
      lexer_.expect(":");
      if (key == "matrix" && !is_inner) {
        lexer_.next() == '{' ? read_object(true) : add_arrays();
      } else {
        read_field(key, fields);
      }
      if (!lexer_.accept(",")) break;
    }
    if (!lexer_.accept("}")) in_.fail_expecting("\",\" or \"}\"");
    if (fields.triples) return job_.matrices.push_back(sparse_matrix_of(fields));
    if (fields.entries) return job_.matrices.push_back(matrix_of(fields));
    if (job_.matrices.size() == count) in_.fail("the object has no \"entries\"");
  }

  void read_field(const std::string& key, Fields& fields) {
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
      skip_value();
    }
  }

  void skip_value() {
    for (std::size_t depth = 0;;) {
      const int c = lexer_.next();
      if (c == TextReader::end) in_.fail_expecting("the rest of the object");
      if (depth == 0 && (c == ',' || c == '}' || c == ']')) return;
      if (c == '{' || c == '[') ++depth;
      if (c == '}' || c == ']') --depth;
      c == '"' ? static_cast<void>(lexer_.take_string()) : in_.advance(1);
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
    return with_asked_ring(builder.finish(), job_);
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
    return with_asked_ring(ring ? change_ring(std::move(a), *ring) : std::move(a), job_);
  }

  TextReader& in_;
  ReadJob& job_;
  GapLexer lexer_;
  GapParser parser_;
};

void read_json(TextReader& in, ReadJob& job) { JsonReader(in, job).read(); }

Match probe_json(const Head& head) {
  const std::string_view text = head.content;
  if (text.starts_with('{')) return Match::certain;
  if (!text.starts_with('[')) return Match::no;
  const bool is_json = text.find_first_of("{\"") < text.find(';') ||
                       (text.find_first_not_of("[], \t\n0123456789+-.eE") == text.npos &&
                        text.find("..") == text.npos);
  return is_json ? Match::certain : Match::no;
}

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

const Codec json_codec{
    .description = "JSON", .probe = probe_json, .read_text = read_json, .write = write_json};

}  // namespace exalin::detail
