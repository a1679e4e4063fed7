#include <algorithm>
#include <array>

#include "io/formats/binary.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/matrix_builder.hpp"
#include "io/formats/triples.hpp"
#include "io/stream/number_text.hpp"
#include "io/stream/text_writer.hpp"
#include "ring/integer_access.hpp"

// The text format of the MeatAxes and of AtlasRep. Textual headers are mapped to numeric modes.

namespace exalin::detail {
namespace {

enum class MeatAxeMode {
  digits = 1,
  unit_rows = 2,
  width_three = 3,
  width_eight = 4,
  residues = 5,
  numbers = 6,
  integers = 8,
  permutations = 12,
  map = 13,
};

struct MeatAxeHeader {
  MeatAxeMode mode = MeatAxeMode::numbers;
  Integer field_size;
  Integer rows;  // For permutations, the degree.
  Integer cols;  // For permutations, their number.
};

constexpr std::size_t meataxe_line_length = 80;

std::optional<MeatAxeHeader> numeric_header(std::string_view line) {
  std::array<std::string_view, 4> words;
  std::string_view rest = line;
  for (std::string_view& word : words) word = take_word(rest);
  if (!take_word(rest).empty()) return std::nullopt;
  if (words[3].empty() && line.size() == 20) {  // Fixed columns, whose values may touch.
    words = {trimmed(line.substr(0, 2)), trimmed(line.substr(2, 6)), trimmed(line.substr(8, 6)),
             trimmed(line.substr(14))};
  }
  if (!std::all_of(words.begin(), words.end(), is_digits) || words[0].size() > 2) {
    return std::nullopt;
  }
  const std::uint64_t mode = to_word(Integer(words[0]));
  const Integer field_size(words[1]);
  const bool has_field = mode >= 1 && mode <= 6;
  if (has_field ? field_size < 2 : mode != 8 && mode != 12 && mode != 13) return std::nullopt;
  return MeatAxeHeader{static_cast<MeatAxeMode>(mode), field_size, Integer(words[2]),
                       Integer(words[3])};
}

// In lower case and unwrapped, if the line is a textual header rather than a title.
std::optional<std::string> textual_header_text(std::string_view line) {
  std::string text = lower_case(trimmed(line));
  if (text.starts_with("meataxefileinfo")) text = trimmed(text.substr(15), " :=\";");
  if (text.starts_with("integer matrix")) text[7] = '-';
  std::string_view rest = text;
  const std::string_view kind = take_word(rest);
  const std::string_view first = take_word(rest);
  const std::size_t equals = first.find('=');
  const bool is_known =
      kind == "matrix" || kind == "integer-matrix" || kind == "permutation" || kind == "polynomial";
  if (!is_known || equals == 0 || equals == std::string_view::npos) return std::nullopt;
  return text;
}

MeatAxeHeader parse_textual_header(std::string_view text) {
  const std::string_view kind = take_word(text);
  if (kind == "polynomial") throw InvalidArgument("this is a polynomial, not a matrix");
  const auto value_of = [&](std::string_view key, std::string_view alias) {
    std::string_view rest = text;
    for (std::string_view word; !(word = take_word(rest)).empty();) {
      const std::string_view name = word.substr(0, word.find('='));
      if (name.size() < word.size() && (name == key || name == alias)) {
        return parse_integer(word.substr(name.size() + 1));
      }
    }
    throw InvalidArgument(fmt::format("the header lacks \"{}=\"", key));
  };
  if (kind == "permutation") return {MeatAxeMode::permutations, 1, value_of("degree", "deg"), 1};
  MeatAxeHeader header{MeatAxeMode::integers, 0, value_of("rows", "nor"), value_of("cols", "noc")};
  if (kind == "matrix") {
    header.field_size = value_of("field", "field");
    header.mode = header.field_size < 10 ? MeatAxeMode::digits : MeatAxeMode::numbers;
  }
  return header;
}

class MeatAxeObject {
 public:
  MeatAxeObject(TextReader& in, ReadJob& job, const MeatAxeHeader& header)
      : in_(in),
        job_(job),
        mode_(header.mode),
        field_size_(header.field_size),
        rows_(checked_dimension(header.rows)),
        cols_(checked_dimension(header.cols)) {}

