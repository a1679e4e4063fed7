#include "io/stream/text_writer.hpp"

#include <charconv>
#include <ostream>

#include "core/limits.hpp"

namespace exalin::detail {
namespace {

constexpr std::size_t piece_size = std::size_t{1} << 16;

bool entries_fit_words(AnyMatrixView a) {
  if (const auto* finite = a.finite()) return finite->ring().size().bit_length() < 64;
  return a.integers() != nullptr && a.integers()->bit_length() < 64;
}

}  // namespace

void TextWriter::put_comment(std::string_view text) {
  if (!text.empty()) pending_.append("# ").append(text).append("\n");
}

void TextWriter::finish_row(std::size_t row, std::size_t rows) {
  poll(context_);
  if (pending_.size() < piece_size) return;
  flush();
  report_progress(context_, "writing", static_cast<double>(row + 1) / static_cast<double>(rows));
}

void TextWriter::flush() {
  if (!out_.write(pending_.data(), static_cast<std::streamsize>(pending_.size())).flush()) {
    throw WriteError("the stream took no more output");
  }
  pending_.clear();
}

RowText::RowText(AnyMatrixView a) : a_(a), fits_words_(entries_fit_words(a)) {}

void RowText::load(std::size_t row) {
  if (fits_words_) {
    words_.resize(a_.cols());
    if (const auto* integers = a_.integers()) return integers->get_row(row, words_);
    return a_.finite()->get_row(row, {reinterpret_cast<std::uint64_t*>(words_.data()), a_.cols()});
  }
  texts_.clear();
  const auto take = [&](const auto& entries) {
    for (const auto& value : entries) texts_.push_back(value.to_string());
  };
  if (const auto* finite = a_.finite()) take(finite->row_range(row, 1).to_rows()[0]);
  if (const auto* integers = a_.integers()) take(integers->row(row));
  if (const auto* rationals = a_.rationals()) take(rationals->row(row));
  if (const auto* cyclotomics = a_.cyclotomics()) take((*cyclotomics)[row]);
}

std::string_view RowText::entry(std::size_t col) {
  if (!fits_words_) return texts_[col];
  char* const first = digits_.data();
  return {first, std::to_chars(first, first + digits_.size(), words_[col]).ptr};
}

void RowText::write(TextWriter& out, std::size_t row, std::string_view separator) {
  load(row);
  for (std::size_t col = 0, cols = a_.cols(); col < cols; ++col) {
    if (col > 0) out.put(separator);
    out.put(entry(col));
  }
}

}  // namespace exalin::detail
