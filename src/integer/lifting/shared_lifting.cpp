#include "integer/lifting/shared_lifting.hpp"

#include <exalin/elimination.hpp>

#include <algorithm>

#include "core/limits.hpp"
#include "core/parallel.hpp"
#include "integer/lifting/tuning.hpp"
#include "integer/product/arithmetic.hpp"
#include "integer/storage/entries.hpp"
#include "ring/chinese_remainder.hpp"

namespace exalin::detail {
namespace {

enum class LiftingRequest : std::uint8_t { base, start, lift, weighted_sum, read, solve_rows };

// Finding the terms of Chinese remaindering is most of its work, and each process can do that for
// its own modulus.
ModulusTree tree_of_powers(std::vector<Integer> bases, std::size_t exponent) {
  for (Integer& base : bases) base = power(base, exponent);
  return ModulusTree(std::move(bases));
}

// One process's part of a shared expansion.
struct LiftingLane {
  bool lift(std::size_t steps, const Context& context) const {
    expansion->reserve(steps);
    while (expansion->steps() < steps) {
      if (!expansion->step(context)) return false;
    }
    return true;
  }

  // The entries times `weight`, row by row.
  [[nodiscard]] std::vector<Integer> read(std::size_t steps, const Integer& weight,
                                          const Integer& modulus, const Context& context) const {
    constexpr std::size_t width = 64;
    const std::size_t pieces = (rank + width - 1) / width;
    std::vector<Integer> values(rows * rank);
    parallel_for(context, rows * pieces, [&](std::size_t task) {
      const std::size_t row = task / pieces;
      const std::size_t col = task % pieces * width;
      const auto piece = std::span(values).subspan(row * rank + col, std::min(width, rank - col));
      expansion->read(piece, row, col, steps);
      for (Integer& value : piece) value = mod(value * weight, modulus);
    });
    return values;
  }

  std::unique_ptr<Expansion> expansion;
  std::size_t rows = 0;
  std::size_t rank = 0;
};

class LiftingService final : public Service {
 public:
  // A may yet prove singular, so only one prime is tried until process 0 asks for the base.
  LiftingService(Archive& setup, ServicePlace place, const Context& context) : place_(place) {
    setup(a_, taken_);
    rank_ = a_.rows();
    try_next_prime(context);
  }

  Bytes answer(Archive& request, const Context& context) override {
    LiftingRequest kind{};
    request(kind);
    IntegerMatrix b;
    Integer multiplier;
    switch (kind) {
      case LiftingRequest::base:
        while (!system_) try_next_prime(context);
        return to_bytes(system_->lifter().base());
      case LiftingRequest::start:
        request(b, multiplier);
        lane_ = {system_->lifter().start(b, multiplier, context), b.rows(), rank_};
        return {};
      case LiftingRequest::lift:
        return to_bytes(lane_.lift(request.number(0), context));
      case LiftingRequest::weighted_sum: {
        std::vector<std::int16_t> weights;
        request(weights);
        return to_bytes(lane_.expansion->weighted_sum(weights, system_->lifter().base()));
      }
      case LiftingRequest::read: {
        std::size_t steps = 0;
        Integer modulus;
        request(steps, multiplier, modulus);
        return to_bytes(lane_.read(steps, multiplier, modulus, context));
      }
      case LiftingRequest::solve_rows:
        break;
    }
    request(b, multiplier);
    Fractions result(b.rows(), rank_);
    const std::size_t size = request.number(0);
    const bool is_solved =
        b.rows() == 0 || system_->solve_rows(b, multiplier, size, result, 0, context);
    return to_bytes(is_solved, result);
  }

 private:
  // The primes other than that of process 0 are dealt out in turn.
  void try_next_prime(const Context& context) {
    std::uint64_t own = 0;
    for (std::size_t process = 1; process < place_.processes; ++process) {
      std::uint64_t prime = primes_.next();
      if (taken_ == prime) prime = primes_.next();
      if (process == place_.process) own = prime;
    }
    Matrix square = to_ring(a_, prime_field(own), context);
    if (square.cols() > rank_) square = select_columns(block_of(square), all_positions(rank_));
    const std::optional<Matrix> found = inverse(square, context);
    if (found) system_.emplace(std::move(a_), *found, context);
  }

  ServicePlace place_;
  IntegerMatrix a_;
  Integer taken_;
  RemainderPrimes primes_;
  std::optional<LiftedSystem> system_;
  std::size_t rank_ = 0;
  LiftingLane lane_;
};

}  // namespace

class SharedLifter::SharedExpansion final : public Expansion {
 public:
  SharedExpansion(const SharedLifter& lifter, const IntegerMatrix& b, const Integer& multiplier,
                  const Context& context)
      : lifter_(lifter) {
    static_cast<void>(
        others().ask(others().for_all(to_bytes(LiftingRequest::start, b, multiplier)), [&] {
          own_ = {lifter.own_->start(b, multiplier, context), b.rows(), lifter.rank_};
        }));
  }

