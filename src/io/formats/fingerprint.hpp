#pragma once
#include "core/archive.hpp"

namespace exalin::detail {

/// The `fingerprint` of a matrix whose entries have gone through the hasher. Those of a dense one
/// over a finite ring do so by `transfer_entries`, in any bands of rows.
[[nodiscard]] std::string fingerprint_text(std::size_t rows, std::size_t cols,
                                           std::string_view ring, const Hasher& entries);

}  // namespace exalin::detail
