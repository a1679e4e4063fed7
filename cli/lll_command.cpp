#include <exalin/error.hpp>
#include <exalin/lll.hpp>
#include <exalin/picture.hpp>

#include <fmt/format.h>

#include "commands.hpp"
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

template <class ExactMatrix>
Report report_lll(const ExactMatrix& a, Format format, const LllOptions& options,
                  const Session& session) {
  expect_matrix(session.settings, ring_of(a));
  // Opened first, so that a wrong path does not waste a long run.
  std::optional<OutputFile> plot;
  if (const auto path = session.settings.value("--plot")) {
    require_png_name(*path, "--plot");
    plot.emplace(*path);
  }
  LllResult<ExactMatrix> result = session.settings.has("--gram")
                                      ? lll_gram(a, options, session.context)
                                      : lll(a, options, session.context);
  if (plot) {
    const auto profile = [&](const ExactMatrix& x) {
      return session.settings.has("--gram") ? gram_schmidt_profile_gram(x, session.context)
                                            : gram_schmidt_profile(x, session.context);
    };
    write_profile_png(plot->stream(), profile(a), profile(result.matrix));
    plot->commit();
  }
  const bool has_rows = result.matrix.rows() > 0;
  Report report(std::move(result.matrix));
  if (format == Format::fplll && has_rows) report.default_format = format;
  if (options.transform) {
    report.add_matrix("left", std::move(*result.left));
    if (result.relations->rows() > 0) report.add_matrix("relations", std::move(*result.relations));
  }
  return report;
}

}  // namespace

Report run_lll(Session& session) {
  LllOptions options{.transform = session.settings.has("--transform")};
  if (const auto text = session.settings.value("--delta")) options.delta = parse_delta(*text);
  const MatrixFile file = session.read_file(0);
  const AnyMatrixView a(file.matrices[0]);
  if (a.integers() != nullptr) return report_lll(*a.integers(), file.format, options, session);
  if (a.rationals() != nullptr) return report_lll(*a.rationals(), file.format, options, session);
  throw UsageError(fmt::format("lll needs a matrix over ZZ or QQ, not over {}", a.ring_name()));
}

}  // namespace exalin::cli
