#include "io/formats/triples.hpp"

#include <charconv>

#include "io/stream/text_writer.hpp"
#include "sparse/storage/storage.hpp"

namespace exalin::detail {
namespace {

constexpr double most_cells_in_rows = 1 << 24;

void put_word(TextWriter& out, std::int64_t number, char after) {
  std::array<char, 24> digits{};
  char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  out.put({digits.data(), end});
  out.put(after);
}

void put_position(TextWriter& out, std::size_t row, std::size_t col) {
  put_word(out, static_cast<std::int64_t>(row + 1), ' ');
  put_word(out, static_cast<std::int64_t>(col + 1), ' ');
}

}  // namespace

TripleBuilder::TripleBuilder(ReadJob& job, std::size_t rows, std::size_t cols,
                             const std::optional<Ring>& ring, Meaning meaning)
    : job_(job),
      rows_(rows),
      cols_(cols),
      ring_(ring.value_or(Ring::integers())),
      may_widen_(!ring),
      meaning_(meaning),
      builder_(ring_, rows, cols, job.context) {}

TripleBuilder::TripleBuilder(ReadJob& job, std::size_t rows, std::size_t cols)
    : TripleBuilder(job, rows, cols, job.options.ring,
                    job.options.element_numbers ? Meaning::number : Meaning::residue) {}

Integer TripleBuilder::element_of(const Rational& value) {
  if (meaning_ == Meaning::number) {
    sparse::require_entry(ring_, value);
    return value.numerator();
  }
  if (!has_noted_residues_ && value.numerator() >= ring_.characteristic()) {
    has_noted_residues_ = true;
    note_residues(job_, ring_);
  }
  auto residue = sparse::residue_of(value.numerator(), value.denominator(), RingData::of(ring_));
  if (residue) return std::move(*residue);
  throw InvalidArgument(fmt::format("{}/{} has no value in {}", value.numerator(),
                                    value.denominator(), ring_.name()));
}

void TripleBuilder::add(const Integer& row, const Integer& col, const Rational& value,
                        bool is_negated) {
  if (row < 1 || row > rows_ || col < 1 || col > cols_) {
    throw InvalidArgument(
        fmt::format("({}, {}) is outside a {} x {} matrix", row, col, rows_, cols_));
  }
  if (ring_.is_finite()) {
    const Integer element = element_of(value);
    return builder_.add(to_word(row) - 1, to_word(col) - 1,
                        is_negated ? ring_.negate(element) : element);
  }
  if (may_widen_ && !value.is_integer()) {
    may_widen_ = false;
    ring_ = Ring::rationals();
    add_all(std::exchange(builder_, SparseBuilder(ring_, rows_, cols_, job_.context)).finish());
  }
  builder_.add(to_word(row) - 1, to_word(col) - 1, is_negated ? -value : value);
}

std::uint64_t TripleBuilder::add_plain_lines(TextReader& in, std::uint64_t most) {
  const bool is_finite = ring_.is_finite();
  for (std::uint64_t count = 0; count < most; ++count) {
    const char* const start = in.window().data();
    const char* at = start;
    const auto take = [&](char before, std::int64_t& number) {
      const std::size_t length = *at == before ? scan_short_integer(at + 1, number) : 0;
      at += length + 1;
      return length > 0;
    };
    std::int64_t row = 0;
    std::int64_t col = 0;
    std::int64_t value = 0;
    if (!take('\n', row) || !take(' ', col) || !take(' ', value) || *at != '\n') return count;
    const auto i = static_cast<std::size_t>(row - 1);
    const auto j = static_cast<std::size_t>(col - 1);
    if (i >= rows_ || j >= cols_) return count;
    in.advance(static_cast<std::size_t>(at - start));
    is_finite ? builder_.add(i, j, element_of(value)) : builder_.add(i, j, value);
  }
  return most;
}

void TripleBuilder::add_all(const SparseMatrix& a) {
  sparse::for_each_entry(a, [&](const SparseRow& row, std::size_t k) {
    add(row.index() + 1, row.columns()[k] + std::size_t{1}, row.value(k));
  });
}

bool is_written_sparsely(AnyMatrixView a) {
  return a.sparse() != nullptr &&
         static_cast<double>(a.rows()) * static_cast<double>(a.cols()) > most_cells_in_rows;
}

void write_triples(TextWriter& out, AnyMatrixView a) {
  if (const SparseMatrix* stored = a.sparse()) {
    return sparse::for_each_entry(*stored, [&](const SparseRow& row, std::size_t k) {
      put_position(out, row.index(), row.columns()[k]);
      if (const auto word = row.numerator(k).to_int64(); word && row.denominator(k) == 1) {
        put_word(out, *word, '\n');
      } else {
        out.put(row.value(k).to_string() + '\n');
      }
      if (k + 1 == row.size()) out.finish_row(row.index(), stored->rows());
    });
  }
  RowText text(a);
  for (std::size_t i = 0, cols = a.cols(); i < a.rows() && cols > 0; ++i) {
    text.load(i);
    for (std::size_t j = 0; j < cols; ++j) {
      const std::string_view entry = text.entry(j);
      if (entry == "0") continue;
      put_position(out, i, j);
      out.put(entry);
      out.put('\n');
    }
    out.finish_row(i, a.rows());
  }
}

std::optional<std::string> permutation_fault(std::span<const std::size_t> images) {
  std::vector<bool> is_taken(images.size());
  for (const std::size_t image : images) {
    if (image >= images.size()) {
      return fmt::format("the image {} is outside 1 to {}", image + 1, images.size());
    }
    if (is_taken[image]) return fmt::format("the permutation has the image {} twice", image + 1);
    is_taken[image] = true;
  }
  return std::nullopt;
}

void add_map(ReadJob& job, const std::optional<Ring>& ring, std::span<const std::size_t> images,
             std::size_t cols) {
  TripleBuilder builder(job, images.size(), cols, ring, Meaning::number);
  for (std::size_t i = 0; i < images.size(); ++i) builder.add(i + 1, Integer(images[i]) + 1, 1);
  job.matrices.emplace_back(builder.finish());
}

}  // namespace exalin::detail
