#pragma once
#include "backend/executor.hpp"

namespace exalin::detail {

/// Leaves all work and advice to a back end. The resumable and the distributed version add to
/// this, so each serves with any back end.
class ForwardingExecutor : public Executor {
 public:
  explicit ForwardingExecutor(Executor& back_end) : back_end_(&back_end) {}
  void forward_to(Executor& back_end) { back_end_ = &back_end; }

  bool try_product(const Operands& product, Sign sign, const Context& context) override {
    return back_end_->try_product(product, sign, context);
  }
  [[nodiscard]] std::optional<Pivots> try_elimination(const Block& a, const PanelRoom& next_inverse,
                                                      const Context& context) override {
    return back_end_->try_elimination(a, next_inverse, context);
  }
  [[nodiscard]] std::unique_ptr<ResidentSquare> try_resident_square(
      const IntegerSquare& a) override {
    return back_end_->try_resident_square(a);
  }
  [[nodiscard]] std::unique_ptr<ResidentFactor> resident_factor(std::size_t rows, std::size_t cols,
                                                                int largest) override {
    return back_end_->resident_factor(rows, cols, largest);
  }
  [[nodiscard]] ProductCosts costs(Layout layout) const override {
    return back_end_->costs(layout);
  }
  [[nodiscard]] PrimeRanges cheapest_primes() const override {
    return back_end_->cheapest_primes();
  }
  [[nodiscard]] bool wants_split() const override { return back_end_->wants_split(); }

 private:
  Executor* back_end_;
};

}  // namespace exalin::detail
