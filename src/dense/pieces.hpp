#pragma once
#include <functional>

#include "core/step.hpp"
#include "dense/linear.hpp"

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
  /// As `accumulate_product`. The pieces are the terms of Strassen's method, so that a product is
  /// hardly slower for being cut.
  void accumulate_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b);
  /// Counts from 0 again, once the rest of the state tells what has been done.
  void restart() { done_ = seen_ = 0; }

  void transfer(Archive& archive);

 private:
  Pieces(Step& step, const Context& context, double longest);
  void strassen_terms(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b);
  /// A product within a piece, which is cut in turn if it is too long.
  void inner_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b);

  Step& step_;
  const Context& context_;
  double longest_;  // In nanoseconds. It is saved, as it decides the cuts.
  std::size_t done_ = 0;
  std::size_t seen_ = 0;
  // While a term is under way in pieces of its own: those, and its value so far.
  std::unique_ptr<Pieces> inner_;
  Matrix term_;
};

/// `product`, as a step.
[[nodiscard]] Matrix resumable_product(const ConstBlock& a, const ConstBlock& b,
                                       const Context& context);

}  // namespace exalin::detail
