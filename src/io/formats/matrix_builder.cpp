#include "io/formats/matrix_builder.hpp"

#include <exalin/arithmetic.hpp>

#include <algorithm>
#include <bit>
#include <limits>

#include "core/limits.hpp"
#include "dense/storage/block.hpp"
#include "io/formats/triples.hpp"
#include "io/stream/number_text.hpp"
#include "ring/integer_access.hpp"

namespace exalin::detail {
namespace {

constexpr auto largest_signed_word = std::numeric_limits<std::int64_t>::max();

std::string count_entries(std::size_t count) {
  return fmt::format("{} {}", count, count == 1 ? "entry" : "entries");
}

}  // namespace

MatrixBuilder::MatrixBuilder(ReadJob& job, std::optional<Ring> ring, Meaning meaning)
    : job_(job), ring_(std::move(ring)), meaning_(meaning) {
  adopt_ring();
}

MatrixBuilder::MatrixBuilder(ReadJob& job)
    : MatrixBuilder(job, job.options.ring,
                    job.options.element_numbers ? Meaning::number : Meaning::residue) {}

void MatrixBuilder::adopt_ring() {
  last_plain_word_ = std::numeric_limits<std::uint64_t>::max();
  if (!is_finite()) return;
  const bool is_residue = meaning_ == Meaning::residue;
  const std::optional<std::int64_t> bound =
      (is_residue ? ring_->characteristic() : ring_->size()).to_int64();
  last_plain_word_ = static_cast<std::uint64_t>(bound ? *bound - 1 : largest_signed_word);
  word_modulus_ = is_residue && bound ? last_plain_word_ + 1 : 0;
}

void MatrixBuilder::expect_shape(std::size_t rows, std::size_t cols) {
  expected_rows_ = rows;
  cols_ = cols;
}

void MatrixBuilder::push_unreduced(std::int64_t value) {
  if (word_modulus_ == 0) return push(Rational(value));
  if (value > 0 && !std::exchange(has_noted_residues_, true)) note_residues(job_, *ring_);
  const auto modulus = static_cast<std::int64_t>(word_modulus_);
  const std::int64_t rest = value % modulus;
  words_.push_back(static_cast<std::uint64_t>(rest + (rest < 0 ? modulus : 0)));
}

void note_residues(ReadJob& job, const Ring& ring) {
  if (ring.degree() == 1 || ring != job.options.ring) return;
  job.note(fmt::format("integers were taken modulo {}; --numbers reads them as elements of {}",
                       ring.characteristic(), ring.name()));
}

void MatrixBuilder::push(Rational value) {
  const auto refuse = [&](std::string_view why) {
    throw InvalidArgument(fmt::format("{}/{} {}", value.numerator(), value.denominator(), why));
  };
  if (!is_finite()) {
    if (value.is_integer()) {
      const std::optional<std::int64_t> word = value.numerator().to_int64();
      return word ? push(*word) : push_long(std::move(value));
    }
    if (ring_ == Ring::integers()) refuse("is a fraction, but the ring is ZZ");
    has_fraction_ = true;
    return push_long(std::move(value));
  }
  if (meaning_ == Meaning::number) {
    if (!value.is_integer()) refuse("is not the number of an element of " + ring_->name());
    return push_number(value.numerator());
  }
  const Integer residue = ring_->from_integer(value.numerator());
  if (value.is_integer()) return push_number(residue);
  const std::optional<Integer> inverse = ring_->inverse(ring_->from_integer(value.denominator()));
  if (!inverse) refuse("has no value in " + ring_->name());
  push_number(ring_->multiply(residue, *inverse));
}

void MatrixBuilder::push_number(const Integer& number) {
  if (!ring_->contains(number)) {
    throw InvalidArgument(fmt::format("{} is outside {}, whose elements have the numbers 0 to {}",
                                      number, ring_->name(), ring_->size() - 1));
  }
  const std::optional<std::uint64_t> word = number.to_uint64();
  word ? words_.push_back(*word) : push_long(number);
}

void MatrixBuilder::push_long(Rational value) {
  constexpr double overhead = 48;
  const std::size_t bits = value.numerator().bit_length() + value.denominator().bit_length();
  long_bytes_ += overhead + static_cast<double>(bits) / 8;
  long_entries_.emplace_back(words_.size(), std::move(value));
  words_.push_back(0);
}

void MatrixBuilder::push_word(TextReader& in) {
  std::int64_t value = 0;
  const char* const text = in.window().data();
  std::size_t length = scan_short_integer(text, value);
  if (length > 0 && is_space(text[length])) {
    push(value);
  } else {
    const std::string_view word = in.peek_word();
    push(parse_integer(word));
    length = word.size();
  }
  in.advance(length);
}

void MatrixBuilder::require_row_length(std::size_t length) const {
  if (expected_rows_ == rows_) {
    throw InvalidArgument(fmt::format("there are more than the {} rows announced", rows_));
  }
  if (length == cols_.value_or(length)) return;
  throw InvalidArgument(fmt::format("row {} has {}, but {} {}", rows_ + 1, count_entries(length),
                                    expected_rows_ ? "should have" : "row 1 has", *cols_));
}

void MatrixBuilder::end_row() {
  require_row_length(words_.size());
  cols_ = words_.size();
  check_memory();
  if (rows_ == 0) start_matrix();
  if (has_fraction_) matrix_ = change_ring(std::move(matrix_), Ring::rationals());
  if (auto* finite = std::get_if<Matrix>(&matrix_)) {
    append_finite_row(*finite);
  } else if (auto* rationals = std::get_if<RationalMatrix>(&matrix_)) {
    rationals->append_row(take_row<Rational>());
  } else if (!long_entries_.empty()) {
    std::get<IntegerMatrix>(matrix_).append_row(take_row<Integer>());
  } else {
    std::get<IntegerMatrix>(matrix_).append_row(
        std::span(reinterpret_cast<const std::int64_t*>(words_.data()), words_.size()));
  }
  ++rows_;
  words_.clear();
  long_entries_.clear();
}

// Room that stays untouched costs nothing, so there is room for the rows announced or for a
// square, as far as the file can hold them.
void MatrixBuilder::start_matrix() {
  const std::size_t room =
      std::min<std::uint64_t>(expected_rows_.value_or(*cols_),
                              job_.file_size.value_or(0) / std::max<std::size_t>(*cols_, 1));
  if (is_finite()) {
    matrix_.emplace<Matrix>(*ring_, 0, *cols_).reserve_rows(room);
  } else {
    matrix_.emplace<IntegerMatrix>(0, *cols_).reserve_rows(room);
  }
}

void MatrixBuilder::check_memory() {
  poll(job_.context);
  if (is_finite()) return require_dense_memory(job_, ring_, rows_ + 1, *cols_);
  std::uint64_t magnitudes = long_entries_.empty() ? magnitudes_ : ~std::uint64_t{0} >> 1;
  for (const std::uint64_t word : words_) magnitudes |= word ^ -(word >> 63);
  magnitudes_ = magnitudes;
  const auto width = std::bit_ceil(static_cast<std::size_t>(std::bit_width(magnitudes)) / 8 + 1);
  require_memory(job_.context,
                 static_cast<double>(width * *cols_) * static_cast<double>(rows_ + 1) + long_bytes_,
                 "reading the matrix");
}

void MatrixBuilder::append_finite_row(Matrix& a) {
  a.resize_rows(rows_ + 1);
  const Block block = block_of(a);
  if (ring_->size().bit_length() <= 64) return set_row(block, rows_, words_.data());
  for (std::size_t col = 0; col < words_.size(); ++col) {
    if (words_[col] != 0) set(block, rows_, col, words_[col]);
  }
  for (const auto& [col, value] : long_entries_) set(block, rows_, col, value.numerator());
}

template <class Entry>
std::vector<Entry> MatrixBuilder::take_row() {
  std::vector<Entry> row;
  row.reserve(words_.size());
  for (const std::uint64_t word : words_) row.emplace_back(static_cast<std::int64_t>(word));
  for (auto& [col, value] : long_entries_) {
    if constexpr (std::same_as<Entry, Integer>) {
      row[col] = value.numerator();
    } else {
      row[col] = std::move(value);
    }
  }
  return row;
}

void MatrixBuilder::push_rows(AnyMatrixView a) {
  expect_shape(a.rows(), a.cols());
  const auto push_row = [&](const auto& entries) {
    for (const auto& entry : entries) push(entry);
  };
  const bool fits_words = a.integers() != nullptr && a.integers()->bit_length() < 64;
  std::vector<std::int64_t> words(fits_words && a.rows() > 0 ? a.cols() : 0);
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    try {
      if (fits_words) {
        a.integers()->get_row(i, words);
        push_row(words);
      } else {
        a.integers() != nullptr ? push_row(a.integers()->row(i)) : push_row(a.rationals()->row(i));
      }
    } catch (const InvalidArgument& error) {
      throw MalformedInput(
          fmt::format("row {}, entry {}: {}", i + 1, row_length() + 1, error.what()));
    }
    end_row();
  }
}

