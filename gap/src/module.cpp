#include <string>

#include "call.hpp"
#include "kernel_guards.hpp"
#include "objects.hpp"

// The entry point. The module binds the one global variable `_Exalin`.

namespace exalin::gap {
namespace {

// A function is known by its place in the table, so a workspace only fits the table that it had.
std::string function_names;

Int init_kernel(StructInitInfo* /*module*/) {
  FunctionTable table;
  for (const auto add : {add_session_functions, add_domain_functions, add_normal_form_functions,
                         add_lattice_functions, add_decomposition_functions, add_vector_functions,
                         add_row_list_functions, add_matrix_functions, add_row_space_functions,
                         add_file_functions, add_sparse_functions, add_elimination_functions}) {
    add(table);
  }
  table.reports_to_edim = true;
  add_edim_functions(table);
  for (const Function& function : table.functions) function_names += function.key + ' ';
  install_calls(std::move(table));
  install_objects();
  install_workspace_functions();
  InitGlobalBag(&package_record, "exalin:package_record");
  return 0;
}

Int init_library(StructInitInfo* /*module*/) {
  package_record = make_record({{"kernel", make_function_record()},
                                {"functionNames", make_string(function_names)},
                                {"domains", new_list(0)},
                                {"sortsAsGap", True},
                                {"threads", make_count(0)}});
  AssReadOnlyGVar(GVarName("_Exalin"), package_record);
  install_kernel_guards();
  return 0;
}

Int after_restoring(StructInitInfo* /*module*/) {
  if (function_names != CONST_CSTR_STRING(component(package_record, "functionNames"))) {
    Panic("this workspace is from another version of exalin");
  }
  try {
    Domain::restore_gap_sides();
  } catch (const std::exception& error) {
    Panic("exalin cannot restore its rings: %s", error.what());
  }
  install_kernel_guards();
  return 0;
}

Int before_saving(StructInitInfo* /*module*/) {
  remove_kernel_guards();
  return 0;
}

Int after_saving(StructInitInfo* /*module*/) {
  install_kernel_guards();
  return 0;
}

}  // namespace
}  // namespace exalin::gap

extern "C" __attribute__((visibility("default"))) StructInitInfo* Init__Dynamic() {
  static init_info module{};
  module.type = MODULE_DYNAMIC;
  module.name = "exalin";
  module.initKernel = exalin::gap::init_kernel;
  module.initLibrary = exalin::gap::init_library;
  module.preSave = exalin::gap::before_saving;
  module.postSave = exalin::gap::after_saving;
  module.postRestore = exalin::gap::after_restoring;
  return &module;
}
