#include <algorithm>
#include <optional>
#include <utility>

#include "core/limits.hpp"
#include "dense/elimination/block_lu.hpp"
#include "dense/howell/divisibility.hpp"
#include "dense/howell/elimination_over_residues.hpp"

// The Smith diagonal over Z/n. Unit pivots are eliminated, and what remains is divided by its
// content. If that is 1, some entry splits n into coprime parts, which are treated separately.

namespace exalin::detail::over_residues {
namespace {

// A divisor f of n with 1 < f < n and gcd(f, n/f) = 1, if some entry shows one.
std::optional<Integer> find_coprime_split(const ConstBlock& a, const Context& context) {
  const Integer& n = a.ring->characteristic;
  for (std::size_t i = 0; i < a.rows; ++i) {
    poll(context);
    for (std::size_t j = first_nonzero(a, i); j < a.cols; j = first_non_multiple(a, i, j + 1, n)) {
      Integer part = coprime_part(n, get(a, i, j));
      if (part != 1 && part != n) return part;
    }
  }
  return std::nullopt;
}

// The diagonal as divisors of n, with n for zero.
std::vector<Integer> diagonal_ideals(Matrix a, const Context& context) {
  const std::size_t length = std::min(a.rows(), a.cols());
  const Context quiet = saving_without_progress(context);
  std::vector<Integer> diagonal;
  Integer scale = 1;
  for (bool is_first = true; diagonal.size() < length; is_first = false) {
    report_progress(context, "Smith diagonal",
                    static_cast<double>(diagonal.size()) / static_cast<double>(length));
    const Integer n = a.ring().characteristic();
    const Integer common = content(block_of(a), n);
    scale *= common;
    if (common == n) break;
    if (common != 1) {
      a = quotient_modulo(block_of(a), common, n / common, quiet);
    } else if (const auto part = is_first ? std::nullopt : find_coprime_split(block_of(a), quiet)) {
      const auto modulo = [&](const Integer& modulus) {
        return diagonal_ideals(quotient_modulo(block_of(a), 1, modulus, quiet), quiet);
      };
      const std::vector<Integer> one = modulo(*part);
      const std::vector<Integer> other = modulo(n / *part);
      for (std::size_t i = 0; i < one.size(); ++i) diagonal.push_back(scale * one[i] * other[i]);
      break;
    }
    const BlockLu lu(std::move(a), quiet);
    diagonal.insert(diagonal.end(), lu.rank(), scale);
    a = lu.schur_complement();
  }
  diagonal.resize(length, scale);
  return diagonal;
}

}  // namespace

std::vector<Integer> smith_diagonal(Matrix a, const Context& context) {
  const Integer n = a.ring().characteristic();
  std::vector<Integer> diagonal = diagonal_ideals(std::move(a), context);
  for (Integer& entry : diagonal) entry %= n;
  return diagonal;
}

}  // namespace exalin::detail::over_residues