void MatrixBuilder::widen(const Ring& ring) {
  if (rows_ > 0) matrix_ = change_ring(std::move(matrix_), ring, job_.context);
  ring_ = ring;
  has_fraction_ = false;
  adopt_ring();
}

AnyMatrix MatrixBuilder::finish() {
  const std::size_t cols = cols_.value_or(0);
  if (rows_ == 0) {
    const std::size_t rows = cols == 0 ? expected_rows_.value_or(0) : 0;
    matrix_ = is_finite() ? AnyMatrix(Matrix(*ring_, rows, cols)) : IntegerMatrix(rows, cols);
  }
  if (cols > 0 && rows_ < expected_rows_.value_or(0)) {
    throw InvalidArgument(
        fmt::format("the matrix ends after {} of its {} rows", rows_, *expected_rows_));
  }
  return ring_ ? change_ring(std::move(matrix_), *ring_) : std::move(matrix_);
}

AnyMatrix with_asked_ring(AnyMatrix a, ReadJob& job) {
  const std::optional<Ring> own = AnyMatrixView(a).ring();
  if (!job.options.ring || !own || own->is_finite() || own == job.options.ring) return a;
  if (const auto* sparse = std::get_if<SparseMatrix>(&a)) {
    TripleBuilder triples(job, sparse->rows(), sparse->cols());
    try {
      triples.add_all(*sparse);
    } catch (const InvalidArgument& error) {
      throw MalformedInput(error.what());
    }
    return triples.finish();
  }
  MatrixBuilder builder(job);
  builder.push_rows(a);
  return builder.finish();
}

void require_dense_memory(const ReadJob& job, const std::optional<Ring>& ring, std::size_t rows,
                          std::size_t cols) {
  const double bytes = ring && ring->is_finite()
                           ? packed_bytes(RingData::of(*ring), rows, cols)
                           : static_cast<double>(rows) * static_cast<double>(cols);
  require_memory(job.context, bytes, "reading the matrix");
}

AnyMatrix transposed(const AnyMatrix& a, const Context& context) {
  if (const auto* finite = std::get_if<Matrix>(&a)) return transpose(*finite, context);
  if (const auto* integers = std::get_if<IntegerMatrix>(&a)) return transpose(*integers, context);
  return transpose(std::get<RationalMatrix>(a), context);
}

}  // namespace exalin::detail
