#include <flint/ulong_extras.h>

#include <algorithm>

#include "backend/cheap_primes.hpp"
#include "backend/executor.hpp"
#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "core/step.hpp"
#include "integer/product/digits.hpp"
#include "integer/product/padded_rows.hpp"
#include "integer/product/product.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/archiving.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

// A row for each prime, with the entries of a matrix one after another.
struct ResidueRows {
  ResidueRows(std::size_t prime_count, std::size_t entry_count)
      : rows(prime_count, entry_count + 1), primes(prime_count), entries(entry_count) {}

  void transfer(Archive& archive) const {
    for (std::size_t i = 0; i < primes; ++i)
      archive.bytes(rows.row(i), entries * sizeof(std::int16_t));
  }

  DigitRows rows;
  std::size_t primes;
  std::size_t entries;
};

// The loops of a product, in rounds between which a step can save. They count their work together,
// so a resumed product runs the same loops, and they pass over what is done.
class LoopsInRounds {
 public:
  LoopsInRounds(Step& step, double nanoseconds, const Context& context)
      : step_(step), nanoseconds_(nanoseconds), context_(context) {}

  // As `request_ranges`.
  void run(std::size_t count, std::size_t grain, std::string_view phase,
           const std::function<void(std::size_t, std::size_t)>& task) {
    const std::size_t start = std::exchange(end_, end_ + count);
    const unsigned threads = thread_count(context_);
    const std::size_t least = grain * threads;
    // Only this thread may report, so there are rounds even if nothing is saved.
    const std::size_t piece = std::min(count / 8, step_.piece_length(count, nanoseconds_, threads));
    const std::size_t round = (piece / least + 1) * least;
    while (done_ < end_) {
      const std::size_t first = done_ - start;
      const std::size_t length = std::min(round, count - first);
      report_progress(context_, phase, static_cast<double>(first) / static_cast<double>(count));
      request_ranges(context_, length, grain,
                     [&](std::size_t offset, std::size_t part) { task(first + offset, part); });
      done_ += length;
      step_.reach();
    }
  }

  void transfer(Archive& archive) { archive(done_); }

 private:
  Step& step_;
  double nanoseconds_;
  const Context& context_;
  std::size_t done_ = 0;
  std::size_t end_ = 0;
};

// Primes below 2^15 whose product is more than twice any number of the given length. Residues are
// centred.
class ResidueSystem {
 public:
  ResidueSystem(std::size_t bits, const Context& context) {
    ResiduePrimes source(executor_of(context).cheapest_primes(), residue_prime_floor);
    while (modulus_.bit_length() < bits + 2) {
      const ulong prime = primes_.emplace_back(source.next());
      modulus_ *= prime;
      largest_ = std::max(largest_, static_cast<int>(prime / 2));
    }
  }

  [[nodiscard]] const std::vector<ulong>& primes() const { return primes_; }

  /// With `is_weighted`, each residue is divided by the product of the other primes, as `join`
  /// needs it.
  void split(const DigitRows& residues, const IntegerMatrix& a, std::size_t bits, bool is_weighted,
             LoopsInRounds& loops, const Context& context) const {
    const BinaryDigits binary(bits);
    const DigitRows powers(primes_.size(), binary.count);
    for (std::size_t i = 0; i < primes_.size(); ++i) {
      const ulong p = primes_[i];
      ulong power = is_weighted ? n_invmod(fmpz_fdiv_ui(raw(modulus_ / p), p), p) : 1;
      for (std::size_t t = 0; t < binary.count; ++t, power = (power << digit_bits) % p) {
        powers.row(i)[t] = static_cast<std::int16_t>(power > p / 2 ? power - p : power);
      }
    }
    loops.run(a.rows() * a.cols(), tuning::residue_batch, "residues", [&](auto first, auto count) {
      const DigitRows digits(binary.count, count);
      binary.split(digits.row(0), digits.stride(), a, first, count);
      const auto right = executor_of(context).resident_factor(binary.count, count, binary.largest);
      for (std::size_t t = 0; t < binary.count; ++t) right->set_row(t, digits.row(t));
      const SumRows sums(primes_.size(), count);
      right->add_product(sums.row(0), sums.stride(),
                         {powers.row(0), powers.stride(), primes_.size(), largest_}, context);
      for (std::size_t i = 0; i < primes_.size(); ++i) {
        integer_kernels().centre(residues.row(i) + first, sums.row(i), count,
                                 static_cast<double>(primes_[i]));
      }
    });
  }

