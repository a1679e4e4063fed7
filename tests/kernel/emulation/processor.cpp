#include "kernel/registry.hpp"

// Linked ahead of the library, this replaces its own probe of the processor. The list has the sets
// with a header in this folder, and their extensions.
bool exalin::detail::processor_has(const Feature& feature) {
  for (const std::string_view emulated : {EXALIN_EMULATED_FEATURES}) {
    if (feature.name == emulated) return true;
  }
  return feature.probe != nullptr && feature.probe();
}