  void reserve(std::size_t steps) override { goal_ = steps; }

  // The processes run ahead, but not beyond the steps that were reserved.
  bool step(const Context& context) override {
    if (++steps_ <= own_.expansion->steps()) return true;
    const std::size_t steps = std::min(goal_, steps_ - 1 + lifter_.steps_per_request_);
    const std::vector<std::uint8_t> verdicts =
        others().collect(others().for_all(to_bytes(LiftingRequest::lift, steps)),
                         [&]() -> std::uint8_t { return own_.lift(steps, context); });
    return std::ranges::count(verdicts, 0) == 0;
  }

  Integer weighted_sum(std::span<const std::int16_t> weights, const Integer& /*base*/) override {
    const Bytes request =
        to_bytes(LiftingRequest::weighted_sum, std::vector(weights.begin(), weights.end()));
    std::optional<ModulusTree> combine;
    std::vector<Integer> sums = others().collect(others().for_all(request), [&] {
      combine.emplace(tree_of_powers(lifter_.bases_, steps_));
      return own_.expansion->weighted_sum(weights, lifter_.bases_.front());
    });
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] *= combine->weight(k, 1);
    return combine->join(std::move(sums));
  }

  bool prepare_to_read(std::size_t steps, const Integer& factor, const Context& context) override {
    const ModulusTree& combine = combine_.emplace(tree_of_powers(lifter_.bases_, steps));
    std::vector<Bytes> requests(lifter_.processes());
    for (std::size_t k = 1; k < requests.size(); ++k) {
      requests[k] =
          to_bytes(LiftingRequest::read, steps, combine.weight(k, factor), combine.modulus(k));
    }
    parts_ = others().collect(requests, [&] {
      return own_.read(steps, combine.weight(0, factor), combine.modulus(0), context);
    });
    return true;
  }

  void read(std::span<Integer> values, std::size_t row, std::size_t first_col,
            std::size_t /*steps*/) const override {
    for (std::size_t j = 0; j < values.size(); ++j) {
      std::vector<Integer> terms(parts_.size());
      for (std::size_t k = 0; k < parts_.size(); ++k) {
        terms[k] = parts_[k][row * lifter_.rank_ + first_col + j];
      }
      values[j] = combine_->join(std::move(terms));
    }
  }

 private:
  [[nodiscard]] const RemoteService& others() const { return lifter_.others_; }

  const SharedLifter& lifter_;
  LiftingLane own_;
  std::size_t goal_ = 0;
  std::optional<ModulusTree> combine_;
  std::vector<std::vector<Integer>> parts_;
};

SharedLifter::SharedLifter(WorkSharing& sharing, const IntegerMatrix& a, const Integer& own_prime)
    : others_(sharing, ServiceKind::lifting, to_bytes(a, own_prime)), rank_(a.rows()) {}

void SharedLifter::join(const Lifter& own, double step_nanoseconds) {
  own_ = &own;
  steps_per_request_ = static_cast<std::size_t>(
      std::clamp(tuning::request_nanoseconds / step_nanoseconds, 1.0, 256.0));
  bases_ =
      others_.collect(others_.for_all(to_bytes(LiftingRequest::base)), [&] { return own.base(); });
}

Integer SharedLifter::base() const { return product_of(bases_); }

std::unique_ptr<Expansion> SharedLifter::start(const IntegerMatrix& b, const Integer& multiplier,
                                               const Context& context) const {
  return std::make_unique<SharedExpansion>(*this, b, multiplier, context);
}

bool SharedLifter::solve_batches(std::span<const IntegerMatrix> batches, const Integer& multiplier,
                                 std::size_t size, Fractions& result, std::size_t first_row,
                                 const std::function<bool()>& solve_first) const {
  std::vector<Bytes> requests(processes());
  for (std::size_t k = 1; k < processes(); ++k) {
    requests[k] = to_bytes(LiftingRequest::solve_rows, batches[k], multiplier, size);
  }
  bool is_solved = false;
  const std::vector<Bytes> answers =
      others_.ask(std::move(requests), [&] { is_solved = solve_first(); });
  std::size_t row = first_row + batches[0].rows();
  for (std::size_t k = 1; k < processes() && is_solved; ++k) {
    Fractions part(0, rank_);
    from_bytes(answers[k], is_solved, part);
    for (std::size_t i = 0; i < batches[k].rows(); ++i, ++row) {
      std::ranges::move(part.row(i), result.row(row).begin());
      result.denominators[row] = std::move(part.denominators[i]);
    }
  }
  return is_solved;
}

std::unique_ptr<Service> lifting_service(Archive& setup, ServicePlace place,
                                         const Context& context) {
  return std::make_unique<LiftingService>(setup, place, context);
}

}  // namespace exalin::detail
