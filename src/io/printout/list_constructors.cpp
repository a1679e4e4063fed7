#include <fmt/format.h>
#include <algorithm>

#include "io/printout/list_functions.hpp"
#include "io/stream/number_text.hpp"

// Constructors differ in their names and in the order of their arguments, but all take some of
// these: a ring, sizes, and the entries by rows or in one flat list.

namespace exalin::detail {
namespace {

// Those that leave the entries where they are. A function like diag must not pass for one.
constexpr std::string_view matrix_constructors =
    "array asarray asmatrix cbind cmat coo_array coo_matrix csc_array csc_matrix csr_array "
    "csr_matrix dataframe densematrix domainmatrix fmpq_mat fmpz_mat fmpz_mod_mat full gf gf2 "
    "immutabledensematrix immutablematrix kmatrixspace mat matrix matrixalgebra matrixform "
    "matrixspace mod mutabledensematrix mutablematrix newmatrix nmod_mat rbind rmatrixspace sparse "
    "sparsematrix structure sym tableform tensor";
constexpr std::string_view vector_constructors = "c cvec newrowvector newvector vector";
constexpr std::string_view group_constructors =
    "gmodulebymats group groupwithgenerators matrixgroup";
constexpr std::string_view transposers = "cbind mattranspose t transpose transposedmat";

class Construction {
 public:
  Construction(const std::string& name, ListScope& scope)
      : name_(name), bare_(bare_name(name)), scope_(scope), ring_(ring_called(name, scope)) {
    // As in galois and cvec.
    if (is_among(bare_, "gf cmat cvec") || (ring_ && name.starts_with("GF"))) {
      meaning_ = Meaning::number;
    }
  }

  void add(ListValue value) {
    if (const auto* ring = std::get_if<Ring>(&value)) {
      ring_ = *ring;
    } else if (const auto* word = std::get_if<ListName>(&value)) {
      add_name(*word);
    } else if (is_among(bare_, "cmat cvec") && !lists_.empty() && is_list(value)) {
      const AnyMatrix no_rows = matrices_of(std::move(value), scope_).at(0);  // From CVecClass.
      ring_ = AnyMatrixView(no_rows).ring();
      cols_ = AnyMatrixView(no_rows).cols();
    } else if (is_list(value)) {
      lists_.push_back(std::move(value));
    } else if (bare_ == "mat" && lists_.empty()) {
      EntryRow row;
      row.push(std::get<EntryValue>(std::move(value)));
      lists_.emplace_back(std::move(row));
    } else {
      (lists_.empty() ? sizes_ : trailing_).push_back(integer_argument(value));
    }
  }

  void add_named(const std::string& key, ListValue value) {
    const auto* word = std::get_if<ListName>(&value);
    if (is_among(key, "ring base_ring domain data entries")) return add(std::move(value));
    if (is_among(key, "nrow nrows")) {
      rows_ = checked_dimension(integer_argument(value));
    } else if (is_among(key, "ncol ncols")) {
      cols_ = checked_dimension(integer_argument(value));
    } else if (is_among(key, "shape size dim")) {
      set_shape(value);
    } else if (key == "byrow") {
      is_by_rows_ = word != nullptr ? word->text == "T" : !integer_argument(value).is_zero();
    } else if (key == "order" && bare_ == "gf") {
      ring_ = scope_.rings.field(integer_argument(value));
    } else if (key == "dtype") {
      if (word != nullptr) set_type(bare_name(word->text));
    } else if (!is_among(key, "sparse immutable copy device datatype dimnames storage")) {
      refuse(fmt::format("the option {}", quoted_text(key)));
    }
  }

