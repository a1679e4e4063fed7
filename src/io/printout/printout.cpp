#include "io/printout/printout.hpp"

#include "core/limits.hpp"
#include "io/formats/json.hpp"
#include "io/printout/digit_rows.hpp"
#include "io/printout/found_matrices.hpp"
#include "io/printout/latex.hpp"
#include "io/printout/line_start.hpp"
#include "io/printout/open_rows.hpp"
#include "io/printout/remarks.hpp"
#include "io/printout/statements.hpp"
#include "io/printout/titles.hpp"

// A text is a run of lines. Rows on lines of their own, bare or in brackets, gather into a matrix
// until something else comes. Whatever could be entries is read or refused; only words are skipped.

namespace exalin::detail {
namespace {

constexpr std::size_t longest_wrapped_row = std::size_t{1} << 20;
constexpr std::size_t titles_kept = 2;  // pandas has the name of the index below the labels.

// Whether one pair of brackets is followed by another on the next line, and so holds one row.
bool is_at_wrapped_row(TextReader& in) {
  const int opener = in.peek();
  if (opener != '[' && opener != '(') return false;
  std::size_t ahead = 1;
  for (int c = 0; (c = in.peek(ahead)) != (opener == '[' ? ']' : ')'); ++ahead) {
    if (c == opener || c == TextReader::end || ahead > longest_wrapped_row) return false;
  }
  ahead += in.peek_line_start(ahead, longest_line_start).size() + 1;
  return trimmed(in.peek_line_start(ahead, longest_line_start))
      .starts_with(static_cast<char>(opener));
}

class PrintoutReader {
 public:
  PrintoutReader(TextReader& in, ReadJob& job) : in_(in), job_(job), scope_(job) {
    scope_.needs_commas = job.format == Format::gap || job.format == Format::json;
  }

  void read() {
    while (in_.peek() != TextReader::end) {
      poll(job_.context);
      if (rows_ && !is_mid_line_) rows_->take_plain_rows(in_, scope_);
      read_line();
    }
    end_rows();
    found_.finish();
    if (job_.matrices.empty() && !first_title_.empty()) {
      in_.fail_at(first_title_place_,
                  "found no matrix in a known format, but the text " + first_title_);
    }
    if (!first_title_.empty())
      job_.note("skipped text round the entries, starting " + first_title_);
    if (!job_.options.format) job_.format = format_seen();
  }

 private:
  using Content = LineStart::Content;

  [[nodiscard]] bool takes_tables() const { return &codec_of(job_.format) == &table_codec; }
  [[nodiscard]] bool takes_lists() const { return !job_.options.format || !takes_tables(); }

  [[nodiscard]] Format format_seen() const {
    if (!has_list_) return Format::table;
    if (scope_.has_gap_names || has_gap_syntax_ || job_.format == Format::gap) return Format::gap;
    if (scope_.is_pari) return Format::pari;
    if (scope_.is_foreign) return Format::printed_rows;
    return scope_.has_blanks ? Format::fplll : Format::json;
  }

  void read_line() {
    const bool is_mid_line = std::exchange(is_mid_line_, false);
    const std::string line(in_.peek_line_start(0, longest_line_start));
    if (is_empty_line(line) && is_empty_line(in_.peek_line())) {
      if (rows_ && !is_mid_line) rows_->gaps().add_empty_line();
      return in_.skip_line();
    }
    if (const auto header = table_header(line)) return start_table_with_header(*header);
    if (is_remark(line)) return skip_remark(line);
    if (is_rule_line(line) || is_block_rule(line)) {
      if (rows_ && trimmed(line, " \t|").empty()) rows_->gaps().add_spacer();
      return in_.skip_line();
    }
    if (is_fence(line)) {
      end_rows();
      return in_.skip_line();
    }
    if (!takes_lists()) return read_text_line({});
    if (read_special_line(line)) return;
    LineStart start = analyse_line_start(line, is_mid_line && is_typed_);
    if (start.content == Content::statement && !start.is_typed &&
        starts_column(in_, start.offset)) {
      start.content = Content::text;
    }
    is_typed_ = start.is_typed;
    is_transcript_ = is_transcript_ || start.is_typed;
    has_gap_syntax_ = has_gap_syntax_ || start.is_gap;
    if (start.content == Content::text) return read_text_line(start);
    if (start.content == Content::list) return read_list(start, is_mid_line);
    end_rows();
    if (start.content == Content::latex) return read_latex();
    if (!start.is_typed) keep_title(line);
    in_.advance(start.offset);
    if (start.content == Content::angled) return read_angled_title();
    statements_.skip(in_, start);
    is_mid_line_ = true;
  }

