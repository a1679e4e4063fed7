#include "kernel/avx2/instruction_set.hpp"
#include "kernel/avx2/simd.hpp"
#include "kernel/avx2/tuning.hpp"
#include "kernel/generic/digits.hpp"
#include "kernel/generic/install_vnni.hpp"

namespace exalin::detail::avx2 {
namespace {

struct Local;
struct LocalSimd : Simd<Local> {
  static V dot_words(V sum, V a, V b) { return _mm256_dpwssd_avx_epi32(sum, a, b); }
  static V dot_bytes(V sum, V a, V b) { return _mm256_dpbusd_avx_epi32(sum, b, a); }
};

}  // namespace

void install_vnni(KernelTable& table) {
  generic::install_vnni<LocalSimd>(table.dense, "avx2 (VNNI)", vnni_cutoffs);
  table.integer = generic::DigitKernels<LocalSimd>::table();
}

}  // namespace exalin::detail::avx2
