#include <fmt/format.h>

#include <algorithm>

#include "io/formats/formats.hpp"
#include "io/formats/triples.hpp"
#include "io/stream/text_writer.hpp"

// MacKay's alist: the numbers of columns and of rows, the largest weights of both, all weights of
// both, then the positions of the ones in each column, and again in each row. Zeros may pad a list.

namespace exalin::detail {
namespace {

using PositionLists = std::vector<std::vector<std::size_t>>;

class AlistReader {
 public:
  AlistReader(TextReader& in, ReadJob& job) : in_(in), job_(job) {}

  SparseMatrix read() {
    const std::size_t cols = take_count("the columns");
    const std::size_t rows = take_count("the rows");
    if (!trimmed(in_.peek_line().substr(0, in_.peek_line().find('#'))).empty()) {
      in_.fail("only the binary alist is read, which starts with two sizes");
    }
    const std::size_t heaviest_col = take_count("the largest weight of a column");
    const std::size_t heaviest_row = take_count("the largest weight of a row");
    const std::vector<std::size_t> col_weights = take_weights(cols, heaviest_col);
    const std::vector<std::size_t> row_weights = take_weights(rows, heaviest_row);

    const Ring ring = job_.options.ring.value_or(Ring::finite_field(2));
    TripleBuilder builder(job_, rows, cols, ring, Meaning::residue);
    PositionLists by_rows(rows);
    for (std::size_t col = 1; col <= cols; ++col) {
      for (const std::size_t row : take_list(col_weights[col - 1], heaviest_col, rows)) {
        by_rows[row - 1].push_back(col);
        builder.add(row, col, 1);
      }
    }
    for (std::size_t i = 0; i < rows; ++i) {
      if (take_list(row_weights[i], heaviest_row, cols) == by_rows[i]) continue;
      in_.fail(fmt::format("the list of row {} does not agree with those of the columns", i + 1));
    }
    return builder.finish();
  }

 private:
  std::size_t take_count(std::string_view what) {
    return checked_dimension(take_number(in_, what, parse_integer));
  }

  std::vector<std::size_t> take_weights(std::size_t count, std::size_t heaviest) {
    std::vector<std::size_t> weights;
    while (weights.size() < count) {
      weights.push_back(take_count("a weight"));
      if (weights.back() > heaviest)
        in_.fail(fmt::format("a weight is above the largest, {}", heaviest));
    }
    return weights;
  }

  std::vector<std::size_t> take_list(std::size_t weight, std::size_t padded, std::size_t last) {
    std::vector<std::size_t> positions;
    while (positions.size() < weight) {
      positions.push_back(take_count("a position"));
      if (positions.back() < 1 || positions.back() > last) {
        in_.fail(fmt::format("the position {} is outside 1 to {}", positions.back(), last));
      }
    }
    for (std::size_t k = weight; k < padded && in_.skip_space() == '0' && in_.peek_word() == "0";
         ++k) {
      in_.advance(1);
    }
    std::ranges::sort(positions);
    if (std::ranges::adjacent_find(positions) != positions.end())
      in_.fail("a list has a position twice");
    return positions;
  }

  TextReader& in_;
  ReadJob& job_;
};

void read_alist(TextReader& in, ReadJob& job) {
  while (in.skip_space() != TextReader::end) job.matrices.emplace_back(AlistReader(in, job).read());
}

// The first three lines have two, two and `cols` numbers.
Match probe_alist(const Head& head) {
  std::string_view rest = head.content;
  std::string cols;
  for (int index = 0; index < 3; ++index) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    const bool is_whole = line.size() < rest.size();
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    std::size_t count = 0;
    for (std::string_view word; !(word = take_word(line)).empty(); ++count) {
      if (!is_digits(word)) return Match::no;
      if (cols.empty()) cols = word;
    }
    if (index < 2 ? count != 2 : is_whole && std::to_string(count) != cols) return Match::no;
  }
  return cols == "0" ? Match::no : Match::possible;
}

void write_alist(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  if (!a.ring() || a.ring()->size() != 2) refuse_to_write(a, format, "it holds GF(2) only");
  if (a.rows() == 0 || a.cols() == 0) refuse_to_write(a, format, "it has no empty shape");
  const SparseMatrix stored = a.sparse() != nullptr ? *a.sparse() : SparseMatrix(*a.finite());
  std::array<PositionLists, 2> lists{PositionLists(a.cols()), PositionLists(a.rows())};
  for (std::size_t i = 0; i < a.rows(); ++i) {
    const SparseRow row = stored.row(i);
    for (const std::size_t col : row.columns()) {
      lists[0][col].push_back(i + 1);
      lists[1][i].push_back(col + 1);
    }
  }
  std::array<std::vector<std::size_t>, 2> weights;
  std::array<std::size_t, 2> heaviest{};
  for (const std::size_t side : {0, 1}) {
    for (const auto& list : lists[side]) weights[side].push_back(list.size());
    heaviest[side] = std::ranges::max(weights[side]);
  }
  const auto put_line = [&](std::span<const std::size_t> numbers) {
    for (const std::size_t& number : numbers) {
      out.put(fmt::format("{}{}", &number == numbers.data() ? "" : " ", number));
    }
    out.put('\n');
  };
  put_line(std::array{a.cols(), a.rows()});
  put_line(heaviest);
  for (const auto& all : weights) put_line(all);
  for (const std::size_t side : {0, 1}) {
    for (std::size_t k = 0; k < lists[side].size(); ++k) {
      std::vector<std::size_t> padded = std::move(lists[side][k]);
      padded.resize(heaviest[side]);
      put_line(padded);
      out.finish_row(side * a.cols() + k, a.rows() + a.cols());
    }
  }
}

}  // namespace

const Codec alist_codec{.description = "alist",
                        .probe = probe_alist,
                        .read_text = read_alist,
                        .write = write_alist,
                        .writes_sparse = true};

}  // namespace exalin::detail
