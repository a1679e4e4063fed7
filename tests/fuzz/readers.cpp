// Feeds the readers of one kind, which EXALIN_FUZZ_KIND names. A reader may refuse its input with
// one line or stop at a limit. What it accepts must survive being written and read again.
#include <exalin/io.hpp>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <sstream>
#include <stdexcept>

namespace {

using exalin::Format;

const std::vector<Format>& formats_of_kind() {
  static const std::map<std::string, std::vector<Format>> kinds{
      {"lines",
       {Format::table, Format::csv, Format::tsv, Format::counted, Format::meataxe,
        Format::meataxe_textual, Format::sms, Format::matrix_market, Format::triples,
        Format::alist}},
      {"brackets", {Format::json, Format::gap, Format::pari, Format::fplll, Format::printed_rows}},
      {"binary", {Format::cmat, Format::cmeataxe, Format::meataxe64, Format::npy, Format::npz}}};
  const char* kind = std::getenv("EXALIN_FUZZ_KIND");
  return kinds.at(kind == nullptr ? "lines" : kind);
}

std::vector<exalin::AnyMatrix> read(const std::string& bytes, const exalin::ReadOptions& options,
                                    const exalin::Context& context) {
  std::istringstream in(bytes);
  return read_matrices(in, "input", options, context).matrices;
}

void check_round_trip(const exalin::AnyMatrix& a, Format format, const exalin::Context& context) {
  const exalin::AnyMatrixView view(a);
  if (view.sparse() != nullptr || std::max(view.rows(), view.cols()) > 100) return;
  std::ostringstream out;
  try {
    write_matrix(out, a, {format}, context);
  } catch (const exalin::InvalidArgument&) {
    return;
  }
  if (!(read(out.str(), {.format = format, .ring = view.ring()}, context).at(0) == a)) {
    throw std::logic_error("the matrix changed on its way through: " + out.str());
  }
}

void check(const std::string& bytes, const exalin::ReadOptions& options, Format format) {
  const exalin::Context context{
      .threads = 1,
      .memory_limit = std::size_t{32} << 20,
      .deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(200)};
  try {
    std::vector<exalin::AnyMatrix> matrices;
    try {
      matrices = read(bytes, options, context);
    } catch (const exalin::ReadError& error) {
      const std::string_view message = error.what();
      if (std::any_of(message.begin(), message.end(), [](unsigned char c) { return c < ' '; }))
        throw;
      return;
    }
    check_round_trip(matrices.at(0), format, context);
  } catch (const exalin::LimitExceeded&) {
    // That is an answer too.
  }
}

}  // namespace

// The length chooses the options, so that the input stays a file as a user would have it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::vector<std::optional<exalin::Ring>> rings{std::nullopt,
                                                              std::nullopt,
                                                              std::nullopt,
                                                              exalin::Ring::parse("QQ"),
                                                              exalin::Ring::parse("GF(2)"),
                                                              exalin::Ring::parse("GF(9)"),
                                                              exalin::Ring::parse("Z/2^64")};
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  const Format format = formats_of_kind()[size % formats_of_kind().size()];
  exalin::ReadOptions options{.ring = rings[size % rings.size()],
                              .storage = exalin::Storage::automatic};
  check(bytes, options, format);
  options.format = format;
  check(bytes, options, format);
  return 0;
}
