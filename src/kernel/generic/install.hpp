#pragma once
#include "kernel/generic/bit_packing.hpp"
#include "kernel/generic/bit_rows.hpp"
#include "kernel/generic/cutoffs.hpp"
#include "kernel/generic/limb_product.hpp"
#include "kernel/generic/listed_rows.hpp"
#include "kernel/generic/modular_product.hpp"
#include "kernel/generic/modular_rows.hpp"
#include "kernel/generic/residues.hpp"
#include "kernel/generic/small_rank.hpp"

namespace exalin::detail::generic {

/// Fills the table with the kernels that every instruction set has. That leaves the packed
/// products over GF(2) and GF(3) and the descriptions to the caller.
template <class Simd, const CommonCutoffs& Cutoffs>
void install_common(Kernels& table) {
  static_assert(Cutoffs.small_rank_size <= small_rank_capacity);
  using Bits = RowSums<Simd, BitRows<Simd>>;
  using Trits = RowSums<Simd, TritRows<Simd>>;
  table.of(Layout::bits) = {Bits::combine, Bits::direct_product};
  table.of(Layout::bits).wide_packed_rows = Cutoffs.binary_wide_packed_rows;
  table.of(Layout::trits) = {Trits::combine, Trits::direct_product};
  table.of(Layout::u8) = {ModularSum<Simd, std::uint8_t>::combine,
                          LaneRows<Simd, std::uint8_t>::direct_product, byte_product<Simd>};
  table.of(Layout::u16) = {ModularSum<Simd, std::uint16_t>::combine,
                           LaneRows<Simd, std::uint16_t>::direct_product, word_product<Simd>};
  table.of(Layout::u32) = {ModularSum<Simd, std::uint32_t>::combine, direct_product_32<Simd>,
                           LimbProduct<Simd, CentredLimbs<Simd>>::run};
  table.of(Layout::u64) = {ModularSum<Simd, std::uint64_t>::combine, direct_product_64<Simd>,
                           LimbProduct<Simd, KaratsubaLimbs<Simd>>::run};
  table.of(Layout::u64).residue_size = Cutoffs.residue_size;
  install_listed_rows<Simd>(table);
  table.to_residues = Residues<Simd>::to_residues;
  table.add_from_residues = Residues<Simd>::add_from_residues;
  table.slice_bytes = slice_bytes<Simd>;
  table.pack_parities = Parities<Simd>::pack;
  table.pack_booleans = Parities<Simd>::pack_booleans;
  table.small_rank = small_rank<Simd>;
  table.small_rank_size = Cutoffs.small_rank_size;
}

}  // namespace exalin::detail::generic
