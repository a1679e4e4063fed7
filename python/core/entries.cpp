#include <exalin/packed_rows.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <string_view>

#include "job.hpp"
#include "row_writer.hpp"

// Whole dense matrices, from and to nested lists and arrays.

namespace exalin::python {

/// Two dimensions of native integers with any strides, from Python's buffer protocol.
template <int flags>
class Array {
 public:
  explicit Array(nb::handle object) {
    if (PyObject_GetBuffer(object.ptr(), &view_, flags) != 0) throw nb::python_error();
    const std::string_view format = view_.format;
    code_ = format.size() == 1 || (format.size() == 2 && format[0] == '=') ? format.back() : ' ';
  }
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;
  ~Array() { PyBuffer_Release(&view_); }

  [[nodiscard]] std::size_t rows() const { return view_.shape[0]; }
  [[nodiscard]] std::size_t cols() const { return view_.shape[1]; }
  [[nodiscard]] std::ptrdiff_t step() const { return view_.strides[1]; }
  [[nodiscard]] std::ptrdiff_t row_step() const { return view_.strides[0]; }
  [[nodiscard]] char* row(std::size_t i) const {
    return static_cast<char*>(view_.buf) + static_cast<std::ptrdiff_t>(i) * row_step();
  }

  /// A view of other bytes as booleans may hold any value but 0 for True.
  [[nodiscard]] bool is_boolean() const { return code_ == '?'; }

  /// Calls `visit` with a zero of the type of the entries. Booleans count as bytes.
  template <class Visit>
  auto with_type(const Visit& visit) const {
    if (view_.ndim != 2 || std::string_view("bhilqBHILQ?").find(code_) == std::string_view::npos) {
      throw InvalidArgument("expected a two-dimensional array of native integers");
    }
    const bool is_signed = code_ >= 'a';
    if (view_.itemsize == 1) return is_signed ? visit(std::int8_t{}) : visit(std::uint8_t{});
    if (view_.itemsize == 2) return is_signed ? visit(std::int16_t{}) : visit(std::uint16_t{});
    if (view_.itemsize == 4) return is_signed ? visit(std::int32_t{}) : visit(std::uint32_t{});
    return is_signed ? visit(std::int64_t{}) : visit(std::uint64_t{});
  }

  const Array& get(Call& /*call*/) { return *this; }

