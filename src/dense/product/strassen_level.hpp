#pragma once
#include <array>
#include <functional>
#include <memory>

#include "dense/storage/linear_combinations.hpp"

namespace exalin::detail {

/// Stands for adding AB to C, or subtracting it.
struct Operands {
  Block c;
  ConstBlock a;
  ConstBlock b;
};

/// One halving of a product by Strassen-Winograd: seven terms, and three edges. It keeps its
/// temporaries for the next product of that shape, as fresh memory is slow to get.
class StrassenLevel {
 public:
  static constexpr std::size_t term_count = 7;
  /// Has to accumulate the term, and then call `pass_on`. Or neither, if an earlier run did both.
  using Visit = std::function<void(const Operands& term, const std::function<void()>& pass_on)>;

  StrassenLevel();

  /// The whole product, on the calling thread.
  void run(const Operands& whole, Sign sign, const Context& context);

  /// Checkpoints rely on the order and the meaning of these terms.
  void for_each_term(const Operands& whole, const Context& context, const Visit& visit);
  /// Over GF(p) and Z/n, on the calling thread.
  void accumulate_term(const Operands& term, Sign sign, const Context& context);
  /// What the halves leave over. Each may be empty.
  [[nodiscard]] static std::array<Operands, 3> edges(const Operands& whole);

  /// All that a term hands to the later ones, besides C. It is zero between products.
  [[nodiscard]] Matrix& carry() { return carry_; }

 private:
  Matrix left_;
  Matrix right_;
  Matrix carry_;
  std::unique_ptr<StrassenLevel> inner_;
};

}  // namespace exalin::detail
