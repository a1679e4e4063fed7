#include "integer/product/outliers.hpp"

#include <algorithm>
#include <map>

#include "integer/product/digits.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/entries.hpp"

namespace exalin::detail {
namespace {

// Sums of products of longer digits have to be carried often.
constexpr std::size_t quick_digit_bits = 11;

// The length up to which entries stay in the bulk, so that one product with a vector costs least.
std::size_t cheapest_bulk_bits(const IntegerMatrix& a, bool are_words) {
  const std::size_t count = a.rows() * a.cols();
  std::vector<std::size_t> short_lengths(64);
  std::map<std::size_t, std::size_t, std::greater<>> lengths;
  visit_entries(a, [&](const auto* all) {
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t bits = bit_length_of(all[i]);
      ++(bits < short_lengths.size() ? short_lengths[bits] : lengths[bits]);
    }
  });
  for (std::size_t bits = 0; bits < short_lengths.size(); ++bits) {
    if (bits == 0 || short_lengths[bits] != 0) lengths[bits] = short_lengths[bits];
  }
  std::size_t best_bits = lengths.begin()->first;
  double best_cost = 0;
  double outlier_cost = 0;
  for (const auto& [bits, entries] : lengths) {
    const double digits = static_cast<double>(BinaryDigits(bits).count) +
                          (are_words && bits > quick_digit_bits ? 0.5 : 0);
    const double cost =
        outlier_cost + static_cast<double>(count) * digits * tuning::digit_product_nanoseconds;
    if (bits == best_bits || cost < best_cost) {
      best_bits = bits;
      best_cost = cost;
    }
    outlier_cost +=
        static_cast<double>(entries) *
        (are_words ? tuning::word_product_nanoseconds
                   : tuning::integer_product_nanoseconds +
                         tuning::word_product_nanoseconds * static_cast<double>(bits) / 64);
  }
  return best_bits;
}

// A glance at whether full digits are the exception.
bool has_shorter_middle(const IntegerMatrix& a, std::size_t bits) {
  if (bits <= quick_digit_bits || std::min(a.rows(), a.cols()) < tuning::split_product_size)
    return false;
  const std::vector<Integer> row = a.row(a.rows() / 2);
  const auto is_full = [](const Integer& entry) { return bit_length_of(entry) > quick_digit_bits; };
  return 50 * static_cast<std::size_t>(std::ranges::count_if(row, is_full)) < row.size();
}

}  // namespace

BulkAndOutliers::BulkAndOutliers(const IntegerMatrix& a, std::size_t word_bits)
    : whole_(&a), bulk_bits_(a.bit_length()) {
  if (bulk_bits_ <= single_digit_bits && (word_bits == 0 || !has_shorter_middle(a, bulk_bits_)))
    return;
  const std::size_t bits = cheapest_bulk_bits(a, bulk_bits_ <= word_bits);
  if (bits == bulk_bits_) return;
  bulk_bits_ = bits;
  shortened_ = zero_matrix_for_bits(a.rows(), a.cols(), bits);
  visit_entries(*shortened_, [&](auto* target) {
    visit_entries(a, [&](const auto* source) {
      for (std::size_t i = 0; i < a.rows() * a.cols(); ++i) {
        if (bit_length_of(source[i]) <= bits) {
          store(target[i], source[i]);
        } else {
          outliers_.push_back({i / a.cols(), i % a.cols(), source[i]});
        }
      }
    });
  });
}

}  // namespace exalin::detail
