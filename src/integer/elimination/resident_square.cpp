#include "integer/elimination/resident_square.hpp"

#include <exalin/elimination.hpp>

#include "integer/elimination/primes.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

class SquareInPlace final : public ResidentSquare {
 public:
  explicit SquareInPlace(const IntegerMatrix& a) : a_(a) {}

  [[nodiscard]] std::uint64_t determinant_modulo(std::uint64_t prime,
                                                 const Context& context) const override {
    return to_word(determinant(to_ring(a_, prime_field(prime), context), context));
  }

 private:
  const IntegerMatrix& a_;
};

}  // namespace

std::unique_ptr<ResidentSquare> resident_square(const IntegerMatrix& a, const Context& context) {
  std::unique_ptr<ResidentSquare> copy = visit_entries(a, [&](const auto* all) {
    return executor_of(context).try_resident_square({all, a.rows()});
  });
  if (copy) return copy;
  return std::make_unique<SquareInPlace>(a);
}

}  // namespace exalin::detail
