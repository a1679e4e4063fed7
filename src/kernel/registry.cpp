#include "kernel/registry.hpp"

#include <exalin/build_info.hpp>
#include <exalin/detail/buffer.hpp>

#include <cstdlib>

#include "core/parallel.hpp"
#include "kernel/avx2/instruction_set.hpp"
#include "kernel/avx512/instruction_set.hpp"
#include "kernel/neon/instruction_set.hpp"
#include "kernel/portable/instruction_set.hpp"
#include "kernel/tuning.hpp"

namespace exalin {
namespace detail {

// The build and the tests read their list of folders from these lines.
std::vector<InstructionSet> instruction_sets() {
  return {
      portable::instruction_set(),
      avx2::instruction_set(),
      avx512::instruction_set(),
      neon::instruction_set(),
  };
}

namespace {

std::string_view environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

void fill_in_usual_cutoffs(Kernels& table) {
  for (std::size_t i = 0; i < table.layouts.size(); ++i) {
    LayoutKernels& kernel = table.layouts[i];
    const tuning::LayoutTuning& usual = tuning::by_layout[i];
    if (kernel.strassen_size == 0) kernel.strassen_size = usual.strassen;
    if (kernel.bilinear_size == 0) kernel.bilinear_size = usual.bilinear;
    if (kernel.packed_rows == 0) kernel.packed_rows = usual.packed_rows;
    if (kernel.packed_depth == 0) kernel.packed_depth = usual.packed_depth;
  }
}

KernelTable choose_kernels() {
  KernelTable table;
  const auto install = [&](const Feature& feature) {
    for (const auto installer : feature.installers) installer(table);
  };
  install_multiword(table.dense);
  for (const InstructionSet& set :
       usable_sets(instruction_sets(), processor_has, environment_value("EXALIN_ISA"),
                   environment_value("EXALIN_WITHOUT"))) {
    table.isa = set.own.name;
    install(set.own);
    for (const Feature& extension : set.extensions) install(extension);
  }
  fill_in_usual_cutoffs(table.dense);
  return table;
}

}  // namespace

KernelTable& kernel_table() {
  static KernelTable table = choose_kernels();
  return table;
}

const Kernels& kernels() { return kernel_table().dense; }
const IntegerKernels& integer_kernels() { return kernel_table().integer; }
const LllKernels& lll_kernels() { return kernel_table().lll; }
TreeKernel tree_kernel() { return kernel_table().expand_tree; }
StepKernel step_kernel(LaneType type) {
  return kernel_table().sparse[static_cast<std::size_t>(type)];
}

std::byte* thread_scratch() {
  thread_local const Buffer scratch(scratch_bytes, Buffer::Fill::none);
  return scratch.data();
}

}  // namespace detail

BuildInfo build_info() {
  using detail::Layout;
  const detail::Kernels& table = detail::kernels();
  return {EXALIN_VERSION,
          std::string(detail::kernel_table().isa),
          {{"characteristic 2", table.of(Layout::bits).description},
           {"characteristic 3", table.of(Layout::trits).description},
           {"moduli up to 256", table.of(Layout::u8).description},
           {"larger moduli", table.of(Layout::u16).description}},
          detail::thread_count({})};
}

}  // namespace exalin