  void skip_remark(std::string_view line) {
    follows_name_ = is_name_comment(line);
    if (rows_) rows_->gaps().add_comment(follows_name_);
    if (starts_octave_variable(line)) end_rows();
    if (const auto ring = job_.options.ring ? std::nullopt : ring_of_comment(line);
        ring && !rows_) {
      found_.name_ring(*ring);
    }
    in_.skip_line();
  }

  bool read_special_line(std::string_view line) {
    if (const std::optional<char> separator = announced_separator(line)) {
      separator_ = separator;
      in_.skip_line();
    } else if (starts_macaulay_type(in_)) {
      end_rows();
      if (const std::optional<Ring> ring = take_macaulay_type(in_)) found_.name_ring_of_last(*ring);
    } else if (is_at_part_title(in_)) {
      end_rows();
      in_.skip_line();
    } else if (starts_listed_entries(line)) {
      end_rows();
      found_.add(read_listed_entries(in_, job_));
    } else {
      return false;
    }
    return true;
  }

  void end_rows() {
    if (!rows_) return;
    rows_->finish(found_, scope_);
    rows_.reset();
    titles_.clear();
  }

  void start_table_with_header(std::string_view header) {
    end_rows();
    found_.forget_ring();
    const auto [rows, cols, ring] = parse_table_header(header);
    MatrixBuilder builder(job_, ring, Meaning::number);
    builder.expect_shape(rows, cols);
    do {
      in_.skip_line();
    } while (in_.peek() != TextReader::end && !table_header(in_.peek_line()) &&
             (is_empty_line(in_.peek_line()) || is_comment_line(in_.peek_line())));
    const TableLayout layout{.separator = guess_separator(in_.peek_line(), job_.options),
                             .width = cols};
    rows_.emplace(LineStart(), TableRows(scope_, layout, std::move(builder)), true);
  }

  // A row of the open table, the first of a new one, or a title.
  void read_text_line(const LineStart& start) {
    if (start.has_prefix) in_.advance(start.offset);
    if (rows_ && rows_->is_table() && rows_->admits(start) &&
        rows_->has_further_row(in_.peek_line(), scope_)) {
      return rows_->read_table_row(in_, start);
    }
    const bool follows_lists =
        rows_ && !rows_->is_table() && !rows_->gaps().has_empty_line() && !rows_->is_typed();
    end_rows();
    if (found_.expects_columns() && titles_.empty()) return skip_title();
    if (is_transcript_ && is_lone_answer(in_)) return in_.skip_line();
    if (read_digits()) return;
    std::optional<TableLayout> layout = find_table_layout(in_, scope_, titles_, separator_);
    if (!layout) return skip_title();
    if (found_.expects_columns()) layout->labels = TableLayout::RowLabels::any;
    if (follows_lists) in_.fail_expecting("a row in brackets");
    // A rank or a determinant is written as a bare number under any name.
    if (!takes_tables() && !is_lone_answer(in_))
      in_.fail_expecting(codec_of(job_.format).description);
    if (layout->labels != TableLayout::RowLabels::none) job_.note("skipped a column of row labels");
    rows_.emplace(start, TableRows(scope_, *layout, found_.make_builder()),
                  job_.options.format || layout->has_column_labels);
    if (std::exchange(follows_name_, false)) rows_->gaps().add_comment(true);
    rows_->read_table_row(in_, start);
  }

  bool read_digits() {
    if (job_.options.format || !takes_tables()) return false;
    std::optional<AnyMatrix> a = read_digit_rows(in_, job_, scope_.field);
    if (a) found_.add(std::move(*a));
    return a.has_value();
  }

  void skip_title() {
    const std::string title(in_.peek_line());
    if (first_title_.empty()) {
      first_title_ = quoted_text(title);
      first_title_place_ = in_.place();
    }
    found_.take_title(title);
    keep_title(title);
    in_.skip_line();
  }

