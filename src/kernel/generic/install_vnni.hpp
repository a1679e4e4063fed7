#pragma once
#include "kernel/generic/cutoffs.hpp"
#include "kernel/generic/modular_product.hpp"

namespace exalin::detail::generic {

/// Puts in the products that gain from dot products of bytes and of words in one instruction.
template <class Simd>
void install_vnni(Kernels& table, const char* description, const VnniCutoffs& cutoffs) {
  table.of(Layout::u8).packed_product = ModularProduct<Simd, ByteSteps<Simd, true>>::run;
  table.of(Layout::u8).description = description;
  table.of(Layout::u16).packed_product = word_product<Simd>;
  table.of(Layout::u16).description = description;
  table.of(Layout::u8).strassen_size = table.of(Layout::u16).strassen_size = cutoffs.strassen_size;
  table.of(Layout::u8).bilinear_size = cutoffs.byte_bilinear_size;
  table.of(Layout::u64).residue_size = cutoffs.residue_size;
}

}  // namespace exalin::detail::generic
