#pragma once
#include <exalin/matrix.hpp>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <vector>

#include "backend/forwarding_executor.hpp"
#include "dense/storage/block.hpp"
#include "support/schoolbook.hpp"

namespace exalin::test {

/// Does all that it is asked entry by entry, from the contracts in backend/requests.hpp alone.
class SchoolbookBackEnd final : public detail::Executor {
 public:
  bool try_product(const detail::Operands& product, detail::Sign sign,
                   const Context& /*context*/) override {
    const auto& [c, a, b] = product;
    for (std::size_t i = 0; i < c.rows; ++i) {
      for (std::size_t t = 0; t < a.cols; ++t) {
        const Integer factor = detail::get(a, i, t);
        const Integer signed_factor = sign == detail::Sign::plus ? factor : c.ring->negate(factor);
        for (std::size_t j = 0; j < c.cols; ++j) {
          add(c, i, j, signed_factor, detail::get(b, t, j));
        }
      }
    }
    return true;
  }

  // Panels of one column. Over a field, the free columns before it are zero in the waiting rows.
  std::optional<detail::Pivots> try_elimination(const detail::Block& a,
                                                const detail::PanelRoom& next_inverse,
                                                const Context& /*context*/) override {
    const detail::RingData& field = *a.ring;
    if (!takes_eliminations || !field.is_field) return std::nullopt;
    detail::Pivots pivots;
    pivots.row_order.resize(a.rows);
    std::iota(pivots.row_order.begin(), pivots.row_order.end(), 0);
    for (std::size_t col = 0; col < a.cols; ++col) {
      const std::size_t top = pivots.columns.size();
      std::size_t row = top;
      while (row < a.rows && detail::get(a, row, col).is_zero()) ++row;
      if (row == a.rows) continue;
      for (; row > top; --row) {
        detail::swap_rows(a, row, row - 1);
        std::swap(pivots.row_order[row], pivots.row_order[row - 1]);
        pivots.determinant = field.negate(pivots.determinant);
      }
      const Integer pivot = detail::get(a, top, col);
      const Integer inverse = field.inverse(pivot).value();
      pivots.columns.push_back(col);
      pivots.determinant = field.multiply(pivots.determinant, pivot);
      detail::set(next_inverse(1), 0, 0, inverse);
      for (std::size_t j = col; j < a.cols; ++j) {
        const Integer entry = field.multiply(inverse, detail::get(a, top, j));
        detail::set(a, top, j, entry);
        for (std::size_t i = top + 1; i < a.rows && j > col; ++i) {
          add(a, i, j, field.negate(detail::get(a, i, col)), entry);
        }
      }
    }
    return pivots;
  }

  std::unique_ptr<detail::ResidentSquare> try_resident_square(
      const detail::IntegerSquare& a) override {
    if (!takes_eliminations) return nullptr;
    return std::make_unique<Square>(a);
  }

  std::unique_ptr<detail::ResidentFactor> resident_factor(std::size_t rows, std::size_t cols,
                                                          int /*largest*/) override {
    return std::make_unique<Factor>(rows, cols);
  }

  [[nodiscard]] detail::PrimeRanges cheapest_primes() const override {
    return {300, 2000, 1 << 20};
  }
  [[nodiscard]] bool wants_split() const override { return false; }

  bool takes_eliminations = true;

 private:
  static void add(const detail::Block& c, std::size_t i, std::size_t j, const Integer& x,
                  const Integer& y) {
    detail::set(c, i, j, c.ring->add(detail::get(c, i, j), c.ring->multiply(x, y)));
  }

