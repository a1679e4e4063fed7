#pragma once

// A few functions of GAP's kernel rewrite or copy the bag of any list that they get, without asking
// its type or a method. Our bags hold a pointer to memory that they own, which does not survive
// that. So each of these functions gets a handler that deals with our objects first.

namespace exalin::gap {

void install_kernel_guards();
/// A workspace holds GAP's own handlers, since ours need to know those after it is restored.
void remove_kernel_guards();

}  // namespace exalin::gap
