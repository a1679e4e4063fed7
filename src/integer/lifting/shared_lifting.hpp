#pragma once
#include "integer/lifting/lifted_system.hpp"
#include "integer/lifting/work_sharing.hpp"

namespace exalin::detail {

/// Lifting on several processes, each with a prime of its own. The base is the product of their
/// bases, so each takes its part of the steps. They meet only in the Chinese remainder theorem.
class SharedLifter final : public Lifter {
 public:
  /// The others begin to prepare A, with primes other than this one.
  SharedLifter(WorkSharing& sharing, const IntegerMatrix& a, const Integer& own_prime);
  /// Waits for them. `own` is for the same A, and outlives this object.
  void join(const Lifter& own, double step_nanoseconds);

  [[nodiscard]] Integer base() const override;
  [[nodiscard]] std::unique_ptr<Expansion> start(const IntegerMatrix& b, const Integer& multiplier,
                                                 const Context& context) const override;

  [[nodiscard]] std::size_t processes() const { return others_.processes(); }
  /// For many right sides it is better that each process takes some. `solve_rows` on the others,
  /// with the batches after the first, whose results go one after the other from `first_row` on.
  [[nodiscard]] bool solve_batches(std::span<const IntegerMatrix> batches,
                                   const Integer& multiplier, std::size_t size, Fractions& result,
                                   std::size_t first_row,
                                   const std::function<bool()>& solve_first) const;

 private:
  class SharedExpansion;

  RemoteService others_;
  std::size_t rank_;
  const Lifter* own_ = nullptr;
  std::vector<Integer> bases_;  // By process.
  std::size_t steps_per_request_ = 1;
};

[[nodiscard]] std::unique_ptr<Service> open_lifting_service(Archive& setup, ServicePlace place,
                                                            const Context& context);
inline constexpr ServiceKind lifting_service{2, open_lifting_service};

}  // namespace exalin::detail
