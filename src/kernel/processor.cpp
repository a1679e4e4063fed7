#include "kernel/registry.hpp"

namespace exalin::detail {

bool processor_has(const Feature& feature) { return feature.probe != nullptr && feature.probe(); }

}  // namespace exalin::detail