  void join(IntegerMatrix& c, const DigitRows& weighted_residues, LoopsInRounds& loops,
            const Context& context) const {
    const BinaryDigits binary(modulus_.bit_length());
    const DigitRows cofactors(binary.count, primes_.size());
    for (std::size_t i = 0; i < primes_.size(); ++i) {
      binary.split(cofactors.row(0) + i, cofactors.stride(), modulus_ / primes_[i]);
    }
    loops.run(c.rows() * c.cols(), tuning::residue_batch, "Chinese remaindering",
              [&](auto first, auto count) {
                const auto right =
                    executor_of(context).resident_factor(primes_.size(), count, largest_);
                for (std::size_t i = 0; i < primes_.size(); ++i) {
                  right->set_row(i, weighted_residues.row(i) + first);
                }
                const SumRows sums(binary.count, count);
                right->add_product(
                    sums.row(0), sums.stride(),
                    {cofactors.row(0), cofactors.stride(), binary.count, binary.largest}, context);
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

}  // namespace

IntegerMatrix product_by_residues(const IntegerFactors& factors, const Context& context) {
  const std::size_t m = factors.a.rows();
  const std::size_t k = factors.a.cols();
  const std::size_t n = factors.b.cols();
  const ResidueSystem system(factors.product_bits(), context);
  const std::size_t primes = system.primes().size();
  require_memory(context,
                 integer_matrix_bytes(primes, m * k + k * n + m * n, 15) + stored_bytes(factors.a) +
                     stored_bytes(factors.b) +
                     integer_matrix_bytes(m, n, static_cast<double>(factors.product_bits())),
                 "the product");
  Step step(context, factors.nanoseconds, "product by residues", factors.a, factors.b,
            system.primes(), tuning::residue_batch);
  IntegerMatrix result = zero_matrix_for_bits(m, n, factors.product_bits());
  if (step.recall(result)) return result;
  const ResidueRows a(primes, m * k);
  const ResidueRows b(primes, k * n);
  const ResidueRows c(primes, m * n);
  LoopsInRounds loops(step, factors.nanoseconds, context);
  step.resume(loops, a, b, c, result);
  system.split(a.rows, factors.a, factors.a_bits, true, loops, context);
  system.split(b.rows, factors.b, factors.b_bits, false, loops, context);

  const auto multiply_modulo = [&](std::size_t index) {
    const auto prime = static_cast<int>(system.primes()[index]);
    const auto right = executor_of(context).resident_factor(k, n, prime / 2);
    for (std::size_t i = 0; i < k; ++i) right->set_row(i, b.rows.row(index) + i * n);
    request_ranges(context, m, 2 * tuning::digit_task_rows, [&](auto first, auto rows) {
      const SumRows sums(rows, n);
      right->add_product(sums.row(0), sums.stride(),
                         {a.rows.row(index) + first * k, k, rows, prime / 2}, context);
      for (std::size_t i = 0; i < rows; ++i) {
        integer_kernels().centre(c.rows.row(index) + (first + i) * n, sums.row(i), n, prime);
      }
    });
  };
  loops.run(primes, 1, "product", [&](std::size_t first, std::size_t count) {
    for (std::size_t index = first; index < first + count; ++index) multiply_modulo(index);
  });
  system.join(result, c.rows, loops, context);
  step.finish(result);
  return result;
}

}  // namespace exalin::detail