  /// From the cursor at the header.
  void read() {
    if (mode_ >= MeatAxeMode::integers) return read_data(job_.options.ring);
    std::optional<Ring> field;
    try {
      field = Ring::finite_field(field_size_);
    } catch (const InvalidArgument& error) {
      // Only the data can tell a bad header from the first row of a bad table.
      const std::string place = in_.place();
      try {
        read_data(Ring::integers_mod(std::max<Integer>(field_size_, 2)));
      } catch (const InvalidArgument&) {
        // The cursor shows how far the data went.
      } catch (const MalformedInput&) {
      }
      in_.fail_at(place, error.what());
    }
    if (mode_ == MeatAxeMode::residues && field->degree() > 1) {
      in_.fail("mode 5 needs a prime field");
    }
    read_data(field);
  }

 private:
  void read_data(const std::optional<Ring>& ring) {
    in_.skip_line();
    if (mode_ == MeatAxeMode::permutations) {
      const std::size_t count = std::exchange(cols_, rows_);
      if (rows_ == 0 || count == 0) in_.fail("the header announces no permutation");
      for (std::size_t i = 0; i < count; ++i) read_images(ring);
    } else if (mode_ == MeatAxeMode::unit_rows || mode_ == MeatAxeMode::map) {
      read_images(ring);
    } else if (mode_ == MeatAxeMode::integers) {
      read_entries(MatrixBuilder(job_));
    } else {
      const Meaning meaning = mode_ == MeatAxeMode::residues ? Meaning::residue : Meaning::number;
      read_entries(MatrixBuilder(job_, ring, meaning));
    }
  }

  int next_character(std::size_t row) {
    const int c = in_.skip_space();
    if (c == TextReader::end) {
      in_.fail(fmt::format("the file ends in row {} of a {} x {} matrix", row + 1, rows_, cols_));
    }
    return c;
  }

  void read_entries(MatrixBuilder builder) {
    const bool may_touch =
        mode_ == MeatAxeMode::width_three && field_size_ > 100 && field_size_ < 1000;
    builder.expect_shape(rows_, cols_);
    for (std::size_t i = 0; i < rows_ && cols_ > 0; ++i) {
      for (std::size_t j = 0; j < cols_; ++j) {
        const int c = next_character(i);
        if (mode_ == MeatAxeMode::digits) {
          builder.push(is_digit(c) ? c - '0' : letter_value(c));
          in_.advance(1);
        } else if (may_touch) {
          // Fields are aligned to the right, so the first of touching ones is the short one.
          const std::string_view word = in_.peek_word();
          const std::size_t length = is_digits(word) ? (word.size() - 1) % 3 + 1 : word.size();
          builder.push(parse_integer(word.substr(0, length)));
          in_.advance(length);
        } else {
          builder.push_word(in_);
        }
      }
      builder.end_row();
    }
    job_.matrices.push_back(builder.finish());
  }

  // meataxe64's letters for the lowest and the highest elements of larger fields.
  std::int64_t letter_value(int c) {
    const std::optional<std::int64_t> size = field_size_.to_int64();
    if (!is_letter(c) || !size || *size <= 10) in_.fail_expecting("a digit");
    return c <= 'Z' ? c - 'A' + 10 : *size - 26 + (c - 'a');
  }

  void read_images(const std::optional<Ring>& ring) {
    std::vector<std::size_t> images;
    for (std::size_t i = 0; i < rows_; ++i) {
      next_character(i);
      const std::string_view word = in_.peek_word();
      const Integer image = parse_integer(word);
      if (image < 1 || image > cols_) {
        in_.fail(fmt::format("the image {} is outside 1 to {}", image, cols_));
      }
      images.push_back(to_word(image) - 1);
      in_.advance(word.size());
    }
    if (mode_ == MeatAxeMode::permutations) {
      if (const auto fault = permutation_fault(images)) in_.fail(*fault);
    }
    add_map(job_, ring, images, cols_);
  }