  ListValue finish() {
    if (is_machine_type(bare_)) set_type(bare_);
    use_trailing_integers();
    if (sizes_.size() > 2) refuse("over two sizes");
    if (sizes_.size() == 2) {
      rows_ = checked_dimension(sizes_[0]);
      cols_ = checked_dimension(sizes_[1]);
    }
    if (!unknown_ring_.empty() && !ring_) use_asked_ring();
    if (is_among(bare_, group_constructors)) return generators();
    if (is_among(bare_, vector_constructors)) return vector();
    AnyMatrix a = entries();
    if (float_bits_ > 0) require_exact_floats(a);
    if (is_among(bare_, transposers)) a = transposed(a, scope_.job.context);
    return single_matrix(in_ring(std::move(a)));
  }

 private:
  [[noreturn]] void refuse(std::string_view what) const {
    throw InvalidArgument(fmt::format("{} is not read with {}", quoted_text(name_), what));
  }

  // Our Python package names the ring in a string, and then the entries are numbers.
  void add_name(const ListName& word) {
    const std::string bare = bare_name(word.text);
    if (is_machine_type(bare) || is_among(bare, "object bool")) return set_type(bare);
    if (word.is_quoted) {
      ring_ = Ring::parse(word.text);
      meaning_ = Meaning::number;
    } else if (!bare.starts_with("is") && !is_among(bare, "unknown monoid cf nf rr rdf sr")) {
      unknown_ring_ = word.text;
    }
  }

  void use_asked_ring() {
    ring_ = scope_.job.options.ring;
    if (scope_.job.options.element_numbers) meaning_ = Meaning::number;
    if (ring_ || scope_.has_gap_names) return;
    throw InvalidArgument(fmt::format("the text does not say which ring {} is; name it with --ring",
                                      quoted_text(unknown_ring_)));
  }

  void set_type(std::string_view type) {
    if (is_among(type, "float16 half")) float_bits_ = half_bits;
    if (is_among(type, "float32 single")) float_bits_ = single_bits;
  }

  void set_shape(const ListValue& value) {
    const auto* shape = std::get_if<EntryRow>(&value);
    if (shape == nullptr || shape->words.size() != 2 || !shape->others.empty()) {
      refuse("another shape than rows and columns");
    }
    rows_ = checked_dimension(shape->words[0]);
    cols_ = checked_dimension(shape->words[1]);
  }

  [[nodiscard]] const EntryRow* flat_list() const {
    return lists_.size() == 1 ? std::get_if<EntryRow>(&lists_[0]) : nullptr;
  }

  void use_trailing_integers() {
    if (trailing_.empty()) return;
    if (is_among(bare_, "mod nmod_mat") && trailing_.size() == 1) {
      ring_ = scope_.rings.residues(trailing_[0]);
    } else if (bare_ == "cvec" && trailing_.size() == 2) {
      ring_ = scope_.rings.field(trailing_[0], checked_dimension(trailing_[1]));
    } else if (flat_list() != nullptr && flat_list()->is_of_r && trailing_.size() <= 2) {
      for (const Integer& size : trailing_) (rows_ ? cols_ : rows_) = checked_dimension(size);
    } else {
      refuse("numbers after its entries");
    }
  }

  ListValue generators() {
    if (lists_.empty()) refuse("no matrices");
    ListMatrices all;
    for (ListValue& list : lists_) {
      if (!std::holds_alternative<ListMatrices>(list)) refuse_value(list, "a matrix");
      for (AnyMatrix& a : std::get<ListMatrices>(list).list)
        all.list.push_back(in_ring(std::move(a)));
    }
    return all;
  }

  // It stays a row, so that a list of vectors is a matrix.
  ListValue vector() {
    if (bare_ == "cvec" && lists_.size() == 1 && flat_list() == nullptr) {
      lists_[0] = row_of_coefficients(matrices_of(std::move(lists_[0]), scope_).at(0));
    }
    if (flat_list() == nullptr) refuse("anything but one list of entries");
    EntryRow row = std::get<EntryRow>(std::move(lists_[0]));
    if (ring_ && ring_->degree() > 1 && meaning_ == Meaning::number) {
      EntryRow elements;
      for (const EntryValue& entry : row.entries()) {
        const bool is_number = std::holds_alternative<Rational>(entry);
        elements.push(is_number ? element(integer_of(entry)) : entry);
      }
      row = std::move(elements);
    }
    if (ring_) row.ring = ring_;
    return row;
  }

