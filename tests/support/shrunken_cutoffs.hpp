#pragma once

namespace exalin::test {

/// Makes every cutoff so small that the tests' matrices take the paths of large ones. No call of
/// the library may be under way.
void shrink_cutoffs();

}  // namespace exalin::test