  void keep_title(const std::string& title) {
    if (titles_.size() == titles_kept) titles_.erase(titles_.begin());
    titles_.push_back(title);
  }

  void read_angled_title() {
    const std::string title(trimmed(in_.peek_line()));
    if (!found_.expects_echo()) {
      const auto shape = shape_of_title(title);
      if (!shape && !is_transcript_) refuse_short_form();
      if (shape) found_.announce_shape(*shape);
      if (shape) found_.take_title(title);
    }
    in_.skip_line();
  }

  void read_latex() {
    has_list_ = scope_.is_foreign = true;
    found_.add(read_latex_matrix(in_, titles_, found_.make_builder(), scope_));
    titles_.clear();
    is_mid_line_ = true;
    if (!find_latex_matrix(in_.peek_line_start(0, longest_line_start)))
      in_.advance(in_.peek_line().size());
  }

  void read_list(const LineStart& start, bool is_mid_line) {
    const bool may_continue = rows_ && !rows_->is_table() && (is_mid_line || rows_->admits(start));
    if (!may_continue) end_rows();
    if (start.is_gap) found_.forget_ring();
    if (start.has_prefix) found_.take_title(in_.peek_line_start(0, start.offset));
    in_.advance(start.offset);
    has_list_ = true;
    if (!may_continue && read_digits()) return;
    ListLexer lexer(in_);
    lexer.set_typed(start.is_typed);
    if (starts_json_object(in_)) {
      end_rows();
      found_.forget_ring();
      found_.add(read_json_objects(lexer, scope_), false);
      return read_end_of_list(lexer, false);
    }
    const bool is_row = (may_continue && !rows_->gaps().may_end_here()) ||
                        job_.format == Format::fplll || job_.format == Format::json ||
                        is_at_wrapped_row(in_);
    scope_.has_permutations = scope_.needs_commas || start.is_gap;
    ListValue value =
        ListParser(lexer, scope_)
            .parse(is_row ? ListParser::LineEnd::blank : ListParser::LineEnd::new_row);
    statements_.note_list(start);
    const auto* row = std::get_if<EntryRow>(&value);
    if (rows_ && (row == nullptr || !rows_->has_further_row(*row))) end_rows();
    if (row == nullptr) {
      found_.add(matrices_of(std::move(value), scope_), start.is_typed);
    } else {
      const bool ignores_gaps = job_.options.format == Format::printed_rows;
      if (!rows_) rows_.emplace(start, scope_, row->words.size(), ignores_gaps);
      rows_->add_list(*row, start, is_mid_line);
    }
    titles_.clear();
    read_end_of_list(lexer, row != nullptr);
  }

  // Anything else behind a list might change its value.
  void read_end_of_list(ListLexer& lexer, bool is_row) {
    is_mid_line_ = true;
    const int c = lexer.next();
    if (c == '\n' || c == TextReader::end) return;
    if (is_opening_bracket(c) && (is_row || is_opening_bracket(lexer.peek(1)) || c == '{')) return;
    const bool is_full_stop =
        (c == '.' || c == ':') && (is_space(lexer.peek(1)) || lexer.peek(1) == TextReader::end);
    if (c != ',' && c != ';' && c != '$' && c != '`' && c != '>' && !is_full_stop) {
      in_.fail_expecting("the end of the list");
    }
    lexer.take();
    if (c == ',' && is_row && lexer.next() != '\n' && lexer.next() != TextReader::end &&
        !is_opening_bracket(lexer.next())) {
      in_.fail_expecting("a row");
    }
    if (c != ',') end_rows();
    while (lexer.accept(";")) {
    }
  }

  TextReader& in_;
  ReadJob& job_;
  ListScope scope_;
  FoundMatrices found_{scope_};
  Statements statements_{scope_, found_};
  std::optional<OpenRows> rows_;
  std::vector<std::string> titles_;  // The last ones, if no matrix has come since.
  std::string first_title_;
  std::string first_title_place_;
  std::optional<char> separator_;
  bool follows_name_ = false;
  bool is_mid_line_ = false;
  bool is_typed_ = false;
  bool is_transcript_ = false;
  bool has_list_ = false;
  bool has_gap_syntax_ = false;
};

}  // namespace

void read_printout(TextReader& in, ReadJob& job) { PrintoutReader(in, job).read(); }

}  // namespace exalin::detail