  [[nodiscard]] EntryValue element(const Integer& number) const {
    if (!ring_->contains(number)) refuse(fmt::format("numbers outside {}", ring_->name()));
    return FiniteElement{*ring_, number};
  }

  // Over a large field, cvec gives each entry as the list of its coefficients.
  [[nodiscard]] EntryRow row_of_coefficients(const AnyMatrix& lists) const {
    const auto* coefficients = std::get_if<IntegerMatrix>(&lists);
    if (!ring_ || coefficients == nullptr || coefficients->cols() != ring_->degree()) {
      refuse("lists that are not the coefficients of elements");
    }
    EntryRow row;
    for (std::size_t i = 0; i < coefficients->rows(); ++i) {
      Integer number = 0;
      for (std::size_t k = coefficients->cols(); k-- > 0;) {
        number = number * ring_->characteristic() + ring_->from_integer(coefficients->at(i, k));
      }
      row.push(element(number));
    }
    return row;
  }

  AnyMatrix entries() {
    if (lists_.size() == 2 && bare_ == "domainmatrix") {
      set_shape(lists_.back());
      lists_.pop_back();
    }
    if (lists_.empty() || (flat_list() != nullptr && flat_list()->words.empty())) return zeros();
    if (flat_list() != nullptr) return from_flat_list(*flat_list());
    AnyMatrix a = from_rows();
    const AnyMatrixView view(a);
    const bool fits = sizes_.size() != 1 || sizes_[0] == view.cols() ||
                      (bare_ != "newmatrix" && sizes_[0] == view.rows()) ||
                      (bare_ == "immutablematrix" && view.finite() != nullptr);
    if (fits && rows_.value_or(view.rows()) == view.rows() &&
        cols_.value_or(view.cols()) == view.cols()) {
      return a;
    }
    throw InvalidArgument(fmt::format("the entries are {} x {}, but {} announces other sizes",
                                      view.rows(), view.cols(), quoted_text(name_)));
  }

  AnyMatrix zeros() {
    if (lists_.empty() && !(rows_ && cols_)) refuse("no entries");
    const std::size_t rows = rows_.value_or(0);
    const std::size_t cols = cols_.value_or(sizes_.empty() ? 0 : checked_dimension(sizes_[0]));
    require_dense_memory(scope_.job, std::nullopt, rows, cols);
    return IntegerMatrix(rows, cols);
  }

  AnyMatrix from_rows() {
    EntryMatrixBuilder builder(scope_.job, scope_.rings);
    if (lists_.size() == 1) {
      std::vector<AnyMatrix>& list = std::get<ListMatrices>(lists_[0]).list;
      if (bare_ == "cmat" && ring_ && AnyMatrixView(list[0]).integers() != nullptr &&
          std::get<ListMatrices>(lists_[0]).depth == 3) {
        for (const AnyMatrix& lists : list) builder.add(row_of_coefficients(lists));
        return builder.finish();
      }
      if (list.size() != 1) refuse("several matrices");
      return std::move(list[0]);
    }
    if (!is_among(bare_, "matrix rbind cbind")) refuse("several lists");
    for (const ListValue& list : lists_) {
      if (!std::holds_alternative<EntryRow>(list)) refuse_value(list, "a row");
      builder.add(std::get<EntryRow>(list));
    }
    return builder.finish();
  }

