#include <algorithm>

#include "io/formats/formats.hpp"
#include "io/formats/triples.hpp"
#include "io/printout/entry_values.hpp"
#include "io/printout/titles.hpp"
#include "io/stream/text_writer.hpp"
#include "ring/integer_access.hpp"

// NIST's Matrix Market: a banner, comments, the sizes, and then triples or whole columns.

namespace exalin::detail {
namespace {

constexpr std::string_view market_banner = "matrixmarket";
// A comment of our own, as the format has no place for the ring. The entries are then numbers.
constexpr std::string_view market_ring_comment = "% exalin v1: over ";

// The comment of the GAP package QDistRnd, as its manual describes it in "Extended MTX":
// "% Field: GF(4) PrimitiveP(x): x^2+x+1 Format: PowerInt".
struct MarketField {
  enum class Values { residues, exponents, numbers };

  Ring ring;
  Values values;
  Integer generator;

  static std::optional<MarketField> of_comment(std::string_view comment) {
    const std::string line = lower_case(trimmed(comment, "% \t"));
    const auto record = [&](std::string_view key) {
      const std::size_t at = line.find(key);
      std::string_view rest = at == line.npos ? "" : std::string_view(line).substr(at + key.size());
      return take_word(rest);
    };
    std::string_view name = record("field:");
    if (!line.starts_with("field:") || !name.starts_with("gf(")) return std::nullopt;
    const std::string_view polynomial = record("primitivep(x):");
    const std::string_view format = record("format:");
    Ring ring = Ring::parse(name);
    if (!polynomial.empty() && ring.degree() > 1) {
      name.remove_suffix(1);
      ring = Ring::parse(fmt::format("{}, {})", name, polynomial));
    }
    if (format == "vectorint") return MarketField{ring, Values::numbers, 0};
    if (format == "additiveint" || (format.empty() && ring.degree() == 1)) {
      return MarketField{ring, Values::residues, 0};
    }
    if (!format.empty() && format != "powerint") {
      throw InvalidArgument(fmt::format("{} is no format of elements", quoted_text(format)));
    }
    if (ring.degree() == 1 && !polynomial.empty()) {
      throw InvalidArgument("powers in a prime field are read without a polynomial only");
    }
    return MarketField{ring, Values::exponents, EntryRings().generator(ring).number};
  }

  [[nodiscard]] Integer number_of(const Integer& value) const {
    if (values == Values::exponents) {
      if (value < -1)
        throw InvalidArgument(fmt::format("{} is no exponent; -1 stands for zero", value));
      return value == -1 ? 0 : ring.power(generator, value);
    }
    return values == Values::numbers && value >= 0 ? value : ring.from_integer(value);
  }
};

class MarketReader {
 public:
  MarketReader(TextReader& in, ReadJob& job) : in_(in), job_(job) {}

  SparseMatrix read() {
    read_banner();
    read_ring_in_comments();
    const std::size_t rows = checked_dimension(take_number(in_, "the rows", parse_integer));
    const std::size_t cols = checked_dimension(take_on_line("the columns"));
    if (symmetry_ != Symmetry::general && rows != cols) {
      in_.fail(fmt::format("a symmetric or skew matrix is square, not {} x {}", rows, cols));
    }
    TripleBuilder builder = ring_ ? TripleBuilder(job_, rows, cols, ring_, Meaning::number)
                                  : TripleBuilder(job_, rows, cols);
    is_array_ ? read_columns(builder, rows, cols) : read_coordinates(builder);
    if (skip_comments() != TextReader::end && !starts_market_banner(in_.peek_line())) {
      in_.fail("there are more entries than the sizes announce");
    }
    return builder.finish();
  }

 private:
  enum class Symmetry { general, symmetric, skew };

