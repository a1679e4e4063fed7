#pragma once
#include <cstdint>
#include <optional>

#include "sparse/elimination/peeling.hpp"

// Lines of a matrix over Z that are independent modulo a prime, and so over Q. Unless the prime is
// unlucky they are as many as the rank; callers prove that, or do without.

namespace exalin::detail::sparse {

/// The rows and columns of an invertible submatrix.
struct Minor {
  Indices rows;
  Indices cols;
};

[[nodiscard]] Minor invertible_minor(const Rows<Integer>& a, std::uint64_t prime,
                                     const Context& context);
/// The same in the Schur complement. Nothing if the prime divides a pivot.
[[nodiscard]] std::optional<Minor> complement_minor(const Peeled<Integer>& a, std::uint64_t prime,
                                                    const Context& context);

enum class From { left, right };

/// For each column, whether it is independent of those that come before it from that side.
[[nodiscard]] std::vector<bool> column_profile(const Rows<Integer>& a, From side,
                                               std::uint64_t prime, const Context& context);

}  // namespace exalin::detail::sparse
