#pragma once
#include <array>
#include <memory>
#include <string>
#include <string_view>

#include "backend/forwarding_executor.hpp"
#include "core/pinned.hpp"
#include "core/step.hpp"
#include "dense/product/product_driver.hpp"

namespace exalin::detail {

/// As `pinned`, for a constant that each layout has its own of.
template <class Number>
[[nodiscard]] Number pinned_for(Layout layout, std::string_view name, Number value,
                                const Context& context) {
  constexpr std::array layouts{"bits ", "trits ", "u8 ", "u16 ", "u32 ", "u64 ", "words "};
  return pinned(context, layouts.at(static_cast<std::size_t>(layout)) + std::string(name), value);
}

/// Cuts work on blocks of one ring into pieces between which a step can save, and hands those to
/// the back end. It is part of the step's state. The pieces of a product are the terms of
/// Strassen-Winograd, so that it does the same work whether it is cut or not.
class ResumableExecutor final : public ForwardingExecutor, private ProductDriver {
 public:
  /// For an active step, with the estimated time of all its work.
  ResumableExecutor(Step& step, const RingData& ring, double nanoseconds, const Context& context);

  /// The step's context with this executor. It is for the calling thread only.
  [[nodiscard]] const Context& context() const { return cutting_; }
  void transfer(Archive& archive);
  /// The position of the latest stage, which a step with stages adds to its state.
  [[nodiscard]] std::size_t& stage() { return stage_; }

  bool try_product(const Operands& product, Sign sign, const Context& context) override;
  [[nodiscard]] bool is_too_long(std::size_t rows, std::size_t depth,
                                 std::size_t cols) const override;
  [[nodiscard]] const Context& uncut(const Context& /*context*/) const override { return context_; }
  [[nodiscard]] bool begin_piece() override { return seen_++ >= done_; }
  void end_piece() override;
  [[nodiscard]] bool begin_stage(std::size_t position) override;
  [[nodiscard]] bool has_reached(std::size_t position) const override { return position <= stage_; }

 private:
  [[nodiscard]] std::optional<Halves> halves(const Operands& whole) const override;
  void accumulate(const Operands& part, Sign sign) override;
  void accumulate_term(const Operands& term, Sign sign,
                       const std::function<void()>& pass_on) override;
  bool begin_terms() override;
  void end_terms() override;

  /// For the terms of a product.
  [[nodiscard]] std::unique_ptr<ResumableExecutor> make_inner() const;
  /// Counts from 0 again, once the rest of the state tells what has been done.
  void restart() { done_ = seen_ = 0; }

  Step& step_;
  const RingData& ring_;
  Context cutting_;
  ProductCosts costs_;
  double longest_;  // In nanoseconds. It is saved, as it decides the cuts.
  std::size_t stage_ = 0;
  std::size_t done_ = 0;
  std::size_t seen_ = 0;
  bool is_inner_ = false;
  // While the terms of a product are under way: the pieces of the latest, and the temporaries of
  // those that need none.
  std::unique_ptr<ResumableExecutor> inner_;
  std::unique_ptr<SerialDriver> whole_terms_;
};

}  // namespace exalin::detail
