#include "lattice/lll/lll_pass.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "integer/storage/entries.hpp"
#include "lattice/lll/float_lll.hpp"
#include "lattice/lll/tuning.hpp"

namespace exalin::detail {
namespace {

// Parts this far below the rest of their row are left out, which also keeps subnormals away.
constexpr long negligible_bits = 100;

double times_power_of_two(double value, long exponent) {
  return exponent < -2 * negligible_bits ? 0 : std::ldexp(value, static_cast<int>(exponent));
}

// Row i of A, times 2^(gain - exponents[i]), becomes column i of the target from `first` down.
void write_as_columns(RealMatrix& target, std::size_t first, const IntegerMatrix& a, long gain,
                      const std::vector<long>& lengths, const std::vector<long>& exponents) {
  visit_entries(a, [&]<class Entry>(const Entry* all) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      const long shift = gain - exponents[i];
      if (lengths[i] + shift < -negligible_bits) continue;
      const double scale = times_power_of_two(1, shift);
      for (std::size_t j = 0; j < a.cols(); ++j) {
        const Entry& entry = all[i * a.cols() + j];
        double value = static_cast<double>(word_of(entry)) * scale;
        if constexpr (std::is_same_v<Entry, Integer>) {
          if (is_long(entry)) {
            slong exponent = 0;
            const double mantissa = fmpz_get_d_2exp(&exponent, raw(entry));
            value = times_power_of_two(mantissa, exponent + shift);
          }
        }
        target[first + j][i] = value;
      }
    }
  });
}

// A lower triangle whose rows, times 2^exponents, have the scalar products of the lattice.
RealMatrix normalised_triangle(const AnchoredRows& lattice, std::vector<long>& exponents) {
  const std::size_t n = lattice.rows.rows();
  const std::vector<long> row_lengths = row_bit_lengths(lattice.rows);
  const std::vector<long> anchor_lengths = row_bit_lengths(lattice.anchor);
  for (std::size_t i = 0; i < n; ++i) {
    exponents.push_back(std::max(row_lengths[i] + lattice.gain, anchor_lengths[i]));
  }
  RealMatrix columns(std::max(n, lattice.rows.cols() + lattice.anchor.cols()), n);
  write_as_columns(columns, 0, lattice.rows, lattice.gain, row_lengths, exponents);
  write_as_columns(columns, lattice.rows.cols(), lattice.anchor, 0, anchor_lengths, exponents);
  RealMatrix scratch(1, n);
  lll_kernels().triangularise(columns.target(), columns.rows(), n, scratch[0]);

  RealMatrix triangle(padded_for_reals(n), n);
  triangle.set_identity();
  for (std::size_t j = 0; j < n; ++j) {
    const double sign = columns[j][j] < 0 ? -1 : 1;
    for (std::size_t i = j; i < n; ++i) triangle[i][j] = sign * columns[j][i];
  }
  return triangle;
}

// No swap ever crosses a place where all later Gram-Schmidt vectors are longer than all earlier
// ones. So the rows after it can be scaled down, as in Ryan and Heninger, "Fast practical lattice
// reduction through iterated compression". This gives each row's scale; they ascend.
std::vector<long> compressing_scales(const std::vector<long>& profile) {
  constexpr long least_jump = 4;
  const std::size_t n = profile.size();
  std::vector<long> least_from(profile);
  for (std::size_t i = n - 1; i-- > 0;) least_from[i] = std::min(least_from[i], least_from[i + 1]);
  std::vector<long> scales;
  long greatest = profile[0];
  for (std::size_t end = 1; end <= n; ++end) {
    greatest = std::max(greatest, profile[end - 1]);
    if (end < n && least_from[end] <= greatest) continue;
    const bool jumps = scales.empty() || greatest >= scales.back() + least_jump;
    const long scale = jumps ? greatest : scales.back();
    scales.resize(end, scale);
  }
  return scales;
}

long loss_of(const RealMatrix& triangle, std::size_t n) {
  double longest = 0;
  double shortest = triangle[0][0];
  for (std::size_t i = 0; i < n; ++i) {
    shortest = std::min(shortest, triangle[i][i]);
    for (std::size_t j = 0; j <= i; ++j) longest = std::max(longest, std::abs(triangle[i][j]));
  }
  return std::ilogb(longest / shortest);
}

