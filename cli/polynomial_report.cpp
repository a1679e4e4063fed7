#include "polynomial_report.hpp"

#include <fmt/format.h>

namespace exalin::cli {
namespace {

const std::vector<Integer>& coefficients_of(const Polynomial& f) { return f.coefficients(); }
const std::vector<Rational>& coefficients_of(const RationalPolynomial& f) { return f.coefficients; }

AnyMatrix as_row(const RationalPolynomial& f) {
  return RationalMatrix(std::vector(1, f.coefficients));
}

AnyMatrix as_row(const Polynomial& f) {
  const std::vector rows(1, f.coefficients());
  return f.ring().is_finite() ? AnyMatrix(Matrix(f.ring(), rows)) : IntegerMatrix(rows);
}

// Like "x^3 - 1/2*x + 2".
template <class Poly>
std::string as_formula(const Poly& f) {
  std::string text;
  for (std::size_t k = coefficients_of(f).size(); k-- > 0;) {
    const Rational coefficient = coefficients_of(f)[k];
    if (coefficient.is_zero()) continue;
    if (!text.empty()) text += coefficient.sign() < 0 ? " - " : " + ";
    if (k == 0 || abs(coefficient) != 1) text += abs(coefficient).to_string() + (k > 0 ? "*" : "");
    if (k > 0) text += k == 1 ? "x" : fmt::format("x^{}", k);
  }
  return text;
}

template <class Poly>
Report report_with_factors(const Poly& f, const Session& session) {
  const auto to_list = [](const Poly& g) { return json_list(coefficients_of(g), json_number); };
  const bool is_factored = session.settings.has("--factor");
  const auto factors = is_factored ? factor(f, session.context) : decltype(factor(f)){};
  Report report;
  report.add_json("coefficients", to_list(f));
  if (is_factored) {
    report.add_json("factors", json_list(factors, [&](const auto& part) {
                      return Json::array({to_list(part.polynomial), part.exponent});
                    }));
  }
  if (!session.prints_to_terminal()) {
    report.add_plain_matrix(is_factored ? "coefficients" : "", as_row(f));
    for (const auto& [polynomial, exponent] : factors) {
      report.add_plain_matrix(fmt::format("factor with exponent {}", exponent), as_row(polynomial));
    }
  } else if (factors.empty()) {
    report.add_line(as_formula(f));
  } else {
    report.add_line(join(factors, " * ", [](const auto& part) {
      const std::string base = as_formula(part.polynomial);
      return (base == "x" ? base : '(' + base + ')') +
             (part.exponent > 1 ? fmt::format("^{}", part.exponent) : "");
    }));
  }
  return report;
}

}  // namespace

Report report_polynomial(const AnyPolynomial& f, const Session& session) {
  return std::visit([&](const auto& held) { return report_with_factors(held, session); }, f);
}

}  // namespace exalin::cli
