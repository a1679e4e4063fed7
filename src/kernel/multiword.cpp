#include <gmp.h>

#include <algorithm>
#include <vector>

#include "kernel/registry.hpp"
#include "kernel/tuning.hpp"

// The kernels for moduli of more than one word, on GMP for every instruction set.

namespace exalin::detail {
namespace {

template <class Byte>
auto* entry(const BasicBlock<Byte>& a, std::size_t row, std::size_t col) {
  using Limb = std::conditional_t<std::is_const_v<Byte>, const mp_limb_t, mp_limb_t>;
  return reinterpret_cast<Limb*>(a.row_data(row)) + col * a.ring->words_per_entry;
}

void combine_entry(mp_limb_t* target, const mp_limb_t* a, Sign sign, const mp_limb_t* b,
                   const std::vector<std::uint64_t>& modulus) {
  const auto size = static_cast<mp_size_t>(modulus.size());
  if (sign == Sign::minus) {
    if (mpn_sub_n(target, a, b, size) != 0) mpn_add_n(target, target, modulus.data(), size);
  } else if (mpn_add_n(target, a, b, size) != 0 || mpn_cmp(target, modulus.data(), size) >= 0) {
    mpn_sub_n(target, target, modulus.data(), size);
  }
}

void combine(const Block& target, const ConstBlock& a, Sign sign, const ConstBlock& b) {
  const std::vector<std::uint64_t> modulus = target.ring->characteristic.to_words();
  for (std::size_t i = 0; i < target.rows; ++i) {
    for (std::size_t j = 0; j < target.cols; ++j) {
      combine_entry(entry(target, i, j), entry(a, i, j), sign, entry(b, i, j), modulus);
    }
  }
}

void direct_product(const Block& c, Sign sign, const ConstBlock& a, const ConstBlock& b) {
  const std::vector<std::uint64_t> modulus = c.ring->characteristic.to_words();
  const auto size = static_cast<mp_size_t>(modulus.size());
  std::vector<mp_limb_t> sum(2 * modulus.size() + 1);
  std::vector<mp_limb_t> term(sum.size());
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < c.rows; ++i) {
    used.clear();
    for (std::size_t k = 0; k < a.cols; ++k) {
      if (mpn_zero_p(entry(a, i, k), size) == 0) used.push_back(k);
    }
    for (std::size_t j = 0; j < c.cols && !used.empty(); ++j) {
      std::fill(sum.begin(), sum.end(), 0);
      for (const std::size_t k : used) {
        mpn_mul_n(term.data(), entry(a, i, k), entry(b, k, j), size);
        sum.back() += mpn_add_n(sum.data(), sum.data(), term.data(), 2 * size);
      }
      mpn_tdiv_qr(term.data(), sum.data(), 0, sum.data(), 2 * size + 1, modulus.data(), size);
      combine_entry(entry(c, i, j), entry(c, i, j), sign, sum.data(), modulus);
    }
  }
}

}  // namespace

void install_multiword(Kernels& table) {
  table.of(Layout::words) = {combine, direct_product};
  table.of(Layout::words).residue_size = tuning::of(Layout::words).packed_rows;
}

}  // namespace exalin::detail
