#include "integer/polynomial/krylov.hpp"

#include <exalin/elimination.hpp>

#include <algorithm>

#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/random_streams.hpp"
#include "dense/storage/block.hpp"
#include "integer/polynomial/tuning.hpp"
#include "integer/product/digits.hpp"
#include "integer/product/padded_rows.hpp"

namespace exalin::detail {
namespace {

// `vectors` has the last vector first and u at the end, so the relation starts with its leading
// coefficient.
std::optional<std::vector<Integer>> monic_relation(const Matrix& vectors, const Context& context) {
  const Matrix relations = left_kernel(vectors, context);
  if (relations.rows() != 1 || relations.at(0, 0) != 1) return std::nullopt;
  std::vector<Integer> coefficients = std::move(relations.to_rows()[0]);
  std::ranges::reverse(coefficients);
  return coefficients;
}

}  // namespace

KrylovPolynomials::KrylovPolynomials(const IntegerMatrix& a, std::size_t degree,
                                     const Context& context)
    : size_(a.rows()), degree_(degree) {
  const BinaryDigits digits(a.bit_length());
  matrix_ = executor_of(context).resident_factor(size_, size_, digits.largest);
  std::vector<std::int16_t> row(size_);
  for (std::size_t i = 0; i < size_; ++i) {
    digits.split(row.data(), size_, a, i * size_, size_);
    matrix_->set_row(i, row.data());
  }
}

double KrylovPolynomials::bytes_per_prime() const {
  return 2 * static_cast<double>(degree_ + 1) * static_cast<double>(size_);
}

std::size_t KrylovPolynomials::batch_size() const {
  const double tiles = tuning::krylov_bytes / (tuning::krylov_primes * bytes_per_prime());
  return tuning::krylov_primes * static_cast<std::size_t>(std::clamp(tiles, 1.0, 4.0));
}

double KrylovPolynomials::batch_bytes() const {
  return static_cast<double>(batch_size() + 2) * bytes_per_prime();
}

ResidueLists KrylovPolynomials::modulo(std::span<const std::uint64_t> primes,
                                       std::span<const std::vector<std::uint64_t>> weights,
                                       const Context& context) const {
  ResidueLists result(primes.size());
  const std::uint64_t largest = std::ranges::max(primes);
  if (largest >> 16 != 0) return result;
  const IntegerKernels& kernel = integer_kernels();
  const DigitRows latest(primes.size(), size_ + 1);
  const SumRows images(primes.size(), size_);
  std::vector<Matrix> vectors;
  for (std::size_t t = 0; t < primes.size(); ++t) {
    vectors.emplace_back(prime_field(primes[t]), degree_ + 1, size_);
    Random random = random_stream(context.seed, RandomUse::krylov_starts, primes[t]);
    std::generate_n(images.row(t), size_, [&] { return random.below(primes[t]); });
  }
  for (std::size_t row = degree_ + 1; row-- > 0;) {
    poll(context);
    for (std::size_t t = 0; t < primes.size(); ++t) {
      kernel.centre(latest.row(t), images.row(t), size_, static_cast<double>(primes[t]));
      std::fill_n(images.row(t), size_, 0.0);
      kernel.reduce(reinterpret_cast<std::uint16_t*>(block_of(vectors[t]).row_data(row)),
                    latest.row(t), 2, size_, static_cast<std::int32_t>(primes[t]));
      if (weights[t].empty()) continue;
      for (std::size_t j = 0; j < size_; ++j) {
        images.row(t)[j] =
            latest.row(t)[j] * static_cast<double>(static_cast<std::int32_t>(weights[t][j]));
      }
      kernel.centre(latest.row(t), images.row(t), size_, static_cast<double>(primes[t]));
      std::fill_n(images.row(t), size_, 0.0);
    }
    if (row == 0) break;
    matrix_->add_product(
        images.row(0), images.stride(),
        {latest.row(0), latest.stride(), primes.size(), static_cast<int>(largest / 2)}, context);
  }
  for (std::size_t t = 0; t < primes.size(); ++t) result[t] = monic_relation(vectors[t], context);
  return result;
}

}  // namespace exalin::detail
