#include <flint/ulong_extras.h>

#include <algorithm>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/step.hpp"
#include "integer/digit_product.hpp"
#include "integer/digits.hpp"
#include "integer/entries.hpp"
#include "integer/product.hpp"
#include "integer/transfer.hpp"
#include "kernel/tuning.hpp"
#include "kernel/tuning_integer.hpp"

namespace exalin::detail {
namespace {

// Primes below 2^15 whose product is more than twice any number of the given length. Residues are
// centred, and kept as one row for each prime, with the entries of a matrix one after another.
class ResidueSystem {
 public:
  explicit ResidueSystem(std::size_t bits) {
    const auto take = [&](ulong candidate) {
      if (n_is_prime(candidate) == 0) return;
      primes_.push_back(candidate);
      modulus_ *= candidate;
      largest_ = std::max(largest_, static_cast<int>(candidate / 2));
    };
    const auto is_short = [&] { return modulus_.bit_length() < bits + 2; };
    for (ulong p = tuning::largest_unsplit_modulus; p > 1024 && is_short(); --p) take(p);
    for (ulong p = tuning::largest_unsplit_modulus + 1; is_short(); ++p) take(p);
  }

  [[nodiscard]] const std::vector<ulong>& primes() const { return primes_; }

  /// With `is_weighted`, each residue is divided by the product of the other primes, as `join`
  /// needs it.
  [[nodiscard]] DigitRows split(const IntegerMatrix& a, std::size_t bits, bool is_weighted,
                                const Context& context) const {
    const BinaryDigits binary(bits);
    const DigitRows powers(primes_.size(), binary.count);
    for (std::size_t i = 0; i < primes_.size(); ++i) {
      const ulong p = primes_[i];
      ulong power = is_weighted ? n_invmod(fmpz_fdiv_ui(raw(modulus_ / p), p), p) : 1;
      for (std::size_t t = 0; t < binary.count; ++t, power = (power << tuning::digit_bits) % p) {
        powers.row(i)[t] = static_cast<std::int16_t>(power > p / 2 ? power - p : power);
      }
    }
    const std::size_t size = a.rows() * a.cols();
    DigitRows residues(primes_.size(), size + 1);
    parallel_ranges(context, size, tuning::residue_batch, [&](auto first, auto count) {
      const DigitRows digits(binary.count, count);
      binary.split(digits.row(0), digits.stride(), a, first, count);
      RightFactor right(binary.count, count, binary.largest);
      for (std::size_t t = 0; t < binary.count; ++t) right.set_row(t, digits.row(t));
      const SumRows sums(primes_.size(), count);
      right.add_product(sums.row(0), sums.stride(),
                        {powers.row(0), powers.stride(), primes_.size(), largest_}, context);
      for (std::size_t i = 0; i < primes_.size(); ++i) {
        integer_kernels().centre(residues.row(i) + first, sums.row(i), count,
                                 static_cast<double>(primes_[i]));
      }
    });
    return residues;
  }

  void join(IntegerMatrix& c, const DigitRows& weighted_residues, const Context& context) const {
    const BinaryDigits binary(modulus_.bit_length());
    const DigitRows cofactors(binary.count, primes_.size());
    for (std::size_t i = 0; i < primes_.size(); ++i) {
      binary.split(cofactors.row(0) + i, cofactors.stride(), modulus_ / primes_[i]);
    }
    parallel_ranges(
        context, c.rows() * c.cols(), tuning::residue_batch, [&](auto first, auto count) {
          RightFactor right(primes_.size(), count, largest_);
          for (std::size_t i = 0; i < primes_.size(); ++i) {
            right.set_row(i, weighted_residues.row(i) + first);
          }
          const SumRows sums(binary.count, count);
          right.add_product(sums.row(0), sums.stride(),
                            {cofactors.row(0), cofactors.stride(), binary.count, binary.largest},
                            context);
          visit_entries(c, [&](auto* all) {
            Integer sum;
            Integer value;
            for (std::size_t j = 0; j < count; ++j) {
              join_binary_digits(sum, sums.row(0) + j, sums.stride(), binary.count);
              fmpz_smod(raw(value), raw(sum), raw(modulus_));
              store(all[first + j], value);
            }
          });
        });
  }

 private:
  std::vector<ulong> primes_;
  Integer modulus_ = 1;
  int largest_ = 0;
};

// Rows of residues in an Archive, without their padding.
struct ResidueRows {
  void transfer(Archive& archive) const {
    for (std::size_t i = 0; i < rows; ++i)
      archive.bytes(residues.row(i), cols * sizeof(std::int16_t));
  }

  const DigitRows& residues;
  std::size_t rows;
  std::size_t cols;
};

}  // namespace

IntegerMatrix product_by_residues(const IntegerFactors& factors, const Context& context) {
  const std::size_t m = factors.a.rows();
  const std::size_t k = factors.a.cols();
  const std::size_t n = factors.b.cols();
  const ResidueSystem system(factors.product_bits());
  const std::size_t primes = system.primes().size();
  require_memory(context,
                 integer_matrix_bytes(primes, m * k + k * n + m * n, 15) + stored_bytes(factors.a) +
                     stored_bytes(factors.b) +
                     integer_matrix_bytes(m, n, static_cast<double>(factors.product_bits())),
                 "the product");
  const DigitRows a = system.split(factors.a, factors.a_bits, true, context);
  const DigitRows b = system.split(factors.b, factors.b_bits, false, context);
  const DigitRows c(primes, m * n);

  const auto multiply_modulo = [&](std::size_t index) {
    const auto prime = static_cast<int>(system.primes()[index]);
    RightFactor right(k, n, prime / 2);
    for (std::size_t i = 0; i < k; ++i) right.set_row(i, b.row(index) + i * n);
    parallel_ranges(context, m, 2 * tuning::digit_task_rows, [&](auto first, auto rows) {
      const SumRows sums(rows, n);
      right.add_product(sums.row(0), sums.stride(), {a.row(index) + first * k, k, rows, prime / 2},
                        context);
      for (std::size_t i = 0; i < rows; ++i) {
        integer_kernels().centre(c.row(index) + (first + i) * n, sums.row(i), n, prime);
      }
    });
  };
  const auto multiply_round = [&](std::size_t done, std::size_t count) {
    report_progress(context, "product", static_cast<double>(done) / static_cast<double>(primes));
    parallel_for(context, count, [&](std::size_t index) { multiply_modulo(done + index); });
  };
  Step step(context, factors.nanoseconds, "product by residues", factors.a, factors.b,
            system.primes());
  const ResidueRows found{c, primes, m * n};
  step.run_in_rounds(primes, thread_count(context), multiply_round, found);
  IntegerMatrix result = zero_matrix_for_bits(m, n, factors.product_bits());
  system.join(result, c, context);
  return result;
}

}  // namespace exalin::detail
