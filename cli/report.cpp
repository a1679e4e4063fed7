#include "report.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <ostream>

#include "output_format.hpp"
#include "terminal.hpp"

namespace exalin::cli {
namespace {

// Passes text on without the newline that ends a matrix, so that the report is one line.
class WithoutFinalNewline : public std::streambuf {
 public:
  explicit WithoutFinalNewline(std::ostream& out) : out_(out) {}

 protected:
  std::streamsize xsputn(const char* text, std::streamsize count) override {
    out_.write(text, count > 0 && text[count - 1] == '\n' ? count - 1 : count);
    return count;
  }

 private:
  std::ostream& out_;
};

}  // namespace

void Report::add_json(std::string_view key, const Json& value) {
  json_.append(json_text(key)).append(": ").append(json_text(value)).append(", ");
}

void Report::add_plain_matrix(std::string title, AnyMatrix a) {
  parts_.push_back({std::move(title), std::move(a), false});
}

void Report::add_matrix(std::string key, AnyMatrix a) {
  parts_.push_back({std::move(key), std::move(a), true});
}

void Report::add_transform(AnyMatrix left, AnyMatrix relations) {
  add_matrix("left", std::move(left));
  if (AnyMatrixView(relations).rows() > 0) add_matrix("relations", std::move(relations));
}

void Report::add_list(const std::string& key, const std::vector<Integer>& list) {
  add_json(key, json_list(list, json_number));
  IntegerMatrix row(0, list.size());
  row.append_row(list);
  add_plain_matrix(key, std::move(row));
}

void Report::collect(const Context& context) {
  if (!distributed_) return;
  matrix_ = change_storage(distributed_->collect(context), storage_, context);
  distributed_.reset();
}

// The matrices are streamed, so the object is never held as a whole.
void Report::print_json(std::ostream& out, const Context& context) const {
  WithoutFinalNewline buffer(out);
  std::ostream inner(&buffer);
  inner.exceptions(std::ios::badbit);
  const auto print_matrix = [&](std::string_view key, const AnyMatrix& a) {
    out << json_text(key) << ": ";
    write_matrix(inner, a, {Format::json}, context);
    out << ", ";
  };
  out << '{';
  if (matrix_) print_matrix("matrix", *matrix_);
  for (const Part& part : parts_) {
    if (part.is_in_json) print_matrix(part.title, part.matrix);
  }
  // Never with an exponent, which the arithmetic of a shell script would not read.
  out << json_ << fmt::format("\"seconds\": {:.6f}}}\n", seconds);
}

Format Report::natural_format() const {
  Format format = matrix_ ? exalin::default_format(*matrix_) : Format::table;
  for (const Part& part : parts_) {
    if (format == Format::table) format = exalin::default_format(part.matrix);
  }
  return format;
}

void Report::print_plain(std::ostream& out, std::optional<Format> format,
                         const Context& context) const {
  if (!format) format = natural_format();
  if (!lines_.empty()) require_holds_text(*format);
  for (std::size_t k = matrix_ ? 0 : 1; k < parts_.size(); ++k) {
    require_holds(*format, parts_[k].matrix, context);
  }
  out << lines_;
  if (matrix_) write_matrix(out, *matrix_, {format, parts_.empty() ? "" : "matrix"}, context);
  for (const Part& part : parts_) write_matrix(out, part.matrix, {format, part.title}, context);
}

void Report::print_for_terminal(std::ostream& out) const {
  const TerminalSize size = terminal_size(STDOUT_FILENO);
  const auto print = [&](const std::string& title, const AnyMatrix& a) {
    out << (title.empty() ? "" : "# " + title + '\n') + aligned_matrix(a, size);
  };
  out << lines_;
  if (matrix_) print(parts_.empty() ? "" : "matrix", *matrix_);
  for (const Part& part : parts_) print(part.title, part.matrix);
}

Report report_number(std::string_view key, const Rational& value) {
  Report report;
  report.add_json(key, json_number(value));
  report.add_line(value.to_string());
  return report;
}

}  // namespace exalin::cli
