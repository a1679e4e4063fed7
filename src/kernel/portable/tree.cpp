#include "kernel/generic/tree.hpp"
#include "kernel/portable/instruction_set.hpp"

namespace exalin::detail::portable {
namespace {

class PortablePacker {
 public:
  using Doubles = generic::Vector<double, 16>;

  static unsigned at_most(Doubles a, Doubles b) {
    return static_cast<unsigned>(a[0] <= b[0]) | static_cast<unsigned>(a[1] <= b[1]) << 1;
  }

  explicit PortablePacker(unsigned mask)
      : count((mask + 1) / 2), stays_(Words{} - std::uint64_t{mask & 1}) {}
  Doubles operator()(Doubles lanes) const {
    const auto second = generic::as<Words>(Doubles{lanes[1], lanes[1]});
    return generic::as<Doubles>((generic::as<Words>(lanes) & stays_) | (second & ~stays_));
  }

  unsigned count;

 private:
  using Words = generic::Vector<std::uint64_t, 16>;
  Words stays_;
};

}  // namespace

void install_tree(KernelTable& table) { table.expand_tree = generic::expand_tree<PortablePacker>; }

}  // namespace exalin::detail::portable
