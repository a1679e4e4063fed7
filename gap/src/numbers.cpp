#include "numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

namespace exalin::gap {
namespace {

static_assert(sizeof(UInt) == sizeof(std::uint64_t), "the package needs a 64-bit GAP");

constexpr std::size_t small_integer_bits = 60;

bool has_small_integers_only(Obj row) {
  const Obj* items = CONST_ADDR_OBJ(row) + 1;
  UInt tags = 1;
  for (std::size_t j = 0, length = length_of(row); j < length; ++j) {
    tags &= reinterpret_cast<UInt>(items[j]);
  }
  return tags != 0;
}

Integer integer_entry(const Argument& argument, Obj entry) {
  if (!is_integer(entry)) argument.refuse_kind("have integer entries", entry);
  return to_integer(entry);
}

Rational rational_entry(const Argument& argument, Obj entry) {
  if (!is_rational(entry)) argument.refuse_kind("have rational entries", entry);
  return to_rational(entry);
}

Cyclotomic cyclotomic_entry(const Argument& argument, Obj entry) {
  if (is_rational(entry)) return to_rational(entry);
  if (entry == nullptr || !IS_CYC(entry)) argument.refuse_kind("have cyclotomic entries", entry);
  Obj coefficients = call_package("CoefficientsOfCyclotomic", entry);
  std::vector<Cyclotomic::Term> terms;
  for (std::size_t k = 0; k < length_of(coefficients); ++k) {
    Obj coefficient = item(coefficients, k);
    if (coefficient != INTOBJ_INT(0)) terms.push_back({k, to_rational(coefficient)});
  }
  return {length_of(coefficients), terms};
}

template <class Entry>
std::vector<Entry> read_entries(const Argument& argument, Obj list,
                                Entry (*read)(const Argument&, Obj)) {
  std::vector<Entry> entries;
  entries.reserve(length_of(list));
  for (std::size_t j = 0; j < length_of(list); ++j)
    entries.push_back(read(argument, item(list, j)));
  return entries;
}

std::size_t checked_width(const Rows& rows, std::optional<std::size_t> width) {
  const std::size_t found = rows.width(width.value_or(0));
  if (width && found != *width) {
    rows.argument().refuse(fmt::format("have {} columns, not {}", *width, found));
  }
  return found;
}

Argument as_one_row(const Argument& vector, std::size_t length) {
  Obj list = vector.list();
  if (length_of(list) != length) {
    vector.refuse(fmt::format("have length {}, not {}", length, length_of(list)));
  }
  return vector.part(make_list({list}));
}

// Rows of small integers are copied as they are, without an Integer for each entry.
class IntegerRowWriter {
 public:
  explicit IntegerRowWriter(const IntegerMatrix& a) : a_(a) {
    if (a.rows() > 0 && a.bit_length() <= small_integer_bits) words_.resize(a.cols());
  }

  Obj operator()(std::size_t index) {
    poll_interrupt();
    if (words_.empty()) return to_gap(a_.row(index));
    a_.get_row(index, words_);
    Obj row = new_list(words_.size(), T_PLIST_CYC);
    std::ranges::transform(words_, ADDR_OBJ(row) + 1, [](Int word) { return INTOBJ_INT(word); });
    return row;
  }

 private:
  const IntegerMatrix& a_;
  std::vector<std::int64_t> words_;
};

}  // namespace

Integer to_large_integer(Obj value) {
  Integer size = Integer::from_words(
      {reinterpret_cast<const std::uint64_t*>(CONST_ADDR_INT(value)), SIZE_INT(value)});
  if (IS_NEG_INT(value)) return -size;
  return size;
}

Rational to_rational(Obj value) {
  if (IS_INT(value)) return to_integer(value);
  return {to_integer(NUM_RAT(value)), to_integer(DEN_RAT(value))};
}

Rows::Rows(const Argument& matrix) : argument_(matrix), list_(plain_list(matrix.value)) {
  if (list_ == nullptr) list_ = plain_list(call_package("RowsOfMatrixObject", matrix.value));
  if (list_ == nullptr) matrix.refuse_kind("be a matrix");
}

std::size_t Rows::width(std::size_t otherwise) const {
  if (size() == 0) return otherwise;
  Obj first = row(0);
  if (first != nullptr && IS_PLIST(first)) return length_of(first);
  Obj length = protect([&] {
    return first != nullptr && IS_SMALL_LIST(first) ? INTOBJ_INT(LEN_LIST(first)) : nullptr;
  });
  if (length == nullptr) argument_.refuse_kind("have lists as rows", first);
  return INT_INTOBJ(length);
}

Obj Rows::plain_row(std::size_t index, std::size_t length) const {
  poll_interrupt();
  Obj plain = plain_list(row(index));
  if (plain == nullptr) argument_.refuse_kind("have lists as rows", row(index));
  if (length_of(plain) != length) refuse_ragged(index, length_of(plain), length);
  return plain;
}

void Rows::refuse_ragged(std::size_t index, std::size_t found, std::size_t wanted) const {
  throw UnsupportedArgument(fmt::format("row {} of <{}> must have length {}, not {}", index + 1,
                                        argument_.name, wanted, found));
}

bool Rows::is_integral() const {
  for (std::size_t i = 0; i < size(); ++i) {
    Obj list = row(i);
    if (list != nullptr && IS_RANGE(list)) continue;
    if (list == nullptr || !IS_PLIST(list)) return false;
    const Obj* items = CONST_ADDR_OBJ(list) + 1;
    if (!has_small_integers_only(list) &&
        !std::all_of(items, items + length_of(list), is_integer)) {
      return false;
    }
  }
  return true;
}

std::vector<Integer> read_integers(const Argument& list) {
  return read_entries(list, list.list(), integer_entry);
}

std::vector<Cyclotomic> read_cyclotomics(const Argument& list) {
  return read_entries(list, list.list(), cyclotomic_entry);
}

IntegerMatrix read_integer_matrix(const Argument& matrix, std::optional<std::size_t> width) {
  const Rows rows(matrix);
  IntegerMatrix result(rows.size(), checked_width(rows, width));
  std::vector<std::int64_t> words(result.cols());
  for (std::size_t i = 0; i < result.rows(); ++i) {
    Obj row = rows.plain_row(i, result.cols());
    const Obj* items = CONST_ADDR_OBJ(row) + 1;
    UInt tags = 1;
    for (std::size_t j = 0; j < words.size(); ++j) {
      tags &= reinterpret_cast<UInt>(items[j]);
      words[j] = reinterpret_cast<Int>(items[j]) >> 2;
    }
    if (tags != 0) {
      result.set_row(i, words);
    } else {
      result.set_row(i, read_entries(matrix, row, integer_entry));
    }
  }
  return result;
}

RationalMatrix read_rational_matrix(const Argument& matrix, std::optional<std::size_t> width) {
  const Rows rows(matrix);
  if (rows.is_integral()) return RationalMatrix(read_integer_matrix(matrix, width));
  RationalMatrix result(rows.size(), checked_width(rows, width));
  for (std::size_t i = 0; i < result.rows(); ++i) {
    result.set_row(i, read_entries(matrix, rows.plain_row(i, result.cols()), rational_entry));
  }
  return result;
}

CyclotomicRows read_cyclotomic_matrix(const Argument& matrix, std::optional<std::size_t> width) {
  const Rows rows(matrix);
  const std::size_t cols = checked_width(rows, width);
  CyclotomicRows result;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    result.push_back(read_entries(matrix, rows.plain_row(i, cols), cyclotomic_entry));
  }
  return result;
}