  class Square final : public detail::ResidentSquare {
   public:
    explicit Square(const detail::IntegerSquare& a) : size_(a.size) {
      std::visit([&](const auto* all) { entries_.assign(all, all + size_ * size_); }, a.entries);
    }
    [[nodiscard]] std::uint64_t determinant_modulo(std::uint64_t prime,
                                                   const Context& /*context*/) const override {
      Matrix residues(Ring::finite_field(prime), size_, size_);
      for (std::size_t k = 0; k < entries_.size(); ++k) {
        residues.set(k / size_, k % size_, mod(entries_[k], prime));
      }
      const std::vector<std::uint64_t> words = schoolbook_determinant(residues).to_words();
      return words.empty() ? 0 : words.front();
    }

   private:
    std::size_t size_;
    std::vector<Integer> entries_;
  };

  class Factor final : public detail::ResidentFactor {
   public:
    Factor(std::size_t rows, std::size_t cols) : rows_(rows), cols_(cols), digits_(rows * cols) {}
    void set_row(std::size_t row, const std::int16_t* digits) override {
      std::copy_n(digits, cols_, digits_.data() + row * cols_);
    }
    void add_product(double* sums, std::size_t stride, const detail::LeftFactor& left,
                     const Context& /*context*/) const override {
      for (std::size_t i = 0; i < left.rows; ++i) {
        for (std::size_t t = 0; t < rows_; ++t) {
          const double factor = left.digits[i * left.stride + t];
          const std::int16_t* row = digits_.data() + t * cols_;
          for (std::size_t j = 0; j < cols_; ++j) sums[i * stride + j] += factor * row[j];
        }
      }
    }

   private:
    std::size_t rows_;
    std::size_t cols_;
    std::vector<std::int16_t> digits_;
  };
};

/// Counts what another back end is asked.
class CountingBackEnd final : public detail::ForwardingExecutor {
 public:
  using ForwardingExecutor::ForwardingExecutor;

  bool try_product(const detail::Operands& product, detail::Sign sign,
                   const Context& context) override {
    count(products);
    return ForwardingExecutor::try_product(product, sign, context);
  }
  std::optional<detail::Pivots> try_elimination(const detail::Block& a,
                                                const detail::PanelRoom& next_inverse,
                                                const Context& context) override {
    count(eliminations);
    return ForwardingExecutor::try_elimination(a, next_inverse, context);
  }
  std::unique_ptr<detail::ResidentSquare> try_resident_square(
      const detail::IntegerSquare& a) override {
    count(squares);
    return ForwardingExecutor::try_resident_square(a);
  }
  std::unique_ptr<detail::ResidentFactor> resident_factor(std::size_t rows, std::size_t cols,
                                                          int largest) override {
    count(factors);
    return std::make_unique<Factor>(*this,
                                    ForwardingExecutor::resident_factor(rows, cols, largest));
  }
  [[nodiscard]] bool wants_split() const override { return allows_split; }

  [[nodiscard]] Context context() { return {.threads = 2, .executor = this}; }

  bool allows_split = false;
  std::atomic<std::size_t> products = 0;
  std::atomic<std::size_t> eliminations = 0;
  std::atomic<std::size_t> squares = 0;
  std::atomic<std::size_t> factors = 0;
  std::atomic<std::size_t> factor_products = 0;
  /// Those of all kinds that came after a split over threads.
  std::atomic<std::size_t> split_requests = 0;

 private:
  void count(std::atomic<std::size_t>& kind) {
    ++kind;
    if (detail::inside_parallel_work()) ++split_requests;
  }

  class Factor final : public detail::ResidentFactor {
   public:
    Factor(CountingBackEnd& owner, std::unique_ptr<ResidentFactor> inner)
        : owner_(owner), inner_(std::move(inner)) {}
    void set_row(std::size_t row, const std::int16_t* digits) override {
      inner_->set_row(row, digits);
    }
    void add_product(double* sums, std::size_t stride, const detail::LeftFactor& left,
                     const Context& context) const override {
      owner_.count(owner_.factor_products);
      inner_->add_product(sums, stride, left, context);
    }

   private:
    CountingBackEnd& owner_;
    std::unique_ptr<ResidentFactor> inner_;
  };
};

}  // namespace exalin::test
