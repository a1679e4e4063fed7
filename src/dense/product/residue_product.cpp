#include <flint/ulong_extras.h>

#include <algorithm>
#include <bit>

#include "core/limits.hpp"
#include "dense/product/product_methods.hpp"
#include "dense/product/tuning.hpp"
#include "dense/storage/plane.hpp"
#include "kernel/modulus_bounds.hpp"
#include "ring/integer_access.hpp"

// With M the product of the primes m, an entry x < M/2 of the integer product is
//   sum of y * M/m - M * floor(1/4 + sum of y/m),   where y = x / (M/m) modulo m,
// and this can be summed modulo n at once (Bernstein, "Multidigit modular multiplication with the
// explicit Chinese remainder theorem").

namespace exalin::detail {
namespace {

// The best for the kernels first: downwards from the largest that needs no splitting, then upwards.
const std::vector<Ring>& residue_fields() {
  static const std::vector<Ring> fields = [] {
    std::vector<Ring> found;
    const auto consider = [&](std::uint64_t n) {
      if (n_is_prime(n) != 0) found.push_back(residue_ring(n, true));
    };
    for (std::uint64_t n = largest_unsplit_modulus; n > 256; --n) consider(n);
    for (std::uint64_t n = largest_unsplit_modulus + 1; n < 1 << 14; ++n) consider(n);
    return found;
  }();
  return fields;
}

// Enough primes for sums of 2^bits products modulo n. It holds words, since it lives as long as its
// thread, and LeakSanitizer cannot follow the tagged pointer in an Integer.
struct ResidueSystem {
  ResidueSystem() = default;
  ResidueSystem(const Integer& n, std::size_t bits) : modulus(n.to_words()) {
    const Integer bound = (n - 1) * (n - 1) << (bits + 1);
    Integer product = 1;
    std::size_t count = 0;
    for (; product <= bound; ++count) {
      if (count == residue_fields().size()) return;
      product *= residue_fields()[count].size();
    }
    for (const Ring& field : std::span(residue_fields()).first(count)) {
      const Integer cofactor = product / field.size();
      scales.push_back(RingData::of(field).modulus.inverse(to_word(mod(cofactor, field.size()))));
      append_residue(weights, cofactor, n);
      append_residue(negated_weights, -cofactor, n);
    }
    append_residue(weights, -product, n);
    append_residue(negated_weights, product, n);
  }

  void append_residue(std::vector<std::uint64_t>& words, const Integer& x, const Integer& n) const {
    words.resize(words.size() + modulus.size());
    to_words(mod(x, n), std::span(words).last(modulus.size()));
  }

