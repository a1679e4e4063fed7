#include "report.hpp"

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

void Report::add_json(std::string_view key, std::string_view value) {
  json_.append(json_.empty() ? "" : ", ").append(json_string(key)).append(": ").append(value);
}

void Report::add_plain_matrix(std::string title, AnyMatrix a) {
  parts_.push_back({std::move(title), std::move(a), false});
}

void Report::add_matrix(std::string key, AnyMatrix a) {
  parts_.push_back({std::move(key), std::move(a), true});
}

void Report::collect(const Context& context) {
  if (!distributed_) return;
  matrix_ = change_storage(distributed_->collect(context), storage_, context);
  distributed_.reset();
}

void Report::print_json(std::ostream& out, const Context& context) const {
  WithoutFinalNewline buffer(out);
  std::ostream inner(&buffer);
  inner.exceptions(std::ios::badbit);
  const auto print_matrix = [&](std::string_view key, const AnyMatrix& a) {
    out << json_string(key) + ": ";
    write_matrix(inner, a, {Format::json}, context);
    out << ", ";
  };
  out << '{';
  if (matrix_) print_matrix("matrix", *matrix_);
  for (const Part& part : parts_) {
    if (part.is_in_json) print_matrix(part.title, part.matrix);
  }
  out << json_ + "}\n";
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

std::string json_positions(const std::vector<std::size_t>& positions) {
  return json_list(positions, [](std::size_t position) { return std::to_string(position + 1); });
}

std::string to_json(const Rational& value) {
  const bool is_exact = value.is_integer() && value.numerator().bit_length() <= 53;
  return is_exact ? value.to_string() : json_string(value.to_string());
}

}  // namespace exalin::cli