IntegerMatrix read_integer_row(const Argument& vector, std::size_t length) {
  return read_integer_matrix(as_one_row(vector, length));
}

RationalMatrix read_rational_row(const Argument& vector, std::size_t length) {
  return read_rational_matrix(as_one_row(vector, length));
}

void require_square(const Argument& matrix, std::size_t rows, std::size_t cols) {
  if (rows != cols) matrix.refuse(fmt::format("be square, not {} x {}", rows, cols));
}

IntegerMatrix read_square_integer_matrix(const Argument& matrix) {
  IntegerMatrix a = read_integer_matrix(matrix);
  require_square(matrix, a.rows(), a.cols());
  return a;
}

Obj to_gap(const Integer& value) {
  if (const auto word = value.to_int64()) return ObjInt_Int(*word);
  const std::vector<std::uint64_t> words = value.to_words();
  return MakeObjInt(reinterpret_cast<const UInt*>(words.data()),
                    value.sign() * static_cast<int>(words.size()));
}

// The fraction is in lowest terms, so GAP's division with its gcd is not needed.
Obj to_gap(const Rational& value) {
  Obj numerator = to_gap(value.numerator());
  if (value.is_integer()) return numerator;
  Obj denominator = to_gap(value.denominator());
  Obj fraction = NewBag(T_RAT, 2 * sizeof(Obj));
  SET_NUM_RAT(fraction, numerator);
  SET_DEN_RAT(fraction, denominator);
  return fraction;
}

Obj to_gap(std::span<const Integer> values) {
  return make_list(
      values.size(), [&](std::size_t j) { return to_gap(values[j]); }, T_PLIST_CYC);
}

// Neighbours with one long denominator share it, which halves the size of a typical inverse.
Obj to_gap(std::span<const Rational> values) {
  Obj list = new_list(values.size(), T_PLIST_CYC);
  Obj denominator = nullptr;
  const Integer* shared = nullptr;
  for (std::size_t j = 0; j < values.size(); ++j) {
    Obj entry = to_gap(values[j].numerator());
    if (!values[j].is_integer()) {
      if (shared == nullptr || *shared != values[j].denominator()) {
        shared = &values[j].denominator();
        denominator = to_gap(*shared);
      }
      Obj fraction = NewBag(T_RAT, 2 * sizeof(Obj));
      SET_NUM_RAT(fraction, entry);
      SET_DEN_RAT(fraction, denominator);
      entry = fraction;
    }
    set_item(list, j, entry);
  }
  return list;
}

Obj to_gap(const IntegerMatrix& a) {
  IntegerRowWriter write_row(a);
  return make_list(a.rows(), [&](std::size_t i) { return write_row(i); });
}

Obj to_gap(const RationalMatrix& a) {
  if (a.is_integral()) return to_gap(a.row_numerators());
  return make_list(a.rows(), [&](std::size_t i) {
    poll_interrupt();
    return to_gap(a.row(i));
  });
}

Obj counts_to_gap(std::span<const std::size_t> counts) {
  return make_list(
      counts.size(), [&](std::size_t i) { return make_count(counts[i]); }, T_PLIST_CYC);
}

Obj positions_to_gap(std::span<const std::size_t> positions) {
  return make_list(
      positions.size(), [&](std::size_t i) { return make_count(positions[i] + 1); }, T_PLIST_CYC);
}

}  // namespace exalin::gap