std::optional<ScaledTransform> exact_transform(const RealMatrix& scaled,
                                               const std::vector<long>& scales) {
  const std::size_t n = scales.size();
  bool is_identity = true;
  bool crosses_scales = false;
  double largest = 1;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      is_identity &= scaled[i][j] == (i == j ? 1 : 0);
      crosses_scales |= scaled[i][j] != 0 && scales[i] != scales[j];
      largest = std::max(largest, std::abs(scaled[i][j]));
    }
  }
  if (is_identity) return std::nullopt;
  IntegerMatrix transform =
      zero_matrix_for_bits(n, n, static_cast<std::size_t>(std::ilogb(largest)) + 1);
  visit_entries(transform, [&](auto* all) {
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        store(all[i * n + j], static_cast<std::int64_t>(scaled[i][j]));
      }
    }
  });
  if (!crosses_scales) return ScaledTransform{std::move(transform)};
  return ScaledTransform{std::move(transform), scales};
}

// Each row is shifted by the bits that its scale lacks to the last one: up, or exactly down.
IntegerMatrix shifted_rows(const IntegerMatrix& a, const std::vector<long>& scales, bool is_up) {
  IntegerMatrix result = IntegerMatrixAccess::zero(a.rows(), a.cols(), sizeof(Integer));
  visit_entries(a, [&](const auto* all) {
    Integer* target = entries<Integer>(result);
    for (std::size_t i = 0; i < a.rows(); ++i) {
      const auto bits = static_cast<ulong>(scales.back() - scales[i]);
      for (std::size_t j = 0; j < a.cols(); ++j, ++all, ++target) {
        const Integer& entry = *all;
        (is_up ? fmpz_mul_2exp : fmpz_tdiv_q_2exp)(raw(*target), raw(entry), bits);
      }
    }
  });
  return narrowed(std::move(result));
}

}  // namespace

IntegerMatrix ScaledTransform::times(const IntegerMatrix& a, const Context& context) const {
  if (scales.empty()) return multiply(matrix, a, context);
  return shifted_rows(multiply(matrix, shifted_rows(a, scales, true), context), scales, false);
}

std::vector<long> row_bit_lengths(const IntegerMatrix& a) {
  std::vector<long> lengths(a.rows(), no_bits);
  visit_entries(a, [&](const auto* all) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
      std::size_t bits = 0;
      for (std::size_t j = 0; j < a.cols(); ++j) {
        bits = std::max(bits, bit_length_of(all[i * a.cols() + j]));
      }
      if (bits > 0) lengths[i] = static_cast<long>(bits);
    }
  });
  return lengths;
}

std::optional<LllPass> lll_pass(const AnchoredRows& lattice, double delta, bool finishes,
                                const Context& context) {
  const std::size_t n = lattice.rows.rows();
  std::vector<long> exponents;
  RealMatrix triangle = normalised_triangle(lattice, exponents);
  std::vector<long> profile;
  for (std::size_t i = 0; i < n; ++i) {
    if (!(triangle[i][i] > 0x1p-52 && triangle[i][i] < 0x1p52)) return std::nullopt;
    profile.push_back(exponents[i] + std::ilogb(triangle[i][i]));
  }

  const std::vector<long> scales = compressing_scales(profile);
  std::vector<std::uint8_t> barriers(triangle.rows(), 1);
  for (std::size_t i = 0; i < n; ++i) {
    if (profile[i] < scales[i] - tuning::lll_greatest_loss) return std::nullopt;
    const double factor = times_power_of_two(1, exponents[i] - scales[i]);
    for (std::size_t j = 0; j <= i; ++j) triangle[i][j] *= factor;
    if (i > 0 && scales[i] == scales[i - 1]) barriers[i] = 0;
  }
  if (loss_of(triangle, n) > tuning::lll_greatest_loss) return std::nullopt;

  const FloatReduction reduction = float_lll(triangle, barriers, delta, finishes, context);
  return LllPass{exact_transform(reduction.transform, scales),
                 reduction.is_complete ? loss_of(triangle, n) : tuning::lll_planned_loss,
                 reduction.has_swapped, reduction.is_complete};
}

}  // namespace exalin::detail
