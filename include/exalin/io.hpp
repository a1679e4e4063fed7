#pragma once
#include <exalin/any_matrix.hpp>

#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Reading and writing matrices. docs/formats.md describes the formats and how they are told apart.
// A function with a Context also throws what that describes.

namespace exalin {

enum class Format {
  table,            ///< A row to a line. Written with blanks, and read with any separator.
  csv,              ///< A table with commas.
  tsv,              ///< A table with tabs.
  json,             ///< An object with "ring", "rows", "cols" and "entries", or an array of rows.
  meataxe,          ///< MeatAxe text. Written with a numeric header, and read with either kind.
  meataxe_textual,  ///< The same, written with a header like "matrix field=2 rows=3 cols=3".
  cmat,             ///< The binary format of the GAP package cvec.
  gap,              ///< GAP's nested lists.
  sms,              ///< The triples of LinBox and SpaSM.
  fplll,            ///< fplll's and NTL's [[1 2] [3 4]].
  matrix_market,    ///< NIST's triples; its arrays are read too. A comment holds the ring.
  printed_rows,     ///< [1 2] [3 4] on lines of their own, as Magma and Sage print them.
  pari,             ///< PARI/GP's [1, 2; 3, 4].
  counted,          ///< The two sizes and then the entries, as in FLINT and 4ti2.
  triples,          ///< Lines "row column value". It is a table too, so it needs its name.
  cmeataxe,         ///< The binary format of the C-MeatAxe.
  meataxe64,        ///< The binary format of meataxe64.
  npy,              ///< NumPy's arrays.
  npz,              ///< NumPy's archives of arrays, and SciPy's sparse matrices.
  alist,            ///< MacKay's lists of the ones in a parity-check matrix.
};

[[nodiscard]] std::vector<Format> all_formats();
/// The name that the command line uses, such as "meataxe-textual".
[[nodiscard]] std::string_view format_name(Format format);
/// From a name in any letter case. Errors: InvalidArgument, which lists the names.
[[nodiscard]] Format parse_format(std::string_view name);
/// The format that the extension of a file name stands for, if any. A last ".gz" is passed over.
[[nodiscard]] std::optional<Format> format_of_path(std::string_view path);

struct ReadOptions {
  /// Without it, the format is detected from the content.
  std::optional<Format> format = std::nullopt;
  /// The ring of the result, reached as by `change_ring`. Without it, the ring that the file
  /// names; if it names none, ZZ, or QQ if a fraction occurs.
  std::optional<Ring> ring = std::nullopt;
  /// Whether bare integers are the numbers of elements of `ring`, rather than residues.
  bool element_numbers = false;
  /// '.' or ','; the other one then groups digits. Without it, a cell like 1.000 is refused.
  std::optional<char> decimal_mark = std::nullopt;
  /// Of the result, as by `change_storage`. A file that lists its nonzero entries is never dense on
  /// the way.
  Storage storage = Storage::dense;
};

struct MatrixFile {
  Format format = Format::table;
  std::vector<AnyMatrix> matrices;  ///< At least one.
  std::vector<std::string> notes;   ///< What a user should know, such as that labels were skipped.
};

/// All matrices of a file, which may be packed by gzip.
///
/// Errors: ReadError, with the file's name, the place and the cause, if the file is missing,
///         malformed or ambiguous, or does not fit `options.ring`.
/// Cost:   one pass, which holds no more than a row of the text.
[[nodiscard]] MatrixFile read_matrices(const std::string& path, const ReadOptions& options = {},
                                       const Context& context = {});
/// The same for the rest of a stream, which need not be able to seek. `name` is for messages.
[[nodiscard]] MatrixFile read_matrices(std::istream& in, std::string_view name,
                                       const ReadOptions& options = {},
                                       const Context& context = {});
/// The only matrix of a file. Errors: also ReadError if it holds several.
[[nodiscard]] AnyMatrix read_matrix(const std::string& path, const ReadOptions& options = {},
                                    const Context& context = {});

/// A table; but GAP's syntax for cyclotomics. A sparse matrix with over 2^24 cells gets Matrix
/// Market, or over QQ GAP's syntax.
[[nodiscard]] Format default_format(AnyMatrixView a);

struct WriteOptions {
  /// Without it, the one that the file's extension stands for; else `default_format`.
  std::optional<Format> format = std::nullopt;
  /// Marks one of several matrices in a stream. It becomes a comment, in formats that have them.
  std::string_view title = {};
};

/// Errors: InvalidArgument, before anything is written, if the format cannot hold the ring or the
///         shape; WriteError.
void write_matrix(std::ostream& out, AnyMatrixView a, const WriteOptions& options = {},
                  const Context& context = {});
/// The same through an OutputFile.
void write_matrix(const std::string& path, AnyMatrixView a, const WriteOptions& options = {},
                  const Context& context = {});

/// A file that appears, or replaces an older one, only once it is complete. Until `commit`, no
/// error, signal or crash touches the older one. A device or a pipe is written directly, and a
/// descriptor such as /dev/stdout at its position. Links stay links: a file with several hard links
/// is overwritten in place, during `commit`.
/// Under a name that ends in ".gz", the contents are packed by gzip.
///
/// Errors: WriteError, with the system's reason, from every member and from the stream.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  [[nodiscard]] static OutputFile standard_output();
  OutputFile(OutputFile&& other) noexcept;
  OutputFile& operator=(OutputFile&& other) noexcept;
  /// Discards what has not been committed.
  ~OutputFile();

  [[nodiscard]] std::ostream& stream();
  /// Ends the writing, and puts the file in place.
  void commit();

 private:
  class State;
  explicit OutputFile(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace exalin
