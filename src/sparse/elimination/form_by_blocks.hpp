#pragma once
#include <optional>

#include "sparse/storage/rows.hpp"

namespace exalin::detail::sparse {

/// `swept_form`, block by block. Nothing unless A has several large ones. It drops A's zero rows.
[[nodiscard]] std::optional<Rows<Integer>> form_by_blocks(Rows<Integer>& a, const Context& context);

}  // namespace exalin::detail::sparse
