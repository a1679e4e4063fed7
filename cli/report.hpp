#pragma once
#include <exalin/cluster_io.hpp>

#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "json.hpp"

namespace exalin::cli {

/// The result of a command, for both ways to print it.
class Report {
 public:
  Report() = default;
  /// With the key "matrix". This is the one that -o takes.
  explicit Report(AnyMatrix result) : matrix_(std::move(result)) {}
  /// The same for a matrix that is to be written as cmat, or collected into this storage.
  Report(cluster::DistributedMatrix result, Storage storage)
      : distributed_(std::move(result)), storage_(storage) {}

  /// For plain output, if neither --to nor an extension names another.
  std::optional<Format> default_format;
  /// What the job took, for JSON only.
  double seconds = 0;

  /// A key and its value, for JSON only.
  void add_json(std::string_view key, const Json& value);
  /// A line for plain output only.
  void add_line(std::string_view line) { lines_.append(line).append("\n"); }
  void add_bytes(std::string_view bytes) { lines_.append(bytes); }
  /// A matrix for plain output only. Among several, each is printed under its title.
  void add_plain_matrix(std::string title, AnyMatrix a);
  /// A further matrix, for both.
  void add_matrix(std::string key, AnyMatrix a);
  /// The further matrices of --transform. Relations are left out if there are none.
  void add_transform(AnyMatrix left, AnyMatrix relations);
  /// A list in JSON, and one row in plain output.
  void add_list(const std::string& key, const std::vector<Integer>& list);

  [[nodiscard]] bool has_further_matrices() const { return !parts_.empty(); }
  [[nodiscard]] const std::optional<cluster::DistributedMatrix>& distributed() const {
    return distributed_;
  }
  /// Brings a distributed matrix to this process, as all that follows needs.
  void collect(const Context& context);
  [[nodiscard]] const std::optional<AnyMatrix>& matrix() const { return matrix_; }
  /// Once it has been written, whether it is distributed or not.
  void drop_matrix() {
    matrix_.reset();
    distributed_.reset();
  }
  /// One format that holds all matrices, so that the output can be read back.
  [[nodiscard]] Format natural_format() const;
  void print_json(std::ostream& out, const Context& context) const;
  /// Errors: those of `write_matrix`. If the format is at fault, nothing has been printed.
  void print_plain(std::ostream& out, std::optional<Format> format, const Context& context) const;
  void print_for_terminal(std::ostream& out) const;

 private:
  struct Part {
    std::string title;
    AnyMatrix matrix;
    bool is_in_json;
  };

  std::optional<AnyMatrix> matrix_;
  std::optional<cluster::DistributedMatrix> distributed_;
  Storage storage_ = Storage::dense;
  std::vector<Part> parts_;
  std::string json_;
  std::string lines_;
};

/// A number alone, under this key.
[[nodiscard]] Report report_number(std::string_view key, const Rational& value);

/// The items as `to_text` gives them, with `separator` between them.
template <class List, class ToText>
std::string join(const List& items, std::string_view separator, const ToText& to_text) {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : separator).append(to_text(item));
  return text;
}

}  // namespace exalin::cli
