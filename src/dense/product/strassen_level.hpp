#pragma once
#include <array>
#include <functional>

#include "backend/requests.hpp"
#include "dense/storage/linear_combinations.hpp"

namespace exalin::detail {

/// One halving of a product by Strassen-Winograd: seven terms, and three edges. It keeps its
/// temporaries for the next product of that shape, as fresh memory is slow to get.
class StrassenLevel {
 public:
  static constexpr std::size_t term_count = 7;
  /// Has to accumulate the term, and then call `pass_on`. Or neither, if an earlier run did both.
  using Visit = std::function<void(const Operands& term, const std::function<void()>& pass_on)>;

  StrassenLevel();

  /// Checkpoints rely on the order and the meaning of these terms.
  void for_each_term(const Operands& whole, const Context& context, const Visit& visit);
  /// What the halves leave over. Each may be empty.
  [[nodiscard]] static std::array<Operands, 3> edges(const Operands& whole);

  /// All that a term hands to the later ones, besides C. It is zero between products.
  [[nodiscard]] Matrix& carry() { return carry_; }

 private:
  Matrix left_;
  Matrix right_;
  Matrix carry_;
};

}  // namespace exalin::detail
