#include <exalin/any_operations.hpp>
#include <exalin/error.hpp>
#include <exalin/picture.hpp>

#include <fmt/format.h>

#include <utility>

#include "command.hpp"
#include "option_values.hpp"

namespace exalin::cli {
namespace {

// A decimal is taken exactly, not by way of a double.
Rational parse_delta(const std::string& text) {
  try {
    const std::size_t point = text.find('.');
    if (point == std::string::npos) return Rational(text);
    const std::string decimals = text.substr(point + 1);
    if (decimals.find_first_not_of("0123456789") == std::string::npos) {
      return {Integer(text.substr(0, point) + decimals), power(10, decimals.size())};
    }
  } catch (const InvalidArgument&) {
    // Refused below, in the words of the command line.
  }
  throw UsageError(fmt::format("--delta needs a number like 0.99 or 3/4, not \"{:.40}\"", text));
}

Report run_lll(Session& session) {
  LllOptions options{.transform = session.settings.has("--transform")};
  if (const auto text = session.settings.value("--delta")) options.delta = parse_delta(*text);
  const MatrixFile file = session.read_file(0);
  const AnyMatrix& a = file.matrices[0];
  if (const AnyMatrixView view(a); !view.ring() || view.ring()->is_finite()) {
    throw UsageError(
        fmt::format("lll needs a matrix over ZZ or QQ, not over {}", view.ring_name()));
  }
  expect_matrix(session.settings, ring_of(a));
  // Opened first, so that a wrong path does not waste a long run.
  std::optional<OutputFile> plot;
  if (const auto path = session.settings.value("--plot")) {
    require_png_name(*path, "--plot");
    plot.emplace(*path);
  }
  LllResult<AnyMatrix> result = session.settings.has("--gram")
                                    ? lll_gram(a, options, session.context)
                                    : lll(a, options, session.context);
  if (plot) {
    const auto profile = [&](const AnyMatrix& x) {
      return session.settings.has("--gram") ? gram_schmidt_profile_gram(x, session.context)
                                            : gram_schmidt_profile(x, session.context);
    };
    write_profile_png(plot->stream(), profile(a), profile(result.matrix));
    plot->commit();
  }
  const bool has_rows = AnyMatrixView(result.matrix).rows() > 0;
  Report report(std::move(result.matrix));
  if (file.format == Format::fplll && has_rows) report.default_format = file.format;
  if (options.transform) {
    report.add_transform(std::move(*result.left), std::move(*result.relations));
  }
  return report;
}

const ListedCommand lll_command({
    .place = 240,
    .name = "lll",
    .operands = {"A"},
    .summary = "An LLL-reduced basis of the lattice of the rows",
    .example = "lll examples/petersen.txt --transform",
    .options = {{"--gram", "", "A is a Gram matrix, in full or as a lower triangle"},
                {"--delta", "D", "Above 1/4 and at most 1; by default 0.99"},
                transform_option,
                {"--plot", "FILE", "Draw the basis profile before and after, as a PNG"},
                checkpoint_option,
                checkpoint_every_option},
    .run = run_lll,
    .function = "lll",
});

}  // namespace
}  // namespace exalin::cli
