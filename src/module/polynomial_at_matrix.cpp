#include <exalin/matrix_polynomial.hpp>
#include <exalin/memory_budget.hpp>

#include <algorithm>
#include <cmath>
#include <span>

#include "core/limits.hpp"
#include "dense/product/product.hpp"
#include "dense/storage/checks.hpp"
#include "ring/integer_access.hpp"

namespace exalin {
namespace {

using detail::block_of;

constexpr std::string_view evaluation_job = "a polynomial at a matrix";
// The argument, the value so far and the next, and a product's workspace.
constexpr double working_copies = 4;

// About the square root of the number of terms, or as many as half of the memory holds.
std::size_t stored_powers(std::size_t terms, double bytes, const Context& context) {
  const std::size_t memory = detail::machine_memory();
  const auto limit = static_cast<double>(
      context.memory_limit == 0 ? memory : std::min(memory, context.memory_limit));
  const double room = limit / 2 / std::max(bytes, 1.0) - working_copies;
  return static_cast<std::size_t>(
      std::max(1.0, std::min(std::sqrt(static_cast<double>(terms)), room)));
}

// target += c_0 I + c_1 A + c_2 A^2 + ..., where powers[i] is A^(i + 1).
void add_combination(const detail::Block& target, std::span<const Integer> coefficients,
                     const std::vector<Matrix>& powers, const Context& context) {
  for (std::size_t i = 0; i < target.rows; ++i) {
    detail::set(target, i, i, target.ring->add(detail::get(target, i, i), coefficients.front()));
  }
  for (std::size_t i = 1; i < coefficients.size(); ++i) {
    detail::poll(context);
    detail::add_multiple(target, coefficients[i], block_of(powers[i - 1]));
  }
}

}  // namespace

// Paterson and Stockmeyer: Horner's rule in A^k, with polynomials in A as its coefficients.
Matrix evaluate(const Polynomial& f, ConstMatrixView a, const Context& context) {
  const MemoryBudget budget(context);
  detail::require_square(block_of(a), evaluation_job);
  if (f.ring() != a.ring()) {
    throw InvalidArgument(fmt::format("the polynomial is over {}, but the matrix over {}",
                                      f.ring().name(), a.ring().name()));
  }
  const Context inner = detail::without_progress(context);
  if (std::cmp_greater(f.degree(), a.rows())) {
    return evaluate(f % characteristic_polynomial(a, inner), a, context);
  }
  const std::span<const Integer> coefficients = f.coefficients();
  const double bytes = detail::packed_bytes(block_of(a));
  const std::size_t step = stored_powers(coefficients.size(), bytes, context);
  detail::require_memory(context, (static_cast<double>(step) + working_copies) * bytes,
                         evaluation_job);
  Matrix value(a.ring(), a.rows(), a.cols());
  if (f.is_zero()) return value;

  std::vector<Matrix> powers;
  powers.emplace_back(a);
  while (powers.size() < step) {
    powers.push_back(detail::product(block_of(powers.back()), block_of(a), inner));
  }
  // The top piece may reach A^k itself, which saves a product.
  std::size_t first = coefficients.size() < 2 ? 0 : (coefficients.size() - 2) / step * step;
  add_combination(block_of(value), coefficients.subspan(first), powers, inner);
  while (first > 0) {
    detail::report_progress(context, evaluation_job,
                            1 - static_cast<double>(first) / static_cast<double>(f.degree()));
    first -= step;
    value = detail::product(block_of(value), block_of(powers.back()), inner);
    add_combination(block_of(value), coefficients.subspan(first, step), powers, inner);
  }
  return value;
}

}  // namespace exalin
