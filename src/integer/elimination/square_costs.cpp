#include "integer/elimination/square_costs.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "integer/elimination/tuning.hpp"
#include "integer/lifting/tuning.hpp"
#include "integer/product/costs.hpp"
#include "integer/storage/entries.hpp"
#include "integer/storage/line_lengths.hpp"

namespace exalin::detail {

SquareCosts::SquareCosts(const IntegerMatrix& a)
    : size_(static_cast<double>(std::min(a.rows(), a.cols()))) {
  std::vector<double> lengths;
  if (entry_bytes(a) < sizeof(Integer)) {
    mean_bits_ = static_cast<double>(a.bit_length());
    lengths.assign(std::min(a.rows(), a.cols()), mean_bits_);
  } else {
    LineLengths lines(a);
    mean_bits_ = lines.mean;
    lengths = std::move(lines.longest);
  }
  const double growth = std::max(0.0, std::log2(size_ + 1) / 2 - 1);
  double whole = 0;
  for (const double bits : lengths) whole += bits + growth;
  double left = size_;
  for (const double bits : lengths) {
    const double entry = minor_bits_ + (whole - minor_bits_) / left;
    minor_bits_ += bits + growth;
    --left;
    // Two products and a division; numbers beyond a word are allocated.
    const double update = 3.3 * product_nanoseconds(minor_bits_, entry) + (entry > 31 ? 25 : 0);
    factoring_ += left * left * update;
    each_side_ += left * update + (left + 2) * product_nanoseconds(minor_bits_, whole);
  }
}

double SquareCosts::fraction_free(std::size_t sides) const {
  return tuning::fraction_free_weight * (factoring_ + static_cast<double>(sides) * each_side_);
}

double SquareCosts::lifting(std::size_t sides) const {
  const double n = size_;
  // Further sides need half of the digits, and share their products.
  const auto more = static_cast<double>(std::max<std::size_t>(sides, 1) - 1);
  const double product = product_nanoseconds(mean_bits_, mean_bits_);
  const double reading = 4 * gcd_nanoseconds(2 * minor_bits_) +
                         (more + 1) * n * 4 * product_nanoseconds(minor_bits_, minor_bits_);
  const double fixed = tuning::lifting_setup_nanoseconds + reading;
  if (mean_bits_ > static_cast<double>(tuning::long_step_bits)) {
    return fixed + (9 + 2 * more) * n * n * n * product;
  }
  const double terms = n * (n + 16) * (mean_bits_ / 12 + 2);
  const double outlier_words = std::max(0.0, minor_bits_ - n * (mean_bits_ + 8)) / 64;
  const double step = 200 + terms * tuning::thin_digit_product_nanoseconds * (1 + more / 8) +
                      (3 * n + 3 * outlier_words) * (1 + more / 2);
  return fixed + 3 * n * n * product + minor_bits_ / 6 * step;
}

}  // namespace exalin::detail