  TextReader& in_;
  ReadJob& job_;
  MeatAxeMode mode_;
  Integer field_size_;
  std::size_t rows_;
  std::size_t cols_;
};

void read_meataxe(TextReader& in, ReadJob& job) {
  while (in.peek() != TextReader::end) {
    // Not skip_space: a header in fixed columns starts with blanks that count.
    const std::string_view line = in.peek_line().substr(0, in.peek_line().find('#'));
    if (trimmed(line).empty()) {
      in.skip_line();
    } else if (const auto header = numeric_header(line)) {
      MeatAxeObject(in, job, *header).read();
    } else if (const auto text = textual_header_text(line)) {
      MeatAxeObject(in, job, parse_textual_header(*text)).read();
    } else if (job.matrices.empty()) {
      in.fail(fmt::format("{} is not a MeatAxe header", quoted_text(line)));
    } else {
      in.fail("there are more entries than the header announces");
    }
  }
}

Match probe_meataxe(const Head& head) {
  if (textual_header_text(head.line)) return Match::certain;
  const std::string_view before = head.comments();
  const std::size_t indent = before.size() - (before.rfind('\n') + 1);
  return numeric_header(head.text.substr(before.size() - indent, indent + head.line.size()))
             ? Match::possible
             : Match::no;
}

void write_meataxe(TextWriter& out, AnyMatrixView a, Format format, std::string_view /*title*/) {
  const std::optional<Ring> ring = a.ring();
  const bool is_integral = a.integers() != nullptr;
  if (!is_integral && !is_over_conway_field(a)) {
    refuse_to_write(a, format, "it is for ZZ and for finite fields on Conway polynomials");
  }
  // Alone on its line, a numeric header would be a table as well.
  const bool is_textual = format == Format::meataxe_textual || a.rows() == 0 || a.cols() == 0;
  const std::string size = ring->size().to_string();
  if (is_integral) {
    out.put(fmt::format("integer matrix rows={} cols={}\n", a.rows(), a.cols()));
  } else if (is_textual) {
    out.put(fmt::format("matrix field={} rows={} cols={}\n", size, a.rows(), a.cols()));
  } else {
    out.put(fmt::format("{} {} {} {}\n", size.size() == 1 ? 1 : 6, size, a.rows(), a.cols()));
  }

  // C-MeatAxe 2.5 reads packed digits only below 9.
  const bool is_packed = !is_integral && ring->size() < (is_textual ? 9 : 10);
  // With four entries on every line, the file would be a table as well.
  const bool may_be_table = !is_integral && !is_textual && !is_packed && a.cols() % 4 == 0 &&
                            (a.cols() == 4 || size.size() > 15);
  RowText text(a);
  for (std::size_t i = 0; i < a.rows() && a.cols() > 0; ++i) {
    text.load(i);
    for (std::size_t j = 0, cols = a.cols(), length = 0; j < cols; ++j) {
      const std::string_view entry = text.entry(j);
      const std::size_t gap = is_packed || j == 0 ? 0 : 1;
      const bool breaks_table = may_be_table && i == 0 && j == 2;
      if (j > 0 && (length + gap + entry.size() > meataxe_line_length || breaks_table)) {
        out.put('\n');
        length = 0;
      } else if (gap > 0) {
        out.put(' ');
        ++length;
      }
      out.put(entry);
      length += entry.size();
    }
    out.put('\n');
    out.finish_row(i, a.rows());
  }
}

}  // namespace

const Codec meataxe_codec{.description = "MeatAxe text",
                          .probe = probe_meataxe,
                          .read_text = read_meataxe,
                          .write = write_meataxe};

}  // namespace exalin::detail
