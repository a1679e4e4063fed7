#include <fmt/format.h>

#include "io/formats.hpp"
#include "io/matrix_builder.hpp"
#include "io/number_text.hpp"
#include "io/table_layout.hpp"
#include "io/text_writer.hpp"

// Tables: a row to a line. Our own header, "# exalin table v1: 2 x 3 over GF(5)", is a comment to
// other programs.

namespace exalin::detail {
namespace {

// Reads the rows up to the next header, or the end.
class TableRows {
 public:
  TableRows(TextReader& in, ReadJob& job, MatrixBuilder& builder, const TableLayout& layout)
      : in_(in), job_(job), builder_(builder), layout_(layout) {}

  void read() {
    for (; in_.peek() != TextReader::end; in_.skip_line()) {
      const std::string_view line = in_.peek_line();
      if (table_header(line)) break;
      if (is_skipped_line(line)) continue;
      CellSplitter cells(line, layout_.separator);
      try {
        skip_margin(cells);
        read_entries(line, cells);
      } catch (const InvalidArgument&) {
        in_.advance(cells.cell_start());
        throw;
      }
      in_.advance(line.size());
      builder_.end_row();
      note_digit_string(trimmed(line));
    }
  }

  /// Whether the lines are like 0110 and 1011, which may be rows without separators.
  [[nodiscard]] bool may_be_packed_digits() const { return has_leading_zero_ && digit_count_ > 1; }

 private:
  void skip_margin(CellSplitter& cells) const {
    for (std::size_t i = 0; i < layout_.margin; ++i) {
      if (cells.next().value_or("").empty()) continue;
      throw InvalidArgument("this row starts further left than the first, which has an empty cell");
    }
    if (layout_.labels == TableLayout::RowLabels::none) return;
    const std::string_view label = cells.next().value_or("");
    if (const std::string word = lower_case(label); word == "total" || word == "sum") {
      job_.note(fmt::format("the row {} was read as a row of the matrix", quoted_text(label)));
    }
    if (layout_.labels == TableLayout::RowLabels::text && !label.empty() && !is_label(label)) {
      throw InvalidArgument(
          fmt::format("the first row starts with text, but this one with the number {}; correct "
                      "the first cell, or label every row",
                      quoted_text(label)));
    }
  }

  void read_entries(std::string_view line, CellSplitter& cells) {
    while (true) {
      read_plain_entries(line, cells);
      const std::optional<std::string_view> cell = cells.next();
      if (!cell) return;
      if (cell->empty()) break;
      builder_.push(parse_cell(*cell, job_.options.decimal_mark, job_));
    }
    for (CellSplitter rest = cells; const auto cell = rest.next();) {
      if (!cell->empty()) throw InvalidArgument("this cell is empty; write 0 for zero");
    }
  }

  // The loop that large files spend their time in: short integers with nothing round them.
  void read_plain_entries(std::string_view line, CellSplitter& cells) {
    const char separator = layout_.separator;
    std::size_t at = cells.position();
    try {
      for (std::int64_t value = 0; at < line.size();) {
        if (line[at] == ' ') {
          ++at;
          continue;
        }
        const std::size_t stop = at + scan_short_integer(&line[at], value);
        if (stop == at || (stop < line.size() && line[stop] != separator)) break;
        builder_.push(value);
        at = stop + 1;
      }
    } catch (const InvalidArgument&) {
      cells.skip_to(at);
      cells.next();
      throw;
    }
    cells.skip_to(std::min(at, line.size()));
  }

  void note_digit_string(std::string_view line) {
    if (builder_.rows() == 1) digit_count_ = line.size();
    if (line.size() != digit_count_ || !is_digits(line)) digit_count_ = 0;
    has_leading_zero_ = has_leading_zero_ || line.starts_with('0');
  }

  TextReader& in_;
  ReadJob& job_;
  MatrixBuilder& builder_;
  TableLayout layout_;
  std::size_t digit_count_ = 0;  // Of every line so far, or 0.
  bool has_leading_zero_ = false;
};

void skip_to_table_content(TextReader& in) {
  while (in.peek() != TextReader::end && !table_header(in.peek_line()) &&
         is_skipped_line(in.peek_line())) {
    in.skip_line();
  }
}

void read_table_with_header(TextReader& in, ReadJob& job, std::string_view header) {
  const auto expect = [&](std::string_view word) {
    if (lower_case(take_word(header)) == word) return;
    in.fail("the header should read like \"# exalin table v1: 2 x 3 over GF(5)\"");
  };
  expect("v1:");
  const std::size_t rows = parse_dimension(take_word(header));
  expect("x");
  const std::size_t cols = parse_dimension(take_word(header));
  expect("over");
  MatrixBuilder builder(job, Ring::parse(trimmed(header)), Meaning::number);
  builder.expect_shape(rows, cols);
  in.skip_line();
  skip_to_table_content(in);
  TableRows(in, job, builder, {guess_separator(in.peek_line(), job)}).read();
  job.matrices.push_back(with_asked_ring(builder.finish(), job));
}

void read_plain_table(TextReader& in, ReadJob& job) {
  MatrixBuilder builder(job);
  TableRows rows(in, job, builder, find_table_layout(in, job));
  rows.read();
  if (rows.may_be_packed_digits() && !job.options.format) {
    throw MalformedInput(
        "the lines may be one column of integers (--from table), or rows of single digits "
        "(put blanks between them)");
  }
  if (builder.rows() > 0) job.matrices.push_back(builder.finish());
}

void read_tables(TextReader& in, ReadJob& job) {
  for (skip_to_table_content(in); in.peek() != TextReader::end;) {
    const std::optional<std::string_view> header = table_header(in.peek_line());
    header ? read_table_with_header(in, job, *header) : read_plain_table(in, job);
  }
}

Match probe_table(const Head& head) {
  std::string_view comments = head.text.substr(0, head.text.size() - head.content.size());
  while (!comments.empty()) {
    const std::string_view line = comments.substr(0, comments.find('\n'));
    if (table_header(line)) return Match::certain;
    comments.remove_prefix(std::min(line.size() + 1, comments.size()));
  }
  return Match::possible;
}

// A table of integers goes without a header, unless it would then read back as something else.
bool needs_header(AnyMatrixView a, Format format) {
  const IntegerMatrix* const integers = a.integers();
  if (integers == nullptr || a.rows() == 0 || a.cols() == 0) return true;
  if (format == Format::csv) return false;
  if (is_also_counted(*integers)) return true;
  if (a.cols() != 4) return false;
  std::string line;
  for (const Integer& entry : integers->row(0)) line += entry.to_string() + ' ';
  return meataxe_codec.probe({line, line, line, line}) != Match::no;
}

void write_table(TextWriter& out, AnyMatrixView a, Format format, std::string_view title) {
  if (!a.ring()) refuse_to_write(a, format, "cyclotomics need gap or json");
  out.put_comment(title);
  if (!title.empty() || needs_header(a, format)) {
    out.put_comment(
        fmt::format("exalin table v1: {} x {} over {}", a.rows(), a.cols(), a.ring_name()));
  }
  const std::string_view separator = format == Format::csv   ? ","
                                     : format == Format::tsv ? "\t"
                                                             : " ";
  RowText text(a);
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    text.write(out, i, separator);
    out.put('\n');
    out.finish_row(i, a.rows());
  }
}

}  // namespace

const Codec table_codec{
    .description = "a table", .probe = probe_table, .read_text = read_tables, .write = write_table};

}  // namespace exalin::detail
