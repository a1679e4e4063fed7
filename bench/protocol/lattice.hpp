#pragma once
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include "protocol/timing.hpp"

namespace bench {

/// A reduced basis. There are many right ones, so it is
/// judged by its quality and by the volume of its lattice.
class ReducedBasis {
 public:
  /// Longer entries lose their low bits, all alike. Only the volume is then reliable.
  static constexpr std::size_t most_bits = 1000;

  /// `entry(i, j)` gives the value, and the residue modulo the fingerprint's prime.
  ReducedBasis(
      std::size_t rows, std::size_t cols,
      const std::function<std::pair<double, std::uint64_t>(std::size_t, std::size_t)>& entry)
      : residues_(rows, std::vector<std::uint64_t>(cols)), mu_(rows) {
    std::vector<std::vector<long double>> orthogonal;
    for (std::size_t i = 0; i < rows; ++i) {
      std::vector<long double> row(cols);
      for (std::size_t j = 0; j < cols; ++j) std::tie(row[j], residues_[i][j]) = entry(i, j);
      for (std::size_t k = 0; k < i; ++k) {
        mu_[i].push_back(dot(row, orthogonal[k]) / norms_[k]);
        for (std::size_t j = 0; j < cols; ++j) row[j] -= mu_[i][k] * orthogonal[k][j];
      }
      norms_.push_back(dot(row, row));
      orthogonal.push_back(std::move(row));
    }
  }

  /// Up to the rounding errors of long doubles.
  [[nodiscard]] bool looks_reduced(double delta) const {
    constexpr double slack = 1e-4;
    for (std::size_t i = 1; i < norms_.size(); ++i) {
      for (const long double mu : mu_[i]) {
        if (!(std::abs(mu) < 0.5 + slack)) return false;
      }
      if (norms_[i] < (delta - slack - mu_[i].back() * mu_[i].back()) * norms_[i - 1]) return false;
    }
    return true;
  }

  /// Prints the root Hermite factor, and returns the fingerprint of the Gram determinant.
  [[nodiscard]] Fingerprint report() const {
    const auto n = static_cast<long double>(norms_.size());
    long double mean = 0;
    for (const long double norm : norms_) mean += std::log(norm) / n;
    std::printf("hermite %.6Lf\n", std::exp((std::log(norms_[0]) - mean) / (2 * n)));
    return fingerprint_of(gram_determinant());
  }

 private:
  static constexpr std::uint64_t prime = Fingerprint::prime;

  static long double dot(const std::vector<long double>& a, const std::vector<long double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0L);
  }
  static std::uint64_t times(std::uint64_t a, std::uint64_t b) {
    return static_cast<std::uint64_t>(__uint128_t{a} * b % prime);
  }
  static std::uint64_t inverse(std::uint64_t a) {
    std::uint64_t result = 1;
    for (std::uint64_t exponent = prime - 2; exponent > 0; exponent /= 2, a = times(a, a)) {
      if (exponent % 2 == 1) result = times(result, a);
    }
    return result;
  }
  static std::uint64_t dot(const std::vector<std::uint64_t>& a,
                           const std::vector<std::uint64_t>& b) {
    std::uint64_t sum = 0;
    for (std::size_t j = 0; j < a.size(); ++j) sum = (sum + times(a[j], b[j])) % prime;
    return sum;
  }

  // The product of the norms in Gram-Schmidt's process modulo the prime.
  [[nodiscard]] std::uint64_t gram_determinant() const {
    std::vector<std::vector<std::uint64_t>> rows = residues_;
    std::uint64_t product = 1;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const std::uint64_t norm = dot(rows[k], rows[k]);
      const std::uint64_t scale = prime - inverse(norm);
      product = times(product, norm);
      for (std::size_t i = k + 1; i < rows.size(); ++i) {
        const std::uint64_t factor = times(dot(rows[i], rows[k]), scale);
        for (std::size_t j = 0; j < rows[i].size(); ++j) {
          rows[i][j] = (rows[i][j] + times(factor, rows[k][j])) % prime;
        }
      }
    }
    return product;
  }

  std::vector<std::vector<std::uint64_t>> residues_;
  std::vector<std::vector<long double>> mu_;
  std::vector<long double> norms_;
};

}  // namespace bench
