#pragma once
#include <array>
#include <functional>
#include <memory>
#include <optional>

#include "backend/requests.hpp"
#include "dense/product/strassen_level.hpp"

namespace exalin::detail {

using Halves = std::array<Operands, 2>;

/// Cuts the longest dimension: rows at `row_cut`, columns or depth at `col_cut`. It takes the rows
/// too if that is 0.
[[nodiscard]] Halves halves_at(const Operands& whole, std::size_t row_cut, std::size_t col_cut);
/// Near the middle, and on a cache line if it can. Nothing if no dimension can be cut.
[[nodiscard]] std::optional<Halves> aligned_halves(const Operands& whole);

/// One step down from a product that is too large to make at once. A subclass makes the parts.
class ProductDriver {
 public:
  explicit ProductDriver(const Context& context) : context_(context) {}
  ProductDriver(const ProductDriver&) = delete;
  ProductDriver& operator=(const ProductDriver&) = delete;
  virtual ~ProductDriver() = default;

  /// By Strassen-Winograd if no dimension is below `least_for_strassen` and the shape suits it, or
  /// else by halves. Returns false, having done nothing, if there are none.
  bool divide(const Operands& whole, Sign sign, std::size_t least_for_strassen);
  /// No dimension is below twice the column alignment.
  void divide_by_strassen(const Operands& whole, Sign sign);

 protected:
  [[nodiscard]] virtual std::optional<Halves> halves(const Operands& whole) const = 0;
  /// A half or an edge, which is not empty.
  virtual void accumulate(const Operands& part, Sign sign) = 0;
  /// As `StrassenLevel::Visit`.
  virtual void accumulate_term(const Operands& term, Sign sign,
                               const std::function<void()>& pass_on) = 0;
  /// Around the seven terms. False passes over all of them.
  virtual bool begin_terms() { return true; }
  virtual void end_terms() {}

  const Context& context_;
  StrassenLevel level_;
};

/// Over GF(p) and Z/n, on the calling thread.
class SerialDriver final : public ProductDriver {
 public:
  using ProductDriver::ProductDriver;

  /// As `prime_product`, for a series of one shape, which shares its temporaries.
  void accumulate_next(const Operands& term, Sign sign);

 private:
  [[nodiscard]] std::optional<Halves> halves(const Operands& whole) const override;
  void accumulate(const Operands& part, Sign sign) override;
  void accumulate_term(const Operands& term, Sign sign,
                       const std::function<void()>& pass_on) override;

  std::unique_ptr<SerialDriver> inner_;
};

}  // namespace exalin::detail