  void read_banner() {
    if (!starts_market_banner(in_.peek_line())) in_.fail_expecting("\"%%MatrixMarket\"");
    const std::string line = lower_case(in_.peek_line());
    std::string_view rest = trimmed(line, "% \t").substr(market_banner.size());
    const auto choice = [&](std::initializer_list<std::string_view> known, std::string_view what) {
      const std::string_view word = take_word(rest);
      if (std::find(known.begin(), known.end(), word) != known.end()) return word;
      in_.fail(fmt::format("the banner has {} where exalin reads {}", quoted_text(word), what));
    };
    choice({"matrix"}, "\"matrix\"");
    is_array_ = choice({"coordinate", "array"}, "\"coordinate\" or \"array\"") == "array";
    const auto field = choice({"integer", "unsigned-integer", "pattern", "real", "double"},
                              "\"integer\", \"pattern\" or \"real\"");
    is_pattern_ = field == "pattern";
    has_decimals_ = field == "real" || field == "double";
    const auto symmetry = choice({"general", "symmetric", "skew-symmetric"},
                                 "\"general\", \"symmetric\" or \"skew-symmetric\"");
    if (symmetry != "general") {
      symmetry_ = symmetry == "symmetric" ? Symmetry::symmetric : Symmetry::skew;
    }
    if (is_pattern_ && is_array_) in_.fail("an array cannot be a pattern");
    in_.skip_line();
  }

  int skip_comments() {
    while (in_.skip_space() == '%' && !starts_market_banner(in_.peek_line())) in_.skip_line();
    return in_.peek();
  }

  void read_ring_in_comments() {
    std::optional<Ring> mentioned;
    for (; in_.skip_space() == '%' && !starts_market_banner(in_.peek_line()); in_.skip_line()) {
      const std::string_view line = in_.peek_line();
      if (line.starts_with(market_ring_comment)) {
        ring_ = Ring::parse(trimmed(line.substr(market_ring_comment.size())));
      } else if (auto field = MarketField::of_comment(line)) {
        field_ = std::move(field);
      } else if (!mentioned && !job_.options.ring) {
        mentioned = ring_of_comment(line);
      }
    }
    if (ring_) {
      field_.reset();
    } else if (!field_ && mentioned && mentioned->is_finite()) {
      field_ = {*mentioned, MarketField::Values::numbers, 0};
      if (mentioned->degree() == 1) field_->values = MarketField::Values::residues;
      job_.note("a comment names the ring " + mentioned->name());
    }
    if (field_) ring_ = field_->ring;
  }

  bool is_at_line_end() {
    while (is_blank(in_.peek())) in_.advance(1);
    return in_.peek() == '\n' || in_.peek() == '%' || in_.peek() == '#';
  }
  void require_more_on_line(std::string_view what) {
    if (is_at_line_end()) in_.fail(fmt::format("the line ends where {} should follow", what));
  }
  void require_line_end() {
    if (!is_at_line_end() && in_.peek() != TextReader::end) in_.fail_expecting("the line's end");
  }
  Integer take_on_line(std::string_view what) {
    require_more_on_line(what);
    return take_number(in_, what, parse_integer);
  }
  Integer take_value() {
    Integer value =
        take_number(in_, "a value", has_decimals_ ? parse_exact_decimal : parse_integer);
    if (has_decimals_ && value.bit_length() > double_bits) {
      refuse_large_float(value.to_string(), double_bits);
    }
    return field_ ? field_->number_of(value) : value;
  }

  void add(TripleBuilder& builder, const Integer& row, const Integer& col, const Rational& value) {
    builder.add(row, col, value);
    if (symmetry_ == Symmetry::general) return;
    if (row != col) return builder.add(col, row, value, symmetry_ == Symmetry::skew);
    if (symmetry_ == Symmetry::skew && !value.is_zero()) {
      in_.fail("a skew-symmetric matrix has zeros on its diagonal");
    }
  }

