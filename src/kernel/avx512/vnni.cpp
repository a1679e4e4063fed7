#include "kernel/avx512/instruction_set.hpp"
#include "kernel/avx512/simd.hpp"
#include "kernel/avx512/tuning.hpp"
#include "kernel/generic/digits.hpp"
#include "kernel/generic/install_vnni.hpp"

namespace exalin::detail::avx512 {
namespace {

struct Local;
struct LocalSimd : Simd<Local> {
  static V dot_words(V sum, V a, V b) { return _mm512_dpwssd_epi32(sum, a, b); }
  static V dot_bytes(V sum, V a, V b) { return _mm512_dpbusd_epi32(sum, b, a); }
};

}  // namespace

void install_vnni(KernelTable& table) {
  generic::install_vnni<LocalSimd>(table.dense, "avx512 (VNNI)", vnni_cutoffs);
  table.integer = generic::DigitKernels<LocalSimd>::table();
}

}  // namespace exalin::detail::avx512