  std::vector<std::uint64_t> modulus;
  std::vector<std::uint64_t> scales;  // Empty if the primes do not suffice.
  // One for each prime, then the one for wrapping round; each is as long as the modulus.
  std::vector<std::uint64_t> weights;
  std::vector<std::uint64_t> negated_weights;
};

// An elimination asks for the same few systems thousands of times.
const ResidueSystem& residue_system(const Integer& n, std::size_t depth) {
  thread_local std::array<ResidueSystem, 64> recent;
  const std::size_t bits = std::bit_width(depth - 1);
  if (recent[bits].modulus != n.to_words()) recent[bits] = ResidueSystem(n, bits);
  return recent[bits];
}

void reduce_multiword(const Block& target, const ConstBlock& source, std::uint64_t scale) {
  const Modulus modulus = target.ring->modulus;
  const std::size_t size = source.ring->words_per_entry;
  std::vector<std::uint64_t> weights(size, scale);
  for (std::size_t w = 1; w < size; ++w) weights[w] = modulus.reduce(weights[w - 1], 0);
  for (std::size_t i = 0; i < source.rows; ++i) {
    const std::uint64_t* words = typed<std::uint64_t>(source.row_data(i));
    std::uint16_t* out = typed<std::uint16_t>(target.row_data(i));
    for (std::size_t j = 0; j < source.cols; ++j) {
      __uint128_t sum = 0;
      for (const std::uint64_t weight : weights) sum += static_cast<__uint128_t>(*words++) * weight;
      out[j] = static_cast<std::uint16_t>(
          modulus.reduce(static_cast<std::uint64_t>(sum >> 64), static_cast<std::uint64_t>(sum)));
    }
  }
}

void reduce_block(const Block& target, const ConstBlock& source, std::uint64_t scale) {
  (source.ring->layout == Layout::words ? reduce_multiword : kernels().to_residues)(target, source,
                                                                                    scale);
}

void add_multiword(const Block& c, std::span<const ResiduePlane> planes,
                   std::span<const std::uint64_t> weights, const Context& context) {
  const std::size_t size = c.ring->words_per_entry;
  const std::size_t count = planes.size() + 1;
  const std::vector<std::uint64_t> modulus = c.ring->characteristic.to_words();
  std::vector<double> reciprocals;
  for (const ResiduePlane& plane : planes) {
    reciprocals.push_back(1 / static_cast<double>(plane.residues.ring->modulus.value));
  }
  std::vector<std::uint64_t> digits(count);
  std::vector<mp_limb_t> sum(size + 1);
  for (std::size_t i = 0; i < c.rows; ++i) {
    poll(context);
    for (std::size_t j = 0; j < c.cols; ++j) {
      double wraps = 0.25;
      for (std::size_t t = 0; t < planes.size(); ++t) {
        const std::uint16_t residue = typed<std::uint16_t>(planes[t].residues.row_data(i))[j];
        digits[t] = residue;
        wraps += residue * reciprocals[t];
      }
      digits.back() = static_cast<std::uint64_t>(wraps);
      std::uint64_t* entry = typed<std::uint64_t>(c.row_data(i)) + j * size;
      __uint128_t carry = 0;
      for (std::size_t w = 0; w < size; ++w, carry >>= 64) {
        carry += entry[w];
        for (std::size_t t = 0; t < count; ++t) {
          carry += static_cast<__uint128_t>(weights[t * size + w]) * digits[t];
        }
        sum[w] = static_cast<std::uint64_t>(carry);
      }
      sum[size] = static_cast<std::uint64_t>(carry);
      std::array<mp_limb_t, 2> quotient{};
      const auto limbs = static_cast<mp_size_t>(size);
      mpn_tdiv_qr(quotient.data(), entry, 0, sum.data(), limbs + 1, modulus.data(), limbs);
    }
  }
}

void direct_by_rows(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                    const Context& context) {
  for (std::size_t i = 0; i < c.rows; ++i) prime_product(c.row(i), sign, a.row(i), b, context);
}

}  // namespace

void residue_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b,
                     const Context& context) {
  const ResidueSystem& system = residue_system(c.ring->characteristic, a.cols);
  const std::size_t count = system.scales.size();
  if (count == 0) return direct_by_rows(c, sign, a, b, context);
  const RingData& first_field = RingData::of(residue_fields()[0]);
  const double workspace = packed_bytes(first_field, c.rows * count, c.cols);
  if (workspace > std::max<double>(tuning::workspace_bytes, packed_bytes(a) + packed_bytes(c))) {
    const std::size_t half = std::max(c.rows, c.cols) / 2;
    if (c.rows >= c.cols) {
      prime_product(c.row_range(0, half), sign, a.row_range(0, half), b, context);
      return prime_product(c.rows_from(half), sign, a.rows_from(half), b, context);
    }
    prime_product(column_range(c, 0, half), sign, a, column_range(b, 0, half), context);
    return prime_product(columns_from(c, half), sign, a, columns_from(b, half), context);
  }

  // All of the primes have one layout, so the same memory serves each.
  Matrix left = zero_matrix(first_field, a.rows, a.cols);
  Matrix right = zero_matrix(first_field, b.rows, b.cols);
  Matrix products = zero_matrix(first_field, c.rows * count, c.cols);
  std::vector<ResiduePlane> planes;
  const auto& weights = sign == Sign::plus ? system.weights : system.negated_weights;
  for (std::size_t t = 0; t < count; ++t) {
    const auto modulo_prime = [&](Block block) {
      block.ring = &RingData::of(residue_fields()[t]);
      return block;
    };
    const Block x = modulo_prime(block_of(left));
    const Block y = modulo_prime(block_of(right));
    const Block z = modulo_prime(block_of(products).row_range(t * c.rows, c.rows));
    reduce_block(x, a, system.scales[t]);
    reduce_block(y, b, 1);
    prime_product(z, Sign::plus, x, y, context);
    planes.push_back({z, weights[t * system.modulus.size()]});
  }
  if (c.ring->layout == Layout::words) return add_multiword(c, planes, weights, context);
  kernels().add_from_residues(c, planes.data(), count, weights.back());
}

}  // namespace exalin::detail