  AnyMatrix from_flat_list(const EntryRow& list) {
    const std::size_t count = list.words.size();
    const bool is_filled_by_r = list.is_of_r && !is_among(bare_, "rbind cbind");
    if (sizes_.size() == 1) {
      // One size counts the rows for Sage's matrix, and the columns for Magma's Matrix.
      if (name_ != "matrix" && sizes_[0] * sizes_[0] != count) refuse("one size; give both");
      rows_ = checked_dimension(sizes_[0]);
    }
    if (!rows_ && !cols_) (is_filled_by_r ? cols_ : rows_) = 1;
    const std::size_t rows = rows_.value_or(count / std::max<std::size_t>(cols_.value_or(1), 1));
    const std::size_t cols = cols_.value_or(count / std::max<std::size_t>(rows, 1));
    if (rows * cols != count) {
      throw InvalidArgument(fmt::format("{} entries do not fill the sizes that {} announces", count,
                                        quoted_text(name_)));
    }
    const bool is_by_columns = is_filled_by_r && !is_by_rows_;
    const std::size_t length = is_by_columns ? rows : cols;
    EntryMatrixBuilder builder(scope_.job, scope_.rings);
    auto other = list.others.begin();
    for (std::size_t start = 0; start < count; start += length) {
      EntryRow row;
      row.ring = list.ring;
      row.words.assign(&list.words[start], &list.words[start] + length);
      for (; other != list.others.end() && other->first < start + length; ++other) {
        row.others.emplace_back(other->first - start, other->second);
      }
      builder.add(row);
    }
    AnyMatrix a = builder.finish();
    if (!is_by_columns) return a;
    return transposed(a, scope_.job.context);
  }

  void require_exact_floats(const AnyMatrix& a) const {
    const auto* integers = std::get_if<IntegerMatrix>(&a);
    if (integers != nullptr && integers->bit_length() > float_bits_) {
      refuse_large_float("an entry", float_bits_);
    }
  }

  AnyMatrix in_ring(AnyMatrix a) const {
    if (!ring_) return a;
    if (meaning_ == Meaning::residue || ring_->degree() == 1 ||
        !std::holds_alternative<IntegerMatrix>(a)) {
      return widened(std::move(a), *ring_, scope_.rings, scope_.job.context);
    }
    MatrixBuilder builder(scope_.job, ring_, Meaning::number);
    builder.push_rows(a);
    return builder.finish();
  }

  const std::string& name_;
  std::string bare_;
  ListScope& scope_;
  std::optional<Ring> ring_;
  std::string unknown_ring_;
  Meaning meaning_ = Meaning::residue;
  std::vector<Integer> sizes_;  // The integers before the entries, and those after them.
  std::vector<Integer> trailing_;
  std::vector<ListValue> lists_;
  std::optional<std::size_t> rows_;
  std::optional<std::size_t> cols_;
  bool is_by_rows_ = false;
  std::size_t float_bits_ = 0;
};

EntryRow r_vector(const ListArguments& arguments) {
  EntryRow row;
  row.is_of_r = true;
  for (const ListValue& value : arguments.positional) {
    if (!std::holds_alternative<EntryValue>(value)) refuse_value(value, "a number");
    row.push(std::get<EntryValue>(value));
  }
  return row;
}

}  // namespace

bool is_constructor(std::string_view name) {
  const std::string bare = bare_name(name);
  return is_among(bare, matrix_constructors) || is_among(bare, vector_constructors) ||
         is_among(bare, group_constructors) || is_among(bare, transposers) ||
         is_machine_type(bare) || bare == "rational" || bare == "bigint" || bare == "bool";
}

ListValue construct(const std::string& name, ListArguments arguments, ListScope& scope) {
  if (name == "c" && arguments.named.empty()) return r_vector(arguments);
  if (name == "Mat" || name == "Mod" ||
      (name == "matrix" && arguments.positional.size() == 2 &&
       std::none_of(arguments.positional.begin(), arguments.positional.end(), is_list))) {
    scope.is_pari = true;
  } else {
    scope.is_foreign = true;
  }
  Construction construction(name, scope);
  for (auto& [key, value] : arguments.named) construction.add_named(key, std::move(value));
  for (ListValue& value : arguments.positional) construction.add(std::move(value));
  return construction.finish();
}

}  // namespace exalin::detail
