#pragma once
#include <functional>

#include "core/step.hpp"
#include "dense/strassen_level.hpp"

namespace exalin::detail {

/// Work on blocks, cut into pieces between which a step can save. It is part of the step's state.
/// On resuming, the same calls are made again, and the pieces that were done are passed over.
class Pieces {
 public:
  /// For an active step, with the estimated time of all its work.
  Pieces(Step& step, double nanoseconds, const Context& context);

  /// Whether work of this estimated time should be more than one piece.
  [[nodiscard]] bool is_too_long(double nanoseconds) const { return nanoseconds > longest_; }
  void run(const std::function<void()>& piece);
  /// As `accumulate_product`. The pieces are the terms of Strassen-Winograd, so that a product
  /// does the same work whether it is cut or not.
  void accumulate_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b);
  /// Counts from 0 again, once the rest of the state tells what has been done.
  void restart() { done_ = seen_ = 0; }

  void transfer(Archive& archive);

 private:
  Pieces(Step& step, const Context& context, double longest);
  void accumulate_terms(const Operands& whole, Sign sign);
  /// Within a piece. It is cut in turn if it is too long.
  void accumulate_term(const Operands& term, Sign sign);

  Step& step_;
  const Context& context_;
  double longest_;  // In nanoseconds. It is saved, as it decides the cuts.
  std::size_t done_ = 0;
  std::size_t seen_ = 0;
  bool is_inner_ = false;
  // While the terms of a product are under way: their temporaries, and the pieces of the latest.
  StrassenLevel level_;
  std::unique_ptr<Pieces> inner_;
};

/// `product`, as a step.
[[nodiscard]] Matrix resumable_product(const ConstBlock& a, const ConstBlock& b,
                                       const Context& context);

}  // namespace exalin::detail
