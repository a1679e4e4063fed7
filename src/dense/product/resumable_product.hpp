#pragma once
#include <functional>

#include "core/step.hpp"
#include "dense/product/strassen_level.hpp"
#include "kernel/tuning.hpp"

namespace exalin::detail {

/// The ring's tuning, with the checkpoint's values for all that cuts work into pieces and panels.
[[nodiscard]] tuning::LayoutTuning pinned_tuning(const RingData& ring, const Context& context);

/// Work on blocks, cut into pieces between which a step can save. It is part of the step's state.
/// On resuming, the same calls are made again, and the pieces that were done are passed over.
/// So whatever decides those calls must be pinned.
class Pieces {
 public:
  /// For an active step, with the estimated time of all its work.
  Pieces(Step& step, const RingData& ring, double nanoseconds, const Context& context);

  /// Whether the work of a product of this shape should be more than one piece.
  [[nodiscard]] bool is_too_long(std::size_t rows, std::size_t depth, std::size_t cols) const;
  void run(const std::function<void()>& piece);
  /// As `accumulate_product`. The pieces are the terms of Strassen-Winograd, so that a product
  /// does the same work whether it is cut or not.
  void accumulate_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b);
  /// Counts from 0 again, once the rest of the state tells what has been done.
  void restart() { done_ = seen_ = 0; }

  void transfer(Archive& archive);

 private:
  /// For the terms of a product.
  [[nodiscard]] std::unique_ptr<Pieces> make_inner() const;
  void accumulate_terms(const Operands& whole, Sign sign);
  /// Within a piece. It is cut in turn if it is too long.
  void accumulate_term(const Operands& term, Sign sign);

  Step& step_;
  const RingData& ring_;
  const Context& context_;
  tuning::LayoutTuning tuned_;
  double longest_;  // In nanoseconds. It is saved, as it decides the cuts.
  std::size_t done_ = 0;
  std::size_t seen_ = 0;
  bool is_inner_ = false;
  // While the terms of a product are under way: their temporaries, and the pieces of the latest.
  StrassenLevel level_;
  std::unique_ptr<Pieces> inner_;
};

/// `product`, as a step. One that has resumed is checked, and made afresh if it is wrong.
[[nodiscard]] Matrix resumable_product(const ConstBlock& a, const ConstBlock& b,
                                       const Context& context);

}  // namespace exalin::detail