  void read_coordinates(TripleBuilder& builder) {
    const Integer count = take_on_line("the number of entries");
    if (!count.to_uint64()) in_.fail(fmt::format("{} is no number of entries", count));
    require_line_end();
    // The positions given on each side of the diagonal, all mirrored to one side.
    std::array<std::vector<std::uint64_t>, 2> sides;
    for (std::uint64_t k = 0; k < to_word(count); ++k) {
      if (skip_comments() == TextReader::end) {
        in_.fail(fmt::format("the file ends after {} of its {} entries", k, count));
      }
      const Integer row = take_number(in_, "a row", parse_integer);
      const Integer col = take_on_line("a column");
      if (!is_pattern_) require_more_on_line("a value");
      add(builder, row, col, is_pattern_ ? 1 : take_value());
      require_line_end();
      if (symmetry_ == Symmetry::general && !is_pattern_ && !has_decimals_ && !field_) {
        k += builder.add_plain_lines(in_, to_word(count) - k - 1);
      }
      if (symmetry_ == Symmetry::general || row == col) continue;
      sides[row < col ? 1 : 0].push_back(to_word(std::max(row, col)) << 32 |
                                         to_word(std::min(row, col)));
    }
    if (sides[0].empty()) return;
    std::sort(sides[1].begin(), sides[1].end());
    for (const std::uint64_t position : sides[0]) {
      if (!std::binary_search(sides[1].begin(), sides[1].end(), position)) continue;
      in_.fail(fmt::format("both ({0}, {1}) and ({1}, {0}) were given, but one implies the other",
                           position >> 32, position & 0xffffffff));
    }
  }

  void read_columns(TripleBuilder& builder, std::size_t rows, std::size_t cols) {
    require_line_end();
    for (std::size_t col = 1; col <= cols && rows > 0; ++col) {
      const std::size_t below = symmetry_ == Symmetry::skew ? 1 : 0;
      for (std::size_t row = symmetry_ == Symmetry::general ? 1 : col + below; row <= rows; ++row) {
        skip_comments();
        add(builder, row, col, take_value());
      }
    }
  }

  TextReader& in_;
  ReadJob& job_;
  bool is_array_ = false;
  bool is_pattern_ = false;
  bool has_decimals_ = false;
  Symmetry symmetry_ = Symmetry::general;
  std::optional<Ring> ring_;
  std::optional<MarketField> field_;
};

// Also with something before the banner, since the triples would pass for a table under a title.
Match probe_market(const Head& head) {
  const std::string start = lower_case(head.content.substr(0, 4096));
  return starts_market_banner(head.line) || contains(start, "%matrixmarket") ? Match::certain
                                                                             : Match::no;
}

void read_market(TextReader& in, ReadJob& job) {
  while (in.skip_space() != TextReader::end) {
    job.matrices.push_back(MarketReader(in, job).read());
  }
}

void write_market(TextWriter& out, AnyMatrixView a, Format format, std::string_view title) {
  if (!a.ring() || (a.rationals() != nullptr && !a.rationals()->is_integral()) ||
      (a.sparse() != nullptr && !a.sparse()->is_integral())) {
    refuse_to_write(a, format, "it has no fractions and no cyclotomics");
  }
  out.put("%%MatrixMarket matrix coordinate integer general\n");
  if (a.ring() != Ring::integers()) {
    out.put(fmt::format("{}{}\n", market_ring_comment, a.ring_name()));
  }
  if (!title.empty()) out.put(fmt::format("% {}\n", title));
  out.put(fmt::format("{} {} {}\n", a.rows(), a.cols(), a.count_nonzeros()));
  write_triples(out, a);
}

}  // namespace

bool starts_market_banner(std::string_view line) {
  const std::string start = lower_case(trimmed(line.substr(0, 64), "% \t"));
  return start.starts_with(market_banner) &&
         (line.starts_with("%%") || contains(start, " matrix "));
}

const Codec market_codec{.description = "Matrix Market",
                         .probe = probe_market,
                         .read_text = read_market,
                         .write = write_market,
                         .writes_sparse = true};

}  // namespace exalin::detail