 private:
  Py_buffer view_{};
  char code_;
};

using InputArray = Array<PyBUF_RECORDS_RO>;
using OutputArray = Array<PyBUF_RECORDS>;

template <int flags>
struct Argument<Array<flags>> : Array<flags> {
  using Array<flags>::Array;
};

namespace {

// Copies a row, which may be unaligned, and returns the bits that occur in its entries.
template <class Entry, class Target>
std::make_unsigned_t<Entry> copy_row(const InputArray& array, std::size_t i,
                                     std::vector<Target>& row) {
  const auto copy = [source = array.row(i), target = row.data(), count = std::ssize(row),
                     is_boolean = array.is_boolean()](auto stride) {
    Entry bits = 0;
    for (std::ptrdiff_t j = 0; j < count; ++j) {
      Entry entry;
      std::memcpy(&entry, source + j * stride, sizeof entry);
      if (sizeof entry == 1 && is_boolean) entry = entry != 0;
      bits |= entry;
      target[j] = static_cast<Target>(entry);
    }
    return bits;
  };
  using Adjacent = std::integral_constant<std::ptrdiff_t, sizeof(Entry)>;
  return array.step() == Adjacent::value ? copy(Adjacent{}) : copy(array.step());
}

template <class Entry>
AnyMatrix read_array(const InputArray& array, const std::optional<Ring>& ring,
                     const Context& context) {
  if (ring && ring->is_finite() && ring->size() == 2 && array.step() == sizeof(Entry)) {
    return parities({array.row(0), array.rows(), array.cols(), sizeof(Entry), array.row_step(),
                     array.is_boolean()},
                    context);
  }
  RowWriter writer(ring, array.rows(), array.cols());
  if (array.rows() == 0 || array.cols() == 0) return writer.finish();
  std::vector<std::uint8_t> bytes(writer.byte_bound() == 0 ? 0 : array.cols());
  std::vector<std::int64_t> words(array.cols());
  constexpr unsigned byte_bits = std::is_same_v<Entry, std::int8_t> ? 127 : 255;
  for (std::size_t i = 0; i < array.rows(); ++i) {
    poll_interrupt(context);
    if (!bytes.empty()) {
      const auto bits = copy_row<Entry>(array, i, bytes);
      if (bits <= byte_bits &&
          (bits < writer.byte_bound() || std::ranges::max(bytes) < writer.byte_bound())) {
        writer.set(i, bytes);
        continue;
      }
    }
    const std::uint64_t bits = copy_row<Entry>(array, i, words);
    if (std::is_signed_v<Entry> || bits >> 63 == 0) {
      writer.set(i, words);
    } else {
      const auto* unsigned_words = reinterpret_cast<const std::uint64_t*>(words.data());
      writer.set(i, std::vector<Rational>(unsigned_words, unsigned_words + words.size()));
    }
  }
  return writer.finish();
}

[[noreturn]] void throw_misfit(AnyMatrixView a, std::size_t row, std::size_t col, bool is_signed,
                               std::size_t bytes) {
  throw InvalidArgument(fmt::format(
      "the entry ({}, {}) of this matrix over {} does not fit into {}int{}; dtype=object holds any",
      row, col, a.ring_name(), is_signed ? "" : "u", 8 * bytes));
}

// The entries of a row as words. Returns the first column where one does not fit, or the width.
template <class Word>
std::size_t get_words(AnyMatrixView a, std::size_t i, std::vector<Word>& words) {
  const ConstMatrixView* finite = a.finite();
  if (finite != nullptr && finite->ring().size().to_int64()) {
    finite->get_row(i, {reinterpret_cast<std::uint64_t*>(words.data()), words.size()});
    return words.size();
  }
  const RationalMatrix* fractions = a.rationals();
  const IntegerMatrix* integers =
      fractions != nullptr ? &fractions->row_numerators() : a.integers();
  const bool has_fraction = fractions != nullptr && fractions->row_denominators()[i] != 1;
  for (std::size_t j = 0; j < words.size(); ++j) {
    if (has_fraction && !fractions->at(i, j).is_integer()) return j;
    const Integer entry = finite != nullptr ? finite->at(i, j) : integers->at(i, j);
    std::optional<Word> word;
    if constexpr (std::is_signed_v<Word>) {
      word = entry.to_int64();
    } else {
      word = entry.to_uint64();
    }
    if (!word && !has_fraction) return j;
    words[j] = word.value_or(0);
  }
  return words.size();
}

template <class Entry>
void write_array(AnyMatrixView a, const OutputArray& array, const Context& context) {
  if (a.sparse() != nullptr || a.rows() != array.rows() || a.cols() != array.cols()) {
    throw InvalidArgument("expected a dense matrix of the array's shape");
  }
  if (a.rows() == 0 || a.cols() == 0) return;
  std::vector<std::conditional_t<std::is_signed_v<Entry>, std::int64_t, std::uint64_t>> words(
      a.cols());
  for (std::size_t i = 0; i < a.rows(); ++i) {
    poll_interrupt(context);
    const std::size_t fitting = get_words(a, i, words);
    char* target = array.row(i);
    for (std::size_t j = 0; j < words.size(); ++j, target += array.step()) {
      const auto entry = static_cast<Entry>(words[j]);
      if (j == fitting || entry != words[j]) {
        throw_misfit(a, i, j, std::is_signed_v<Entry>, sizeof entry);
      }
      std::memcpy(target, &entry, sizeof entry);
    }
  }
}

bool is_sequence(PyObject* object) { return PyList_Check(object) || PyTuple_Check(object); }

// False unless all entries are ints of one word. Runs no Python code.
bool get_words(PyObject* row, std::vector<std::int64_t>& words) {
  PyObject* const* items = PySequence_Fast_ITEMS(row);
  for (std::size_t j = 0; j < words.size(); ++j) {
    if (!PyLong_Check(items[j])) return false;
    int overflow = 0;
    words[j] = PyLong_AsLongLongAndOverflow(items[j], &overflow);
    if (overflow != 0) return false;
  }
  return true;
}

std::vector<Rational> get_fractions(nb::handle row, std::size_t i, nb::handle ring) {
  // Converting an entry runs Python code, which could change a list.
  const nb::tuple items(row);
  std::vector<Rational> entries;
  entries.reserve(items.size());
  try {
    for (const nb::handle item : items) entries.push_back(entry_from_python(item, ring));
  } catch (nb::python_error& error) {
    rethrow_at(fmt::format("row {}, column {}", i, entries.size()), error);
  }
  return entries;
}

// None unless the matrix and all of its rows are lists or tuples.
nb::object from_rows(nb::handle rows, nb::handle ring) {
  if (!is_sequence(rows.ptr())) return nb::none();
  const nb::tuple all(rows);
  for (const nb::handle row : all) {
    if (!is_sequence(row.ptr())) return nb::none();
  }
  std::vector<std::int64_t> words(all.size() == 0 ? 0 : Py_SIZE(all[0].ptr()));
  RowWriter writer(from_python<std::optional<Ring>>(ring), all.size(), words.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i % 16 == 15 && PyErr_CheckSignals() != 0) throw nb::python_error();
    PyObject* row = PyTuple_GET_ITEM(all.ptr(), i);
    if (Py_SIZE(row) != std::ssize(words)) {
      throw InvalidArgument(
          fmt::format("row {} has {} entries, but row 0 has {}", i, Py_SIZE(row), words.size()));
    }
    if (get_words(row, words)) {
      writer.set(i, words);
    } else {
      writer.set(i, get_fractions(row, i, ring));
    }
  }
  return to_python(writer.finish());
}

nb::object to_rows(nb::handle matrix) {
  const SharedMatrix held = share<AnyMatrix>(matrix);
  const AnyMatrixView a(*held);
  if (a.sparse() != nullptr) throw InvalidArgument("expected a dense matrix");
  nb::list rows;
  for (std::size_t i = 0; i < a.rows(); ++i) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    nb::list row;
    if (const RationalMatrix* fractions = a.rationals()) {
      for (const Rational& entry : fractions->row(i)) row.append(to_fraction(entry));
    } else {
      for (const Integer& entry :
           a.finite() != nullptr ? a.finite()->row(i).to_entries() : a.integers()->row(i)) {
        row.append(to_python(entry));
      }
    }
    rows.append(row);
  }
  return rows;
}

}  // namespace

void define_entries(nb::module_& module) {
  module.def("from_rows", from_rows, nb::arg(), nb::arg().none());
  module.def("to_rows", to_rows);
  define<InputArray, std::optional<Ring>>(
      module, "from_array",
      [](const InputArray& array, const std::optional<Ring>& ring, const Context& context) {
        return array.with_type(
            [&]<class Entry>(Entry) { return read_array<Entry>(array, ring, context); });
      });
  define<AnyMatrix, OutputArray>(
      module, "to_array", [](const AnyMatrix& a, const OutputArray& array, const Context& context) {
        array.with_type([&]<class Entry>(Entry) { write_array<Entry>(a, array, context); });
        return nullptr;
      });
}

}  // namespace exalin::python
