#include "io/printout/open_rows.hpp"

#include "io/printout/remarks.hpp"

namespace exalin::detail {
namespace {

bool is_at_number(TextReader& in) {
  std::size_t ahead = 0;
  while (is_blank(in.peek(ahead))) ++ahead;
  return is_digit(in.peek(ahead + (in.peek(ahead) == '-' ? 1 : 0)));
}

}  // namespace

OpenRows::OpenRows(LineStart first, TableRows table, bool ignores_gaps)
    : first_(std::move(first)), ignores_gaps_(ignores_gaps), table_(std::move(table)) {}

OpenRows::OpenRows(LineStart first, ListScope& scope, std::size_t length, bool ignores_gaps)
    : first_(std::move(first)),
      ignores_gaps_(ignores_gaps),
      lists_(std::in_place, scope.job, scope.rings),
      length_(length) {}

void OpenRows::take_plain_rows(TextReader& in, const ListScope& scope) {
  if (gaps_.has_empty_line() || gaps_.may_end_here()) return;
  while (table_ && is_at_number(in) && !gaps_.may_end_here()) read_table_row(in, {});
  for (EntryRow row; spans_lines_ && in.peek() == '[';) {
    const char* const text = in.window().data();
    const std::size_t length = scan_plain_row(text, scope.has_commas ? ',' : ' ', row.words);
    if (length == 0 || text[length] != '\n' || text[length + 1] != '[') return;
    add_list(row, {}, false);
    in.advance(length + 1);
  }
}

// A name may stand before the middle row, as Maple and Maxima print it; or a label, or the mark of
// a quotation, before each.
bool OpenRows::admits(const LineStart& start) const {
  if (first_.is_typed || start.is_typed) {
    return table_ && first_.is_typed && start.is_typed && start.target.empty();
  }
  if (!start.has_prefix) return true;
  if (gaps_.has_empty_line()) return false;
  return has_prefix_ ? first_.is_label && start.is_label : start.offset == first_.offset;
}

bool OpenRows::has_further_row(std::string_view line, const ListScope& scope) const {
  const bool follows_gap = gaps_.has_empty_line() || gaps_.may_end_here();
  const LineBelowTable kind = classify_line_below(line, table_->layout(), follows_gap, scope);
  if (kind != LineBelowTable::row_of_other_width) return kind == LineBelowTable::row;
  return (scope.job.options.format || !gaps_.may_end_here()) && starts_with_number(line);
}

void OpenRows::read_table_row(TextReader& in, const LineStart& start) {
  has_prefix_ = has_prefix_ || start.has_prefix;
  gaps_.add_row();
  table_->read_row(in);
}

bool OpenRows::has_further_row(const EntryRow& row) const {
  return row.words.empty() || row.words.size() == length_ || !gaps_.may_end_here();
}

void OpenRows::add_list(const EntryRow& row, const LineStart& start, bool shares_line) {
  has_prefix_ = has_prefix_ || start.has_prefix;
  if (row.words.empty() && length_ > 0) return gaps_.add_spacer();
  if (lists_->rows() > 0) (shares_line ? shares_lines_ : spans_lines_) = true;
  if (shares_lines_ && spans_lines_) refuse_side_by_side();
  gaps_.add_row();
  lists_->add(row);
}

void OpenRows::finish(FoundMatrices& found, ListScope& scope) {
  if (ignores_gaps_) gaps_ = {};
  if (table_) return found.add_table(gaps_.split(table_->finish(), scope.job));
  AnyMatrix a = lists_->finish();
  const bool is_one_list = lists_->rows() == 1;
  if (is_one_list && length_ == 0 && std::holds_alternative<IntegerMatrix>(a)) a = IntegerMatrix();
  scope.is_foreign = scope.is_foreign || !is_one_list;
  found.add(gaps_.split(std::move(a), scope.job), first_.is_typed);
}

}  // namespace exalin::detail
